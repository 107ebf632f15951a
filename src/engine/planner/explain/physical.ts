// Physical plans under Spark's operator names.
import { and } from '../../sql/plan/build';
import type { Join, Plan, Scan } from '../../contract/plan/nodes';
import type { Exchange, HashAggregate, QueryStage, Take } from '../../contract/plan/physical-nodes';
import { childrenOf, outputOf } from '../../sql/plan/plan-tree';
import { nullAwareKey, splitCondition } from '../join-keys';
import { describeOperator } from './logical';
import { countText, list, type TreeNode } from './tree';
import { bytesText } from '../../core/size-text';
import type { Wording } from './wording';

export type RowCounts = (plan: Plan) => number | undefined;

type Description = [name: string, detail: string];

export function physicalTree(
  plan: Plan,
  words: Wording,
  rowsOf: RowCounts = (): undefined => undefined,
  insideCache = false,
): TreeNode {
  const tree = (node: Plan): TreeNode => physicalTree(node, words, rowsOf, insideCache);
  if (plan.kind === 'stage') return stageTree(plan, tree(plan.exchange), words);
  const [name, detail] = describe(plan, words);
  const rows = plan.kind === 'cached' ? plan.data.size()?.rows : rowsOf(plan);
  const cached = plan.kind === 'cached' && !insideCache ? plan.data.computation() : undefined;
  const children = plan.kind === 'take' && plan.orders.length > 0 ? [belowTopN(plan)] : childrenOf(plan);
  return {
    name,
    detail: detail + (rows === undefined ? '' : `, rows=${countText(rows)}`),
    output: outputOf(plan),
    children: cached
      ? [
          {
            name: 'InMemoryRelation',
            detail: '',
            children: [physicalTree(cached.plan, words, cached.rowsOf, true)],
          },
        ]
      : children.map(tree),
  };
}

/** Spark shows a top N as one operator, with its shuffle inside. */
function belowTopN(plan: Plan): Plan {
  if (plan.kind === 'stage') return belowTopN(plan.exchange);
  if (!('child' in plan)) return plan;
  return plan.kind === 'take' && plan.scope === 'local' ? plan.child : belowTopN(plan.child);
}

function stageTree(stage: QueryStage, exchange: TreeNode, words: Wording): TreeNode {
  const { read } = stage;
  const output = outputOf(stage);
  const node: TreeNode = {
    name: stage.exchange.kind === 'broadcast' ? 'BroadcastQueryStage' : 'ShuffleQueryStage',
    detail: ` ${stage.stageId}, rows=${countText(stage.rows)}, size=${bytesText(stage.bytes)}`,
    output,
    children: [
      stage.reused
        ? {
            name: 'ReusedExchange',
            detail: ` ${words.exprs(output)}, ${exchange.name}${exchange.detail}`,
            children: [],
          }
        : exchange,
    ],
  };
  if (!read) return node;
  const how = (['coalesced', 'skewed', 'local'] as const).filter((word) => read[word]).join(' and ');
  return {
    name: 'AQEShuffleRead',
    detail: ` ${how}, partitions=${read.specs.length}`,
    output,
    children: [node],
  };
}

function describe(plan: Plan, words: Wording): Description {
  switch (plan.kind) {
    case 'scan':
      return describeScan(plan, words);
    case 'source':
      return ['BatchScan', describeOperator(plan, words)[1]];
    case 'cached':
      return ['Scan In-memory table', describeOperator(plan, words)[1]];
    case 'local': {
      const [name, detail] = describeOperator(plan, words);
      return [name === 'LocalRelation' ? 'LocalTableScan' : `Scan ${name}`, detail];
    }
    case 'window-group-limit':
      return ['WindowGroupLimit', `${describeOperator(plan, words)[1]}, Partial`];
    case 'hash-aggregate':
      return describeAggregate(plan, words);
    case 'take':
      return describeTake(plan, words);
    case 'coalesce':
      return ['Coalesce', ` ${plan.partitions}`];
    case 'exchange':
      return ['Exchange', ` ${describePartitioning(plan, words)}, ${plan.origin}`];
    case 'broadcast':
      return [
        'BroadcastExchange',
        plan.keys.length > 0
          ? ` HashedRelationBroadcastMode(${words.exprs(plan.keys).slice(1, -1)})`
          : ' IdentityBroadcastMode',
      ];
    case 'join':
      return describeJoin(plan, words);
    default:
      return describeOperator(plan, words);
  }
}

