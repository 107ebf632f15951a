import { expect, test } from 'vitest';
import { formatBytes, formatDuration, formatShare, groupDigits } from './format';

test('durations change unit without rounding into a wrong one', () => {
  expect([0.26, 12.4, 999.6, 1234, 59_990, 3_725_000].map(formatDuration)).toEqual([
    '0.3 ms',
    '12 ms',
    '1 s',
    '1.23 s',
    '1 min 0 s',
    '1 h 2 min',
  ]);
});

test('sizes have binary units', () => {
  expect([0, 999, 1536, 5 * 2 ** 20].map(formatBytes)).toEqual(['0 B', '999 B', '1.5 KiB', '5 MiB']);
});

test('a tiny share is not shown as none', () => {
  expect([0, 0.0001, 0.256].map(formatShare)).toEqual(['0.0%', '<0.1%', '25.6%']);
});

test('grouping keeps every digit', () => {
  expect(['9007199254740993', '-1234.56789', '-0.5', '1e+21', 'NaN'].map(groupDigits)).toEqual([
    '9,007,199,254,740,993',
    '-1,234.56789',
    '-0.5',
    '1e+21',
    'NaN',
  ]);
});
