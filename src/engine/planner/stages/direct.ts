// Finds the stages that only move rows. Passing those through DuckDB would cost several times the move itself.
import { sortsAsWords } from '../../batch/sort';
import type { Direct, DirectColumn } from '../../contract/stage';
import type { Attribute, Expr } from '../../contract/plan/expression';
import { inlining, isCall, same } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { outputOf } from '../../sql/plan/plan-tree';

/** Undefined unless all that the plan does to its one leaf is to pick columns, hash them, and sort a shuffle by numbers. */
export function directOf(plan: Plan): Direct | undefined {
  let columns: readonly Expr[] = outputOf(plan);
  let sortBy: readonly Expr[] = [];
  let node = plan;
  for (; node.kind === 'project' || node.kind === 'sort'; node = node.child) {
    if (node.kind === 'project') {
      const inline = inlining(node.columns);
      [columns, sortBy] = [columns.map(inline), sortBy.map(inline)];
      continue;
    }
    const plain = node.orders.every(
      ({ expr, descending, nullsFirst }) => sortsAsWords(expr.type) && !descending && nullsFirst,
    );
    if (!plain || sortBy.length > 0) return undefined;
    sortBy = node.orders.map(({ expr }) => expr);
  }
  const isShuffle = node.kind === 'stage' && node.exchange.kind === 'exchange';
  const stored = node.kind === 'scan' || node.kind === 'source' ? node.columns : undefined;
  if (columns.length === 0 || !(isShuffle || (stored && sortBy.length === 0))) return undefined;
  const leaf = outputOf(node);
  const placeOf = (expr: Expr): number | undefined => {
    const place = leaf.findIndex((column: Attribute) => same(column, expr));
    return place < 0 ? undefined : (stored?.[place] ?? place);
  };
  const made = columns.map((expr) => columnOf(expr, placeOf, node));
  const keys = sortBy.map((key) => columns.findIndex((column) => same(column, key)));
  return made.every((column) => column !== undefined) && !keys.includes(-1)
    ? { columns: made, sortBy: keys }
    : undefined;
}

function columnOf(
  expr: Expr,
  placeOf: (expr: Expr) => number | undefined,
  leaf: Plan,
): DirectColumn | undefined {
  if (expr.kind === 'attribute') {
    const column = placeOf(expr);
    return column === undefined ? undefined : { kind: 'column', column };
  }
  if (isCall(expr, 'xxhash64') && expr.args.length === 1 && expr.args[0].type.kind === 'string') {
    const column = placeOf(expr.args[0]);
    return column === undefined ? undefined : { kind: 'xxhash64', column };
  }
  const [hash, count] = isCall(expr, 'pmod') && expr.type.kind === 'int' ? expr.args : [];
  if (!hash || !isCall(hash, 'hash') || count.kind !== 'literal' || !(Number(count.value) > 0))
    return undefined;
  const columns = hash.args.map(placeOf);
  return columns.every((column) => column !== undefined)
    ? {
        kind: 'bucket',
        columns,
        count: Number(count.value),
        constant: isPlacedBy(leaf, hash.args, Number(count.value)),
      }
    : undefined;
}

function isPlacedBy(leaf: Plan, keys: readonly Expr[], partitions: number): boolean {
  if (leaf.kind !== 'stage' || leaf.read || leaf.exchange.kind !== 'exchange') return false;
  const { partitioning } = leaf.exchange;
  return (
    partitioning.kind === 'hash' &&
    partitioning.partitions === partitions &&
    partitioning.keys.length === keys.length &&
    partitioning.keys.every((key, i) => same(key, keys[i]))
  );
}
