import { expect, test } from 'vitest';
import { whole, concatRanges } from '../../batch/concat';
import { arrayOf, BIGINT, BOOLEAN, DOUBLE, SMALLINT, STRING, structOf, TIMESTAMP } from '../../core/types';
import { batchFromRows, rowsOf } from '../../batch/values';
import { BufferedOutput } from './buffered-output';
import { layOutFile, readFileBlock } from './spill-file';

test('large blocks are packed and small ones are not, and all come back from one file', async () => {
  const pair = structOf([
    { name: 'a', type: BIGINT },
    { name: 'b', type: STRING },
  ]);
  const types = [BIGINT, TIMESTAMP, STRING, STRING, SMALLINT, BOOLEAN, DOUBLE, arrayOf(BIGINT), pair];
  const rows = Array.from({ length: 12_000 }, (_, i) => [
    -BigInt(i >> 4) << 40n,
    BigInt(1_750_000_000 + i) * 1_000_000n,
    String(i >> 4).padStart(32, 's'),
    i % 50 ? null : '词'.repeat(i % 7),
    i % 100,
    i % 3 ? i % 2 === 0 : null,
    i / 7,
    i % 4 ? [] : [BigInt(i), null],
    i % 5 ? [BigInt(i % 9), 'x'] : null,
  ]);
  const index = Int32Array.of(0, 5001, 5001, 5004, 12_000);
  const run = { batch: batchFromRows(types, rows), index };
  const { parts, blocks } = layOutFile('file', types, [run], new BufferedOutput(32_768));
  const content = await new Blob(parts).arrayBuffer();

  expect(blocks.map((block) => block && block.packed !== undefined)).toEqual([true, undefined, false, true]);
  const filled = blocks.filter(Boolean);
  const read = filled.map((block) => whole(readFileBlock(types, block, content, block.start)));
  expect(rowsOf(concatRanges(types, read))).toEqual(rows);
  expect(content.byteLength).toBeLessThan(filled.reduce((sum, { bytes }) => sum + bytes, 0) / 2);
});
