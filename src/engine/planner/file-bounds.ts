// Skips the files whose least and greatest dates or times rule out a filter, as a Parquet reader skips row groups.
// The scan keeps its list of files, so estimates and plans are as they would be without.
import type { TableFile } from '../contract/catalog';
import type { Expr } from '../contract/plan/expression';
import type { PushedRange, Scan } from '../contract/plan/nodes';
import { sameType, type Value } from '../core/types';
import { isCall } from '../sql/plan/expression-tree';

const TIMES = ['date', 'timestamp', 'timestamp_ntz'];
const MIRRORED: Record<string, string> = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** Of the terms of a conjunction over the scan's rows. Partition columns have their own pruning. */
export function pushedRanges(scan: Scan, terms: readonly Expr[]): PushedRange[] {
  return terms.flatMap((term): PushedRange | [] => {
    if (!isCall(term, 'in', ...Object.keys(MIRRORED))) return [];
    const isMirrored = term.name !== 'in' && term.args[0].kind === 'literal';
    const [tested, ...others] = isMirrored ? term.args.toReversed() : term.args;
    if (tested.kind !== 'attribute' || !TIMES.includes(tested.type.kind)) return [];
    const column = scan.columns[scan.output.findIndex(({ id }) => id === tested.id)] as number | undefined;
    if (column === undefined || scan.partitionColumns.some(({ id }) => id === tested.id)) return [];
    const values = others.flatMap((other) =>
      other.kind === 'literal' && sameType(other.type, tested.type) ? (integerOf(other.value) ?? []) : [],
    );
    if (values.length === 0 || values.length < others.length) return [];
    const [min, max] = [values.reduce((a, b) => (a < b ? a : b)), values.reduce((a, b) => (a > b ? a : b))];
    switch (isMirrored ? MIRRORED[term.name] : term.name) {
      case '<':
        return { column, max: max - 1n };
      case '<=':
        return { column, max };
      case '>':
        return { column, min: min + 1n };
      case '>=':
        return { column, min };
      default:
        return { column, min, max };
    }
  });
}

export function mayMatch({ bounds }: TableFile, ranges: readonly PushedRange[] = []): boolean {
  return ranges.every(({ column, min, max }) => {
    const own = bounds?.find((entry) => entry.column === column);
    return !own || !(isBelow(integerOf(own.max), min) || isBelow(max, integerOf(own.min)));
  });
}

function isBelow(a: bigint | undefined, b: bigint | undefined): boolean {
  return a !== undefined && b !== undefined && a < b;
}

function integerOf(value: Value): bigint | undefined {
  return typeof value === 'bigint' || Number.isInteger(value) ? BigInt(value as bigint | number) : undefined;
}
