import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BIGINT, decimal, DOUBLE, INT, STRING, TIMESTAMP, typeName } from '../../core/types';
import { anyValue, FLAT_TYPES } from '../../testing/arbitraries';
import { openTestDatabase } from '../../testing/database';
import { bindCast } from './cast';
import { canStoreAssign, canCast } from './coercion';
import { renderLiteral } from './render-literal';
import { valueText } from '../../core/values/value-text';
import { castValue } from '../../core/values/cast-value';

const { rows } = await openTestDatabase();

function samples(type) {
  const draw = (arbitrary, numRuns = 60) => fc.sample(arbitrary, { seed: 1, numRuns });
  if (type.kind === 'date') return draw(fc.integer({ min: -1e6, max: 4e6 }));
  if (type.kind.startsWith('timestamp')) return [-1n, ...draw(fc.bigInt(-(10n ** 17n), 3n * 10n ** 17n))];
  if (type.kind !== 'string')
    return draw(anyValue(type)).filter(
      (value) => type.kind !== 'binary' || !value?.some((byte) => byte > 127),
    );
  const texts = FLAT_TYPES.filter((other) => other.kind !== 'string').flatMap((other) =>
    samples(other)
      .slice(0, 5)
      .map((value) => valueText(value, other, 'UTC')),
  );
  return [
    ...texts,
    '2021-03-14 02:30:00',
    '2021-11-07 01:30:00',
    '0000-01-01',
    '1.5',
    '-0',
    'infinity',
    null,
  ];
}

test.each(FLAT_TYPES.map((type) => [typeName(type), type]))(
  'casts from %s are the same in SQL as in JavaScript',
  async (_, from) => {
    const values = samples(from);
    const source = `(VALUES ${values.map((value) => `(${renderLiteral(value, from)})`).join(', ')}) t(c0)`;
    const cases = FLAT_TYPES.filter((to) => canCast(from, to));
    for (const timeZone of ['UTC', '+05:30', 'America/Los_Angeles']) {
      for (const to of cases) {
        const sql = bindCast(from, to, 'try', { timeZone }).sql(['c0']);
        const expected = values.map((value) => castValue(value, from, to, timeZone, true));
        expect((await rows(`SELECT ${sql} FROM ${source}`, [to])).flat(), `to ${typeName(to)}`).toEqual(
          expected,
        );
      }
    }
  },
);

test('INSERT narrows numbers and writes them as text, but reads no text', () => {
  expect(canStoreAssign(BIGINT, INT)).toBe(true);
  expect(canStoreAssign(DOUBLE, decimal(4, 2))).toBe(true);
  expect(canStoreAssign(INT, STRING)).toBe(true);
  expect(canStoreAssign(STRING, INT)).toBe(false);
  expect(canStoreAssign(BIGINT, TIMESTAMP)).toBe(false);
});
