import { expect, test } from 'vitest';
import { inFormWords, sameParam, withField } from './parameters';

test('an emptied field is no filter', () => {
  expect(withField({ sex: 'male', perDay: true }, 'sex', '')).toEqual({ perDay: true });
});

test('parameters are compared by what the form shows', () => {
  expect(
    sameParam({ startAge: 20, cities: ['a', 'b'], perDay: false }, { startAge: '20 ', cities: 'a,b' }),
  ).toBe(true);
  expect(sameParam({}, { startAge: 0 })).toBe(false);
});

test('a message names fields by their labels, and leaves the user’s value alone', () => {
  expect(inFormWords('The parameter `startAge` must be a whole number, not "`seed`".')).toEqual({
    message: '“From age” must be a whole number, not "`seed`".',
    keys: ['startAge'],
  });
});
