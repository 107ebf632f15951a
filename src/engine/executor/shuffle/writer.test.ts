import { expect, test } from 'vitest';
import { Settings } from '../../core/settings/settings';
import { concatRanges, sliceBatch } from '../../batch/concat';
import { arrayOf, INT, STRING } from '../../core/types';
import { batchFromRows, rowsOf } from '../../batch/values';
import { BufferedOutput } from './buffered-output';
import { packBatch, serialize, unpackBatch } from '../../batch/block';
import { hashValue } from '../../batch/hashing/murmur3';
import { rangesOf, RunBuffer } from './runs';
import { chooseWriter } from '../../driver/scheduler/writer-choice';

const byHash = (partitions, width) => ({ partitions, width, partitioner: { kind: 'hash', columns: [0] } });
const types = [STRING, arrayOf(INT)];
const rows = Array.from({ length: 40_000 }, (_, i) => [i % 11 ? `key ${i % 97}` : null, i % 5 ? [i] : null]);
const batch = batchFromRows(types, rows);

test("'ABC' lands in partition 168 of 200", () => {
  const buffer = new RunBuffer([STRING], byHash(200, 1), 'bypass');
  buffer.add(batchFromRows([STRING], [['ABC']]));
  expect(buffer.take()[0].index.indexOf(1) - 1).toBe(168);
});

test.each(['bypass', 'sort', 'tungsten-sort'])('%s keeps the order within a block, across runs', (writer) => {
  const buffer = new RunBuffer(types, byHash(4, 2), writer);
  for (let start = 0; start < rows.length; start += 1999) buffer.add(sliceBatch(batch, start, start + 1999));
  const runs = buffer.take();
  expect(runs.length).toBeGreaterThan(1);
  for (let r = 0; r < 4; r++) {
    const expected = rows.filter(([key]) => (hashValue(key, STRING, 42) & 3) === r);
    const read = rowsOf(unpackBatch(types, packBatch(concatRanges(types, rangesOf(runs, r)), true)));
    expect(JSON.stringify(read) === JSON.stringify(expected)).toBe(true);
  }
});

test('the buffer never passes on more than its size, and loses nothing', () => {
  const output = new BufferedOutput(1024);
  const pieces = [];
  output.write(serialize(batch), (bytes) => pieces.push(bytes.slice()));
  expect(Math.max(...pieces.map((piece) => piece.length))).toBe(1024);
  expect(output.flushes).toBe(pieces.length);
  expect(Buffer.concat(pieces).equals(Buffer.from(packBatch(batch, false)))).toBe(true);
});

test.each([
  [200, {}, 'bypass'],
  [201, {}, 'tungsten-sort'],
  [200, { relocatable: false }, 'bypass'],
  [201, { relocatable: false }, 'sort'],
  [2, { mapSideCombine: true }, 'sort'],
  [2 ** 24 + 1, {}, 'sort'],
])("Spark's rules: %i reducers with %o use %s", (partitions, flags, writer) => {
  expect(chooseWriter({ ...byHash(partitions, 1), ...flags }, new Settings(), true)).toBe(writer);
});
