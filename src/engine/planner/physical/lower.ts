// Replaces logical operators with physical ones. Join strategies and exchanges follow, and are revised at run time.
import type { HintedStrategy, Limit, Plan, Repartition, Scan } from '../../contract/plan/nodes';
import type { Exchange } from '../../contract/plan/physical-nodes';
import { mapChildren } from '../../sql/plan/plan-tree';
import { shufflePartitions, type PlanContext } from '../context';
import { lowerAggregate } from './aggregates';

/** Where a plan's rows go. The driver finishes a LIMIT that it collects; a cache keeps its table's buckets. */
export type Destination = 'collect' | 'cache' | 'write';

export function lower(root: Plan, destination: Destination, context: PlanContext): Plan {
  const { settings } = context;

  function visit(plan: Plan, bucketsHelp: boolean): Plan {
    const passes =
      ['project', 'filter', 'hint', 'generate', 'window-group-limit'].includes(plan.kind) && bucketsHelp;
    const node = mapChildren(plan, (child) =>
      visit(child, passes || ['join', 'aggregate', 'window'].includes(plan.kind)),
    );
    switch (node.kind) {
      case 'scan':
        return bucketsHelp || !settings.get('spark.sql.sources.bucketing.autoBucketedScan.enabled')
          ? asBuckets(node)
          : node;
      case 'hint':
        return node.child;
      case 'join':
        return plan.kind === 'join'
          ? { ...node, hints: { left: hintOf(plan.left), right: hintOf(plan.right) } }
          : node;
      case 'aggregate':
        return lowerAggregate(node);
      case 'limit':
        return lowerLimit(node, plan === root && destination === 'collect');
      case 'repartition':
        return lowerRepartition(node, context);
      default:
        return node;
    }
  }

  function asBuckets(scan: Scan): Scan {
    const { buckets } = scan.table;
    const usable =
      settings.get('spark.sql.sources.bucketing.enabled') &&
      buckets?.columns.every((name) => scan.output.some((column) => column.name === name));
    return usable ? { ...scan, bucketTasks: buckets?.count } : scan;
  }

  return visit(root, destination === 'cache');
}

function hintOf(plan: Plan): HintedStrategy | undefined {
  if (plan.kind === 'hint') return plan.strategy;
  return 'child' in plan ? hintOf(plan.child) : undefined;
}

function lowerLimit(limit: Limit, collected: boolean): Plan {
  const { child, count, offset } = limit;
  if (count !== undefined && child.kind === 'project' && child.child.kind === 'sort') {
    return { ...child, child: lowerLimit({ ...limit, child: child.child }, false) };
  }
  const sorted = count !== undefined && child.kind === 'sort' && child.scope === 'global';
  const [orders, input] = sorted ? [child.orders, child.child] : [[], child];
  if (collected && !sorted) return { kind: 'take', child, orders, count, offset, scope: 'collect' };
  const local: Plan =
    count === undefined
      ? input
      : { kind: 'take', child: input, orders, count: count + offset, offset: 0, scope: 'local' };
  return { kind: 'take', child: local, orders, count, offset, scope: 'global' };
}

function lowerRepartition(
  { child, method, keys, partitions: given }: Repartition,
  context: PlanContext,
): Plan {
  const partitions = given ?? shufflePartitions(context);
  if (method === 'coalesce') return { kind: 'coalesce', child, partitions };
  const orders = keys.map((expr) => ({ expr, descending: false, nullsFirst: true }));
  const partitioning: Exchange['partitioning'] =
    partitions === 1
      ? { kind: 'single' }
      : keys.length === 0
        ? { kind: 'round-robin', partitions }
        : method === 'range'
          ? { kind: 'range', orders, partitions }
          : { kind: 'hash', keys, partitions };
  const rebalance = keys.length > 0 ? 'REBALANCE_PARTITIONS_BY_COL' : 'REBALANCE_PARTITIONS_BY_NONE';
  return {
    kind: 'exchange',
    child,
    partitioning,
    origin: method === 'rebalance' ? rebalance : given ? 'REPARTITION_BY_NUM' : 'REPARTITION_BY_COL',
  };
}
