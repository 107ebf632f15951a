import { expect, test } from 'vitest';
import { analysisNamed } from '../../../modules/analyses/registry';
import { DEFAULT_NAMES } from './run-text';

test.each(Object.entries(DEFAULT_NAMES))('an unnamed run of %s is called %s', (module, name) => {
  expect(analysisNamed(module).title).toBe(name);
});
