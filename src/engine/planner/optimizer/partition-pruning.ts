// Leaves out the files of a partitioned or bucketed table that a filter rules out.
import { INT } from '../../core/types';
import { hashValue } from '../../batch/hashing/murmur3';
import { conjuncts, int } from '../../sql/plan/build';
import { literal, newAttribute, type Expr } from '../../contract/plan/expression';
import {
  contains,
  idsOf,
  isCall,
  isDeterministic,
  usesAny,
  usesOnly,
  valueKey,
} from '../../sql/plan/expression-tree';
import type { Plan, Scan } from '../../contract/plan/nodes';
import { filter, nodesOf, select, transformDown } from '../../sql/plan/plan-tree';
import type { TableFile } from '../../contract/catalog';
import type { Evaluate } from '../context';
import { pushedRanges } from '../file-bounds';

const SPARK_SEED = 42;

export async function prunePartitions(plan: Plan, evaluate: Evaluate, skipsByBounds: boolean): Promise<Plan> {
  const pruned = new Map<Plan, Plan>();
  for (const node of nodesOf(plan)) {
    if (node.kind !== 'filter' || node.child.kind !== 'scan' || !isDeterministic(node.condition)) continue;
    const ids = idsOf(node.child.partitionColumns);
    const terms = conjuncts(node.condition);
    const partitionFilters = terms.filter((term) => usesAny(term, ids) && usesOnly(term, ids));
    const ranges = skipsByBounds ? pushedRanges(node.child, terms) : [];
    const scan = {
      ...node.child,
      partitionFilters,
      files: inMatchingBuckets(node.child, terms),
      ...(ranges.length > 0 && { pushedRanges: ranges }),
    };
    const known = partitionFilters.filter((term) => !waitsForSubquery(term));
    const files =
      known.length > 0
        ? await matchingFiles(scan, (partitions) => filter(partitions, known), evaluate)
        : scan.files;
    pruned.set(
      node,
      filter(
        { ...scan, files },
        terms.filter((term) => !partitionFilters.includes(term)),
      ),
    );
  }
  return transformDown(plan, (node) => pruned.get(node) ?? node);
}

export function waitsForSubquery(term: Expr): boolean {
  return contains(term, (part) => part.kind === 'subquery');
}

/** The files of the partitions that `restrict` keeps, given a relation with a row for each partition. */
export async function matchingFiles(
  scan: Scan,
  restrict: (partitions: Plan) => Plan,
  evaluate: Evaluate,
): Promise<TableFile[]> {
  const partitions = [
    ...new Map(
      scan.files.map(({ partitionValues }) => [valueKey(partitionValues), partitionValues]),
    ).values(),
  ];
  const index = newAttribute('partition', INT);
  const rows = partitions.map((values, i) => [
    int(i),
    ...values.map((value, k) => literal(scan.partitionColumns[k].type, value)),
  ]);
  const kept = await evaluate(
    select(restrict({ kind: 'local', output: [index, ...scan.partitionColumns], rows }), [index]),
  );
  const keys = new Set(kept.map(([i]) => valueKey(partitions[Number(i)])));
  return scan.files.filter((file) => keys.has(valueKey(file.partitionValues)));
}

function inMatchingBuckets({ table, files, output }: Scan, terms: readonly Expr[]): readonly TableFile[] {
  const { buckets } = table;
  if (buckets?.columns.length !== 1) return files;
  const key = output.find((column) => column.name === buckets.columns[0]);
  return terms.reduce((left, term) => {
    if (!isCall(term, '=', 'in')) return left;
    const [column, ...values] =
      term.name === '=' && term.args[0].kind === 'literal' ? term.args.toReversed() : term.args;
    if (
      column.kind !== 'attribute' ||
      column.id !== key?.id ||
      !values.every((value) => value.kind === 'literal')
    )
      return left;
    const hashes = values.map(({ value, type }) => hashValue(value, type, SPARK_SEED));
    const wanted = new Set(hashes.map((hash) => ((hash % buckets.count) + buckets.count) % buckets.count));
    return left.filter((file) => file.bucket === undefined || wanted.has(file.bucket));
  }, files);
}
