// Finds the stages that only move rows. They stream their input batch by batch, where columnar steps hold all of it,
// and nothing in them can decline, so they may read a source, which can be read only once.
import { sortsAsWords } from '../../batch/sort';
import type { Direct, DirectColumn } from '../../contract/stage';
import type { Expr } from '../../contract/plan/expression';
import { inlining, same } from '../../sql/plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { outputOf } from '../../sql/plan/plan-tree';
import type { ColumnarExpr, Kernel } from '../../functions/columnar/expression';
import { stepSite } from './expression-sql';
import { ExpressionCompiler } from '../columnar/expressions';
import { orUnsupported, Unsupported } from '../columnar/unsupported';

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
  const compiler = new ExpressionCompiler(leaf, stepSite(new Map()));
  const compiled = orUnsupported(() => columns.map(compiler.of));
  if (compiled instanceof Unsupported) return undefined;
  const made = compiled.map((expr) => columnOf(expr, node, (index) => stored?.[index] ?? index));
  const keys = sortBy.map((key) => columns.findIndex((column) => same(column, key)));
  return made.every((column) => column !== undefined) && !keys.includes(-1)
    ? { columns: made, sortBy: keys }
    : undefined;
}

/** `inputIndex` gives the position in the task's input of one of the leaf's columns. */
function columnOf(
  expr: ColumnarExpr,
  leaf: Plan,
  inputIndex: (index: number) => number,
): DirectColumn | undefined {
  if (expr.kind === 'column') return { kind: 'column', column: inputIndex(expr.index) };
  const [text] = columnsPassedTo('xxhash64', expr);
  if (text !== undefined) return { kind: 'xxhash64', column: inputIndex(text) };
  if (expr.kind !== 'call' || expr.name !== 'pmod' || expr.type.kind !== 'int') return undefined;
  const [hash, divisor] = expr.args;
  const keys = columnsPassedTo('hash', hash);
  const count = divisor.kind === 'literal' ? Number(divisor.value) : 0;
  if (keys.length === 0 || count <= 0) return undefined;
  const constant = isPlacedBy(
    leaf,
    keys.map((index) => outputOf(leaf)[index]),
    count,
  );
  return { kind: 'bucket', columns: keys.map(inputIndex), count, constant };
}

/** Empty unless the expression is this kernel applied to plain columns. */
function columnsPassedTo(name: Kernel, expr: ColumnarExpr): number[] {
  if (expr.kind !== 'call' || expr.name !== name) return [];
  const indexes = expr.args.flatMap((arg) => (arg.kind === 'column' ? arg.index : []));
  return indexes.length === expr.args.length ? indexes : [];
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
