import { expect, test } from 'vitest';
import { DOUBLE, STRING } from '../../engine';
import { theParameter } from '../parameters/errors';
import { checkRun } from '..';
import { checkCondition } from './condition';

const COLUMNS = [
  { name: 'price', type: DOUBLE },
  { name: 'brand', type: STRING },
  { name: 'device.category', type: STRING },
];
const check = (text) => checkCondition(text, theParameter('where'), COLUMNS);

test.each([
  ['price > 1 -- cheap', 'a comment'],
  ['price > 1 /* cheap */', 'a comment'],
  ['price > 1 /* never closed', 'a comment'],
  ['/*+ BROADCAST(a) */ price > 1', 'a comment'],
  ['price > 1; DROP TABLE user_info', 'a semicolon'],
  ['price > 1) OR (true', 'Syntax error at `)`'],
  ['(price > 1', 'Syntax error'],
  ['price > 1 UNION SELECT 1', 'Syntax error'],
  ['price > 1 LIMIT 1', 'Syntax error'],
  ['price > 1, true', 'Syntax error'],
  ["brand = 'a", 'never closed'],
  ["brand = '${env:HOME}'", 'takes for a variable'],
  ['price > ${limit}', 'takes for a variable'],
  [String.raw`brand = r'\') OR (true'`, 'never closed'],
  [String.raw`brand = R"\") OR (true"`, 'never closed'],
  ["brand = r'a\nb'", 'a line break'],
  ['price IN (SELECT age FROM user_info)', 'A subquery'],
  ['EXISTS (SELECT 1)', 'A subquery'],
  ['price > (SELECT 1)', 'A subquery'],
  ['count(*) > 1', 'An aggregate function'],
  ['row_number() OVER (ORDER BY price) = 1', 'A window function'],
  ['rand(1) < 0.5', 'not deterministic'],
  ['hash(*) > 0', '`*` cannot be used'],
  ['explode(array(true))', 'makes rows'],
  ['price > :limit', 'No value was given'],
  ['price + 1', 'of type double'],
  ['prize > 1', 'Did you mean `price`?'],
  ["device.category = 'mobile'", 'needs backticks'],
])('%s is refused', (text, cause) => {
  expect(() => check(text)).toThrow(cause);
  expect(() => check(text)).toThrow(expect.objectContaining({ kind: 'parameter', field: 'where' }));
});

test.each([
  ["brand IN ('a;b', '-- c', '/* d */', ')')", "(brand IN ('a;b', '-- c', '/* d */', ')'))", ['brand']],
  ["PRICE > -1\n  OR brand = 'a\nb'", "(PRICE > -1   OR brand = 'a\\nb')", ['price', 'brand']],
  ['`device.category` RLIKE r"\\d"', '(`device.category` RLIKE r"\\d")', ['device.category']],
  ["brand = r'--'", "(brand = r'--')", ['brand']],
  ['exists(array(1), x -> x < price)', '(exists(array(1), x -> x < price))', ['price']],
])('%j is one condition', (text, sql, columns) => {
  const checked = check(text);
  expect({ ...checked, sql: checked.sql.replace(/ +/g, ' ') }).toEqual({
    sql: sql.replace(/ +/g, ' '),
    columns,
  });
});

test('the parameter is checked without data, and is not split at commas', () => {
  const whereOf = (where) => checkRun('sessions', { where }).parameters.where;
  expect(whereOf(['page_id IN (1, 2)'])).toBe('page_id IN (1, 2)');
  expect(whereOf(' ')).toBeUndefined();
  expect(() => whereOf(['true', 'false'])).toThrow('`where` must be one condition');
  expect(() => whereOf('true)')).toThrow('`where` is not a valid condition');
});
