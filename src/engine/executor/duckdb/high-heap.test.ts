import { expect, test, vi } from 'vitest';
import { encodeBatch } from '../../batch/arrow';
import { BIGINT, INT, STRING } from '../../core/types';
import { batchFromRows, rowsOf } from '../../batch/values';
import { countedRows } from '../../functions/row-counter';
import { constant, js, typed } from '../../functions/binding/js-call';
import { testPlatform } from '../../testing';
import { Database } from './database';

test('JavaScript functions give the same values once the first 2 GB of the heap are taken', async () => {
  const instantiate = vi.spyOn(WebAssembly, 'instantiate');
  const database = await Database.open(await (await testPlatform()).compileDuckdb());
  const { malloc } = (await instantiate.mock.results.at(-1).value).exports;
  instantiate.mockRestore();

  const types = [STRING, BIGINT, INT];
  const rows = Array.from({ length: 5000 }, (_, i) => [
    `a text too long to be inlined, ${i}`,
    BigInt(i) << 33n,
    i,
  ]);
  const args = types.map((type, i) => typed(`c${i}`, type));
  const calls = [
    js('murmur3', INT, constant(types), ...args),
    js('xxhash64', BIGINT, constant(types), ...args),
    js('substring', STRING, args[0], constant(-20)),
  ];
  async function answers(table) {
    database.insert(table, encodeBatch(batchFromRows(types, rows)), 'create');
    const batches = await database.readOnSideConnection(
      `SELECT ${calls} FROM (${countedRows(1, `FROM ${table}`)})`,
      types.toReversed(),
    );
    return [batches.flatMap(rowsOf), database.functions.takeRowCounts()];
  }

  const low = await answers('low');
  // Addresses past 2 GB are negative. Ever smaller pieces leave no gap below.
  for (let size = 2 ** 27; size >= 8; size /= 2) while (malloc(size) > 0);
  expect(database.heapBytes).toBeGreaterThan(2 ** 31);
  expect(await answers('high')).toEqual(low);
});
