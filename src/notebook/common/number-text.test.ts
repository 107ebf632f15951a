import { expect, test } from 'vitest';
import { guessFormat, isIdName, parseFormat } from '../../export/value-format';
import { alignNumbers, tickFormatter } from './number-text';

const shown = (name: string, values: (number | string | null)[], mayBeShare?: boolean) =>
  alignNumbers(values, guessFormat(name, values, mayBeShare)).map((text) => text.trim());

test('ids and years are not grouped, but counts of them are', () => {
  const ids = [
    'user_id',
    'userId',
    'CustomerID',
    'userid',
    'product',
    'to_page',
    'min(user_id)',
    'year(date)',
  ];
  const figures = ['users', 'paid', 'valid', 'count(user_id)', 'max(clicks)', 'clicks_per_user'];
  expect([...ids, ...figures].filter(isIdName)).toEqual(ids);
});

test('decimal points line up', () => {
  expect(alignNumbers([1000.5, 2.25, 3])).toEqual(['1,000.5\u2007', '2.25', '3\u2008\u2007\u2007']);
});

test('a format is guessed from the name and the values', () => {
  expect(shown('x', [0.31466666666666665, 0.5])).toEqual(['0.3147', '0.5000']);
  expect(shown('mean', [1234.56789, 1e-9, null])).toEqual(['1,234.57', '1E-9', '']);
  expect(shown('bounce_rate', [0.31466666666666665, 0.00004])).toEqual(['31.5%', '0.004%']);
  expect(shown('sum(revenue)', [12345.6, 0.001])).toEqual(['12,345.60', '0.001']);
  expect(shown('median_seconds', [95, 200_000])).toEqual(['1 min 35 s', '2 d 8 h']);
  expect(shown('lat', [51.50735091])).toEqual(['51.507351']);
});

test('a guess never changes what a number means', () => {
  expect(shown('bounce_rate', [0.8, 31.5])).toEqual(['0.8', '31.5']);
  expect(shown('bounce_rate', [0.8], false)).toEqual(['0.8']);
  expect(shown('conversion_pct', [0.8])).toEqual(['0.8']);
  expect(shown('exchange_rate', [0.92])).toEqual(['0.92']);
  expect(shown('time_ms', [1700000000000])).toEqual(['1,700,000,000,000']);
  expect(shown('rows_per_sec', [90])).toEqual(['90']);
  expect(shown('n', ['12345678901234567890.123456', 'NaN'])).toEqual([
    '12,345,678,901,234,567,890.123456',
    'NaN',
  ]);
});

test('a chosen format has its digits and its currency', () => {
  const chosen = (text: string, value: number | string) => alignNumbers([value], parseFormat(text))[0];
  expect(chosen('percent:2', 0.12345)).toBe('12.35%');
  expect(chosen('money:0:EUR', 1999.9)).toBe('€2,000');
  expect(chosen('number:1', '9007199254740993.25')).toBe('9,007,199,254,740,993.3');
  expect(chosen('plain', 0.1 + 0.2)).toBe('0.30000000000000004');
  expect(['euro', 'percent:EUR', 'number:12'].map(parseFormat)).toEqual([undefined, undefined, undefined]);
  expect([0, 1_500_000].map(tickFormatter({ kind: 'money', currency: 'USD' }, 2e6))).toEqual(['$0', '$1.5M']);
});
