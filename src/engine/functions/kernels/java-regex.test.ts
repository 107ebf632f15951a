import { expect, test } from 'vitest';
import { javaRegex } from './java-regex';

test.each(['a.*b', 'a.*?b', 'a.+b', 'a.{2}b'])('%s crosses a line end only under (?s)', (pattern) => {
  expect('ax\nb'.match(javaRegex(`(?s)${pattern}`))).toEqual(['ax\nb']);
  expect('ax\nb'.match(javaRegex(pattern))).toBeNull();
});
