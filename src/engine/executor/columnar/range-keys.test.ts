import { expect, test } from 'vitest';
import { columnFromValues, rowsOf } from '../../batch/values';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  decimal,
  DOUBLE,
  STRING,
  TINYINT,
  duckdbType,
} from '../../core/types';
import { renderLiteral } from '../../functions/binding/render-literal';
import { openTestDatabase } from '../../testing/database';
import { batchOf } from './materialise';
import { sortKeys } from './range-keys';
import { vectorOf } from './vector';

const duckdb = await openTestDatabase();

test.each([
  [BOOLEAN, [true, false]],
  [TINYINT, [-128, 0, 5]],
  [DATE, [-3, 20_000]],
  [BIGINT, [-(2n ** 63n), -1n, 2n ** 40n]],
  [DOUBLE, [-2.5, -0, 0, 1e-300, 7]],
  ...[4, 9, 18, 30].map((precision) => [decimal(precision, 1), [-999n, 0n, 25n]]),
  [STRING, ['', 'a\u0001', '火锅']],
  [BINARY, [Uint8Array.of(), Uint8Array.of(0, 1, 2, 255)]],
])("sort keys of %j are byte for byte DuckDB's", async (type, present) => {
  const values = [null, ...present];
  const listed = values.map((value) => `(CAST(${renderLiteral(value, type)} AS ${duckdbType(type)}))`);
  for (const descending of [false, true]) {
    for (const nullsFirst of [false, true]) {
      const direction = `${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
      const sql = `SELECT create_sort_key(v, '${direction}', '', 'ASC NULLS FIRST') FROM (VALUES ${listed}) t(v)`;
      const keys = sortKeys(
        [vectorOf(columnFromValues(type, values))],
        [{ descending, nullsFirst }],
        values.length,
        Infinity,
      );
      expect(rowsOf(batchOf({ length: values.length, vectors: [keys] }))).toEqual(
        await duckdb.rows(sql, [BINARY]),
      );
    }
  }
});
