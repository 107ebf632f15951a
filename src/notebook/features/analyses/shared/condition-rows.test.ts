import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkRowCondition, DATE, DOUBLE, parseExpression, STRING } from '../../../../engine';
import { conditionSql, describeCondition, problemOf, operatorsFor, readCondition } from './condition-rows';

const TYPES = { string: STRING, double: DOUBLE, date: DATE };
const COLUMNS = Object.entries({
  brand: 'string',
  'a.b` OR c': 'string',
  from: 'string',
  price: 'double',
  date: 'date',
}).map(([name, type]) => ({ name, type }));
const SCHEMA = COLUMNS.map(({ name, type }) => ({ name, type: TYPES[type] }));
const VALUES = {
  string: fc
    .array(fc.constantFrom("'", '\\', ' OR ', ' AND ', '${x}', '--', ';', ')', '`', '\n', '火'), {
      maxLength: 4,
    })
    .map((parts) => `a${parts.join('')}z`),
  double: fc.constantFrom('0', '-1.5', '2e3'),
  date: fc.constant('2024-02-05'),
};
const row = fc
  .constantFrom(...COLUMNS)
  .chain((column) =>
    fc
      .tuple(fc.constantFrom(...operatorsFor(column)), VALUES[column.type])
      .map(([operator, value]) => ({ column, operator, value: operator.takes === 'nothing' ? '' : value })),
  );

test('whatever is typed gives one valid condition, which reads back as the same rows', () => {
  const condition = fc.record({
    join: fc.constantFrom('AND', 'OR'),
    rows: fc.array(row, { minLength: 2, maxLength: 3 }),
  });
  fc.assert(
    fc.property(condition, (given) => {
      const sql = conditionSql(given);
      const read = checkRowCondition(parseExpression(sql).expression, SCHEMA);
      expect(new Set(read)).toEqual(new Set(given.rows.map(({ column }) => column.name)));
      expect(readCondition(sql, COLUMNS)).toEqual(given);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.each([
  'price > 1 AND price < 2 OR price = 3',
  "brand <> 'a'",
  "brand IN ('a,b')",
  "brand = ''",
  'price > 1 + 1',
  'brand = brand',
  'weight = 1',
])('%s stays SQL', (sql) => expect(readCondition(sql, COLUMNS)).toBeUndefined());

test('a condition is said in words', () => {
  expect(describeCondition("brand IN ('a', 'b') AND price >= 5", COLUMNS)).toBe(
    'brand is one of a, b and price ≥ 5',
  );
});

test('a row without a value is left out, and one with a wrong value is not', () => {
  const column = COLUMNS[3];
  const rows = ['', '1 OR true'].map((value) => ({ column, operator: operatorsFor(column)[0], value }));
  expect(conditionSql({ join: 'AND', rows })).toBe("price = '1 OR true'");
  expect(rows.map(problemOf)).toEqual([undefined, 'price needs a number.']);
});
