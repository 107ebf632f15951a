import { expect, test } from 'vitest';
import { functionNames } from '../../../functions';
import { functions } from './functions';
import { OWN_SIGNATURES, PLAIN_SIGNATURES, signaturesOf } from './signatures';

/** The analyser gives these their meaning. */
const UNLISTED = ['grouping', 'grouping_id', 'session_window', 'window_time'];

test('each function that is offered exists', () => {
  const known = [...functionNames(), ...UNLISTED];
  expect(signaturesOf(PLAIN_SIGNATURES).flatMap(([name]) => (known.includes(name) ? [] : name))).toEqual([]);
  expect(signaturesOf(OWN_SIGNATURES).filter(([name]) => !(name in functions))).toEqual([]);
});
