// Joins strings: those of each group of neighbouring rows, or those of each row.
import { totalSize, viewAs, viewOf } from '../../batch/layout';
import { STRING } from '../../core/types';
import { range } from '../../batch/counting';
import { ints, spend } from './work-arrays';
import { whereNull } from './logic';
import { asPicked, columnOf } from './materialise';
import { stringColumn, textsOf, type Texts } from './text';
import { concatColumns, vectorOf, type Picked, type Vector } from './vector';

/** A CASE with literal results has no more strings than this. */
const FEW_STRINGS = 256;

interface Joined {
  readonly ends: Int32Array;
  /** For each group its own number, or -1 if it has no string. */
  readonly places: Int32Array;
}

/** Nulls are left out. A group without any strings has null. */
export function concatGroups(vector: Vector, starts: Int32Array, separator: string): Picked {
  const count = starts.length - 1;
  const joined = { ends: new Int32Array(count + 1), places: ints(count) };
  const picked = asPicked(vector);
  const bytes =
    (separator === '' && joinShort(picked, starts, joined)) ||
    joinAny(textsOf(picked), starts, new TextEncoder().encode(separator), joined);
  return { type: STRING, column: stringColumn(joined.ends, bytes), rows: joined.places };
}

/** Null where any of the strings is. */
export function concatRows(vectors: readonly Vector[], length: number): Picked {
  const columns = vectors.map(columnOf);
  const [order, starts, places] = [ints(length * columns.length), ints(length + 1), ints(length)];
  for (let row = 0; row <= length; row++) starts[row] = row * columns.length;
  for (let at = 0; at < order.length; at++)
    order[at] = (at % columns.length) * length + Math.floor(at / columns.length);
  places.set(range(0, length));
  for (const column of columns) for (const row of whereNull(vectorOf(column))) places[row] = -1;
  const pieces = { ...vectorOf(concatColumns(STRING, columns)), rows: order };
  return { ...concatGroups(pieces, starts, ''), rows: places };
}

function joinAny(
  texts: Texts,
  starts: Int32Array,
  between: Uint8Array,
  { ends, places }: Joined,
): Uint8Array {
  const { view, offsets, rows } = texts;
  const room = totalSize(offsets, rows) + between.length * rows.length;
  spend(room);
  const bytes = new Uint8Array(room);
  let end = 0;
  for (let group = 0; group < places.length; group++) {
    let place = -1;
    for (let i = starts[group]; i < starts[group + 1]; i++) {
      const row = rows[i];
      if (row < 0) continue;
      if (place >= 0) for (let at = 0; at < between.length; at++) bytes[end++] = between[at];
      for (let at = offsets[row], last = offsets[row + 1]; at < last; at++) bytes[end++] = view.getUint8(at);
      place = group;
    }
    places[group] = place;
    ends[group + 1] = end;
  }
  return bytes.subarray(0, end);
}

/** For rows that repeat a few strings of at most four bytes, each of which is then written as one word. */
function joinShort({ column, rows }: Picked, starts: Int32Array, joined: Joined): Uint8Array | undefined {
  if (!rows || column.length > FEW_STRINGS) return undefined;
  const { view, offsets, rows: present } = textsOf(vectorOf(column));
  // Indexed by row + 1. A null has the size -8, whose three low bits are 0.
  const [words, sizes] = [ints(column.length + 1).fill(0), ints(column.length + 1).fill(-8)];
  for (const row of present) {
    if (row < 0) continue;
    const size = (sizes[row + 1] = offsets[row + 1] - offsets[row]);
    if (size > 4) return undefined;
    for (let at = 0; at < size; at++) words[row + 1] |= view.getUint8(offsets[row] + at) << (8 * at);
  }
  const bytes = viewAs(Uint8Array, ints(rows.length + 1));
  writeWords(rows, starts, words, sizes, viewOf(bytes), joined);
  return bytes.slice(0, joined.ends.at(-1));
}

function writeWords(
  rows: Int32Array,
  starts: Int32Array,
  words: Int32Array,
  sizes: Int32Array,
  target: DataView,
  { ends, places }: Joined,
): void {
  for (let group = 0, i = 0, end = 0; group < places.length; group++) {
    let allNull = -1;
    for (const last = starts[group + 1]; i < last; i++) {
      const place = rows[i] + 1;
      target.setInt32(end, words[place], true);
      end += sizes[place] & 7;
      allNull &= sizes[place];
    }
    places[group] = group | (allNull >> 31);
    ends[group + 1] = end;
  }
}
