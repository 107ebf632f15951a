// Range partitioning. Some of a stage's tasks may fall to DuckDB, so the keys are byte for byte those of its `create_sort_key`.
import { bytesOf, layoutOf, offsetsOf, totalSize } from '../../batch/layout';
import { hashInt } from '../../batch/hashing/murmur3';
import { firstWhere, range } from '../../batch/counting';
import { BIGINT, BINARY, INT, type DataType } from '../../core/types';
import type { Order } from '../../functions/columnar/expression';
import { isText } from '../../functions/columnar/types';
import { asPicked } from './materialise';
import { numbersOf } from './numbers';
import { compareTexts, textsOf } from './text';
import { constant, narrow, presentRows, vectorOf, type Frame, type Picked, type Vector } from './vector';
import { ints, spend } from './work-arrays';

/** An empty string ends every key. */
const END = [2, 0];

/** Writes a row's bytes in ascending order, and gives where they end. */
type Encoder = (row: number, target: Uint8Array, at: number) => number;

export function sortKeys(
  values: readonly Vector[],
  orders: readonly Order[],
  length: number,
  mostBytes: number,
): Picked {
  const parts = values.map((value) => {
    // A NaN has a key of its own.
    if (value.type.kind === 'double') numbersOf(value);
    const picked = asPicked(value);
    const rows = presentRows(picked);
    const room = isText(value.type) ? 2 * (length + totalSize(offsetsOf(picked.column), rows)) : 17 * length;
    return { rows, room, encode: encoderOf(picked) };
  });
  const room = parts.reduce((sum, part) => sum + part.room, END.length * length);
  spend(room);
  const [bytes, offsets] = [new Uint8Array(room), new Int32Array(length + 1)];
  for (let i = 0; i < length; i++) {
    let at = offsets[i];
    for (let key = 0; key < parts.length; key++) {
      const row = parts[key].rows[i];
      bytes[at++] = row < 0 === orders[key].nullsFirst ? 1 : 2;
      const end = row < 0 ? at : parts[key].encode(row, bytes, at);
      if (orders[key].descending) for (; at < end; at++) bytes[at] = ~bytes[at];
      at = end;
    }
    for (const byte of END) bytes[at++] = byte;
    offsets[i + 1] = Math.min(at, offsets[i] + mostBytes);
  }
  return vectorOf({ type: BINARY, length, offsets, values: bytes.subarray(0, offsets[length]) });
}

function encoderOf({ type, column }: Picked): Encoder {
  const [source, offsets, layout] = [bytesOf(column), offsetsOf(column), layoutOf(type)];
  if (layout.kind === 'bytes') {
    const shift = type.kind === 'string' ? 1 : 0;
    return (row, target, start) => {
      let at = start;
      for (let from = offsets[row]; from < offsets[row + 1]; from++) {
        if (source[from] <= 1 && !shift) target[at++] = 1;
        target[at++] = source[from] + shift;
      }
      target[at] = 0;
      return at + 1;
    };
  }
  if (layout.kind !== 'fixed') {
    return (row, target, at) => {
      target[at] = (source[row >>> 3] >>> (row & 7)) & 1;
      return at + 1;
    };
  }
  const width = keyWidth(type, layout.width);
  const doubles = column.values instanceof Float64Array ? column.values : undefined;
  return (row, target, at) => {
    const flip = doubles && doubles[row] < 0 ? 0xff : 0;
    for (let byte = 0; byte < width; byte++)
      target[at + byte] = source[row * layout.width + width - 1 - byte] ^ flip;
    if (!doubles) target[at] ^= 0x80;
    else if (!flip) target[at] |= 0x80;
    return at + width;
  };
}

/** DuckDB keeps a decimal in the narrowest integer that has its digits. */
function keyWidth(type: DataType, width: number): number {
  if (type.kind !== 'decimal') return width;
  return type.precision <= 4 ? 2 : type.precision <= 9 ? 4 : type.precision <= 18 ? 8 : 16;
}

/** For each key, the first of the ascending bounds that is not below it. */
export function partitionsOf(keys: Vector, bounds: Vector): Picked {
  const [own, others] = [textsOf(keys), textsOf(bounds)];
  const values = own.rows.map((row) =>
    firstWhere(0, others.rows.length, (bound) => compareTexts(own, row, others, bound) <= 0),
  );
  return vectorOf({ type: INT, length: values.length, values });
}

/** One row from each of `count` equal stretches, at a place that the seed decides. */
export function sample(frame: Frame, count: number, seed: number): Frame {
  const { length } = frame;
  const positions = length <= count ? range(0, length) : ints(count);
  for (let i = 0; length > count && i < count; i++) {
    const [start, end] = [Math.floor((i * length) / count), Math.floor(((i + 1) * length) / count)];
    positions[i] = start + ((hashInt(i, seed) >>> 0) % (end - start));
  }
  const { vectors } = narrow(frame, positions);
  return {
    length: positions.length,
    vectors: [...vectors, constant(BIGINT, BigInt(length), positions.length)],
  };
}
