import { expect, test } from 'vitest';
import { toJson } from './json';
import * as types from '../types';

test.each([
  [2n ** 53n - 1n, types.BIGINT, 2 ** 53 - 1],
  [2n ** 53n + 1n, types.BIGINT, '9007199254740993'],
  [-50n, types.decimal(5, 3), '-0.050'],
  [Math.fround(0.1), types.FLOAT, 0.1],
  [-Infinity, types.DOUBLE, '-Infinity'],
  [16164, types.DATE, '2014-04-04'],
  [1396573200_250000n, types.TIMESTAMP, '2014-04-04 09:00:00.25'],
  [1396573200_000000n, types.TIMESTAMP_NTZ, '2014-04-04 01:00:00'],
  [-13, types.YEAR_MONTH_INTERVAL, '-1-1'],
  [93784_001000n, types.DAY_TIME_INTERVAL, '1 02:03:04.001000000'],
  [[[1, [null, NaN]]], types.mapOf(types.INT, types.arrayOf(types.DOUBLE)), { 1: [null, 'NaN'] }],
  [['x'], types.structOf([{ name: '__proto__', type: types.STRING }]), JSON.parse('{"__proto__":"x"}')],
])('%s as JSON', (value, type, json) => {
  expect(JSON.stringify(toJson(value, type, 'Asia/Shanghai'))).toBe(JSON.stringify(json));
});
