// LIKE on UTF-8 bytes. That is exact, since no character's encoding occurs inside another's.
import { ints } from './work-arrays';
import { textsOf } from './text';
import type { Vector } from './vector';
import type { LikeTest } from '../../functions/columnar/expression';

/** A pattern's parts as bytes. One like `%a%b%` asks only for a `subsequence` of single bytes, which is faster to find. */
interface Pattern {
  readonly parts: readonly Uint8Array[];
  readonly subsequence: Uint8Array | undefined;
}

function compile(parts: readonly string[]): Pattern {
  const encoded = parts.map((part) => new TextEncoder().encode(part));
  const inner = encoded.slice(1, -1);
  const onlyBytes =
    inner.length > 0 && parts[0] + parts.at(-1) === '' && inner.every(({ length }) => length === 1);
  return { parts: encoded, subsequence: onlyBytes ? Uint8Array.from(inner, ([byte]) => byte) : undefined };
}

/** The positions of the strings that match, or without `wanted` of the others. `parts` is the pattern, split at each `%`. */
export function whereLike(vector: Vector, parts: readonly string[], wanted = true): Int32Array {
  const pattern = compile(parts);
  const { view, offsets, rows } = textsOf(vector);
  const found = ints(rows.length);
  return found.subarray(
    0,
    testRows(view, offsets, rows, pattern.parts, pattern.subsequence, +!wanted, found),
  );
}

/** Writes the positions that pass to `found`, and gives their number. */
function testRows(
  view: DataView,
  offsets: Int32Array,
  rows: Int32Array,
  parts: readonly Uint8Array[],
  subsequence: Uint8Array | undefined,
  negated: number,
  found: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) continue;
    found[count] = i;
    count += negated ^ +isLike(view, offsets[row], offsets[row + 1], parts, subsequence);
  }
  return count;
}

/** For each string, the index of the first test that it passes. If it passes none, or is null, that is `tests.length`. */
export function firstPassed(vector: Vector, tests: readonly LikeTest[]): Int32Array {
  const { view, offsets, rows } = textsOf(vector);
  const patterns = tests.map(({ parts }) => compile(parts));
  const shared = sharedSubsequence(patterns);
  if (shared) {
    const byCount = Int32Array.from({ length: shared.length + 1 }, (_, found) => {
      const index = tests.findIndex(
        ({ negated }, i) => negated !== found >= (patterns[i].subsequence?.length ?? 0),
      );
      return index < 0 ? tests.length : index;
    });
    return lookUpCounts(view, offsets, rows, shared, byCount, tests.length, ints(rows.length));
  }
  const indexes = ints(rows.length).fill(tests.length);
  const open = ints(rows.length);
  let count = listPresent(rows, open);
  for (const [index, test] of tests.entries()) {
    const { parts, subsequence } = patterns[index];
    count = markPassed(
      view,
      offsets,
      rows,
      parts,
      subsequence,
      +test.negated,
      open.subarray(0, count),
      index,
      indexes,
    );
  }
  return indexes;
}

/** The longest of the patterns' subsequences, if all are prefixes of it. One scan of a string then answers every test. */
function sharedSubsequence(patterns: readonly Pattern[]): Uint8Array | undefined {
  const all = patterns.flatMap(({ subsequence }) => (subsequence ? [subsequence] : []));
  if (all.length < patterns.length) return undefined;
  const longest = all.reduce((a, b) => (b.length > a.length ? b : a));
  return all.every((bytes) => bytes.every((byte, i) => byte === longest[i])) ? longest : undefined;
}

function lookUpCounts(
  view: DataView,
  offsets: Int32Array,
  rows: Int32Array,
  bytes: Uint8Array,
  byCount: Int32Array,
  ofNull: number,
  indexes: Int32Array,
): Int32Array {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    indexes[i] = row < 0 ? ofNull : byCount[countInOrder(view, offsets[row], offsets[row + 1], bytes)];
  }
  return indexes;
}

function listPresent(rows: Int32Array, positions: Int32Array): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (rows[i] >= 0) positions[count++] = i;
  return count;
}

/** Writes `index` at the `open` positions that pass. The others move to the front of `open`, and it gives their number. */
function markPassed(
  view: DataView,
  offsets: Int32Array,
  rows: Int32Array,
  parts: readonly Uint8Array[],
  subsequence: Uint8Array | undefined,
  negated: number,
  open: Int32Array,
  index: number,
  indexes: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < open.length; i++) {
    const position = open[i];
    const row = rows[position];
    if (negated ^ +isLike(view, offsets[row], offsets[row + 1], parts, subsequence))
      indexes[position] = index;
    else open[count++] = position;
  }
  return count;
}

function isLike(
  view: DataView,
  start: number,
  end: number,
  parts: readonly Uint8Array[],
  subsequence: Uint8Array | undefined,
): boolean {
  return subsequence
    ? countInOrder(view, start, end, subsequence) === subsequence.length
    : matches(view, start, end, parts);
}

/** The length of the longest prefix of `bytes` that is a subsequence of the string. */
function countInOrder(view: DataView, start: number, end: number, bytes: Uint8Array): number {
  let found = 0;
  for (let at = start; at < end && found < bytes.length; at++) found += +(view.getUint8(at) === bytes[found]);
  return found;
}

function matches(view: DataView, start: number, end: number, parts: readonly Uint8Array[]): boolean {
  const first = parts[0];
  if (parts.length === 1) return end - start === first.length && occursAt(view, start, first);
  const last = parts[parts.length - 1];
  const limit = end - last.length;
  let at = start + first.length;
  if (at > limit || !occursAt(view, start, first) || !occursAt(view, limit, last)) return false;
  for (let i = 1; i < parts.length - 1; i++) {
    const part = parts[i];
    if (part.length === 0) continue;
    const lead = part[0];
    const lastStart = limit - part.length;
    while (at <= lastStart && (view.getUint8(at) !== lead || !occursAt(view, at, part))) at++;
    at += part.length;
    if (at > limit) return false;
  }
  return true;
}

function occursAt(view: DataView, at: number, part: Uint8Array): boolean {
  for (let i = 0; i < part.length; i++) if (view.getUint8(at + i) !== part[i]) return false;
  return true;
}
