import { expect, test } from 'vitest';
import { reason, ShufflebookError } from '../../engine';
import { toProblem } from '../common/problem';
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

const LABELS = { startAge: 'From age', seed: 'Sample seed' };

function badValue(field: string, value: string) {
  const why = reason('BAD_VALUE', '{field} must be a whole number, not {value}.', {
    field: { field },
    value,
  });
  return toProblem(new ShufflebookError('parameter', why));
}

test('a message names fields by their labels, and leaves the user’s value alone', () => {
  expect(inFormWords(badValue('startAge', '`seed`'), LABELS)).toEqual({
    message: '“From age” must be a whole number, not `seed`.',
    keys: ['startAge'],
  });
});

test('a parameter that the form has no field for keeps its name', () => {
  expect(inFormWords(badValue('constructor', 'x'), LABELS)).toEqual({
    message: '`constructor` must be a whole number, not x.',
    keys: [],
  });
});

test('an error that was stored without a reason shows its message', () => {
  expect(inFormWords({ message: '`seed` is bad.' }, LABELS)).toEqual({ message: '`seed` is bad.', keys: [] });
});