function describeScan(scan: Scan, words: Wording): Description {
  const { table, files, bucketTasks } = scan;
  const dynamic = (scan.dynamicFilters ?? []).map(
    ({ key, buildKey }) =>
      `dynamicpruningexpression(${words.expr(key)} IN broadcast ${words.expr(buildKey)})`,
  );
  const merged = bucketTasks && bucketTasks !== table.buckets?.count ? ` (Coalesced to ${bucketTasks})` : '';
  const parts = [
    ` ${table.name}${words.exprs(scan.output)} Files: ${files.length} of ${table.files.length}`,
    table.partitionBy.length > 0 &&
      `PartitionFilters: ${list([...scan.partitionFilters.map((term) => words.expr(term)), ...dynamic])}`,
    table.buckets && `Bucketed: ${bucketTasks ? `true, Buckets: ${table.buckets.count}${merged}` : 'false'}`,
  ];
  return ['FileScan arrow', parts.filter(Boolean).join(', ')];
}

function describeAggregate({ groups, steps }: HashAggregate, words: Wording): Description {
  const functions = steps.map(
    ({ call, merges, final }) => (final ? '' : merges ? 'merge_' : 'partial_') + words.expr(call),
  );
  const holdsObjects = steps.some(({ call }) =>
    call.binding.buffers.some((buffer) => buffer.type.kind === 'array'),
  );
  return [
    holdsObjects ? 'ObjectHashAggregate' : 'HashAggregate',
    `(keys=${words.columns(groups)}, functions=${list(functions)})`,
  ];
}

function describeTake({ orders, count, offset, scope }: Take, words: Wording): Description {
  if (orders.length > 0)
    return [
      'TakeOrderedAndProject',
      `(limit=${count}, ${offset > 0 ? `offset=${offset}, ` : ''}orderBy=${words.orders(orders)})`,
    ];
  const name = { local: 'LocalLimit', global: 'GlobalLimit', collect: 'CollectLimit' }[scope];
  return [name, ` ${count ?? -1}${offset > 0 ? `, ${offset}` : ''}`];
}

function describePartitioning({ partitioning }: Exchange, words: Wording): string {
  switch (partitioning.kind) {
    case 'single':
      return 'SinglePartition';
    case 'round-robin':
      return `RoundRobinPartitioning(${partitioning.partitions})`;
    case 'hash':
      return `hashpartitioning(${words.exprs(partitioning.keys).slice(1, -1)}, ${partitioning.partitions})`;
    case 'range':
      return `rangepartitioning(${words.orders(partitioning.orders).slice(1, -1)}, ${partitioning.partitions})`;
  }
}

function describeJoin(join: Join, words: Wording): Description {
  const { name = 'Join', build, skew } = join.strategy ?? {};
  const nullAware = nullAwareKey(join);
  const { keys, rest } = nullAware ? { keys: [nullAware], rest: [] } : splitCondition(join);
  const hashed = name !== 'CartesianProduct' && name !== 'BroadcastNestedLoopJoin';
  const condition = hashed ? rest.length > 0 && and(rest) : join.condition;
  const side = build && (build === 'left' ? 'BuildLeft' : 'BuildRight');
  const parts = hashed
    ? [
        words.exprs(keys.map((pair) => pair.left)),
        words.exprs(keys.map((pair) => pair.right)),
        words.joinType(join),
        side,
        nullAware && 'null-aware',
      ]
    : [side, side && words.joinType(join)];
  return [
    name,
    `${skew ? '(skew=true)' : ''} ${[...parts, condition && words.expr(condition)].filter(Boolean).join(', ')}`.trimEnd(),
  ];
}

const STAGE_WORDS: Partial<Record<Plan['kind'], true>> = {
  'hash-aggregate': true,
  join: true,
  window: true,
  generate: true,
  take: true,
  union: true,
  expand: true,
};

/** The main operators of the stage that ends in `plan`, first to last. */
export function stageName(plan: Plan, words: Wording): string {
  const steps = (node: Plan): string[] => {
    if (node.kind === 'stage') return [];
    if (node.kind === 'scan') return [`Scan ${node.table.name}`];
    if (node.kind === 'source') return [`Scan ${node.name}`];
    if (node.kind === 'cached') return [`Scan cached ${node.data.name}`];
    const shown =
      !('child' in node) ||
      STAGE_WORDS[node.kind] ||
      (node.kind === 'sort' && node.scope !== 'required') ||
      node.kind === 'exchange' ||
      node.kind === 'broadcast';
    return [...childrenOf(node).flatMap(steps), ...(shown ? [describe(node, words)[0]] : [])];
  };
  return [...new Set(steps(plan))].join(' → ') || 'Read shuffle';
}
