// A partial aggregate may have a group for every row, so it is given no more rows at a time than would fit as groups.
import type { Division } from '../contract/stage';
import { total } from '../core/total';
import type { Pass } from './passes';
import type { TaskContext } from './memory/task-context';

/** Fewer rows than one of DuckDB's vectors would save nothing. */
const MIN_ROWS = 2048;

/** A file or cached partition that the executor has as a table. */
export interface StoredInput {
  readonly relation: string;
  readonly key: string;
  readonly rows: number;
  /** How much of it the statement reads. */
  readonly bytes: number;
}

/** Undefined if all the rows fit at once. */
export function storedSlices(
  inputs: readonly StoredInput[],
  rowBytes: number,
  limit: number,
  { environment: { relations } }: TaskContext,
): Pass[] | undefined {
  const rows = total(inputs.map((input) => input.rows));
  const step = rowsAtATime(Math.max(rowBytes, total(inputs.map(({ bytes }) => bytes)) / (rows || 1)), limit);
  if (rows <= step) return undefined;
  return Array.from({ length: Math.ceil(rows / step) }, (_, slice) => ({
    bytes: 0,
    bind(): void {
      let start = slice * step;
      for (const { relation, key, rows: own } of inputs) {
        relations.bindSlice(relation, key, start, start + step);
        start -= own;
      }
    },
  }));
}

export function rangeSlices(
  { relation, rowBytes, bounds: [start, end, step] }: Division & { kind: 'range' },
  limit: number,
  { environment: { relations } }: TaskContext,
): Iterable<Pass> | undefined {
  const stride = BigInt(rowsAtATime(rowBytes, limit)) * step;
  const before = (a: bigint, b: bigint): boolean => (step > 0n ? a < b : a > b);
  function* slices(): Generator<Pass> {
    for (let from = start; before(from, end); from += stride) {
      const to = before(from + stride, end) ? from + stride : end;
      yield {
        bytes: 0,
        bind: () => relations.bindView(relation, `FROM range(${from}, ${to}, ${step}) AS t(c0)`),
      };
    }
  }
  return before(start + stride, end) ? slices() : undefined;
}

/** Each group is held twice: by DuckDB, and by the shuffle writer. */
function rowsAtATime(rowBytes: number, limit: number): number {
  return Math.max(MIN_ROWS, Math.floor(limit / (2 * rowBytes)));
}
