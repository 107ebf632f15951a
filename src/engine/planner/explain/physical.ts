// Physical plans under Spark's operator names.
import { DRIVER_ROWS } from '../../contract/query';
import { and } from '../../sql/plan/build';
import { isDeterministic, referencesOf } from '../../sql/plan/expression-tree';
import type { JoinKeyFacts, PartitioningFacts, PlanOperator, ScanFacts } from '../../contract/logged-plan';
import type { Expr } from '../../contract/plan/expression';
import type { Join, Plan, Scan } from '../../contract/plan/nodes';
import type { Exchange, HashAggregate, QueryStage, Side, Take } from '../../contract/plan/physical-nodes';
import { childrenOf, expressionsOf, outputOf } from '../../sql/plan/plan-tree';
import { nullAwareKey, splitCondition, type KeyPair } from '../join-keys';
import { describeOperator, logicalTree } from './logical';
import { list } from './tree';
import { JOIN_TYPES, type Wording } from './wording';

export type RowCounts = (plan: Plan) => number | undefined;

/** An operator without its children and figures. */
type Description = Pick<PlanOperator, 'name' | 'detail' | 'scan' | 'join' | 'partitioning'>;

interface TreeOptions {
  readonly words: Wording;
  readonly rowsOf?: RowCounts;
  readonly withOutput?: boolean;
  /** A cache that another cache reads is not expanded. */
  readonly insideCache?: boolean;
}

const ROLES: Partial<Record<Plan['kind'], PlanOperator['role']>> = {
  'hash-aggregate': 'aggregate',
  window: 'window',
  sort: 'sort',
  take: 'limit',
};

export function physicalTree(plan: Plan, options: TreeOptions): PlanOperator {
  if (plan.kind === 'stage') return stageTree(plan, options);
  const { words, rowsOf, withOutput, insideCache } = options;
  // Each level is planned only when it runs.
  if (plan.kind === 'source' && plan.loop) return logicalTree(plan, words);
  const rows = plan.kind === 'cached' ? plan.data.size()?.rows : rowsOf?.(plan);
  const cached = plan.kind === 'cached' && !insideCache ? plan.data.computation() : undefined;
  const children = plan.kind === 'take' && plan.orders.length > 0 ? [belowTopN(plan)] : childrenOf(plan);
  return {
    ...describe(plan, words),
    ...(plan.kind in ROLES && { role: ROLES[plan.kind] }),
    ...(!expressionsOf(plan).every(isDeterministic) && { nondeterministic: true }),
    ...(rows !== undefined && { rows }),
    ...(withOutput && { output: outputText(plan, words) }),
    children: cached
      ? [
          {
            name: 'InMemoryRelation',
            detail: '',
            children: [physicalTree(cached.plan, { ...options, rowsOf: cached.rowsOf, insideCache: true })],
          },
        ]
      : children.map((child) => physicalTree(child, options)),
  };
}

function outputText(plan: Plan, words: Wording): string[] {
  return outputOf(plan).map((column) => words.expr(column));
}

/** Spark shows a top N as one operator, with its shuffle inside. */
function belowTopN(plan: Plan): Plan {
  if (plan.kind === 'stage') return belowTopN(plan.exchange);
  if (!('child' in plan)) return plan;
  return plan.kind === 'take' && plan.scope === 'local' ? plan.child : belowTopN(plan.child);
}

function stageTree(stage: QueryStage, options: TreeOptions): PlanOperator {
  const { exchange, stageId, rows, bytes, read } = stage;
  const output = options.withOutput && { output: outputText(stage, options.words) };
  const broadcast = exchange.kind === 'broadcast';
  const queryStage: PlanOperator = {
    name: broadcast ? 'BroadcastQueryStage' : 'ShuffleQueryStage',
    detail: ` ${stageId}`,
    rows,
    stage: { kind: broadcast ? 'broadcast' : 'shuffle', stageId, bytes },
    ...output,
    children: [stage.reused ? reusedExchange(stage, options.words) : physicalTree(exchange, options)],
  };
  if (!read) return queryStage;
  const { coalesced = false, skewed = false, local = false, specs } = read;
  const how = (['coalesced', 'skewed', 'local'] as const).filter((word) => read[word]).join(' and ');
  return {
    name: 'AQEShuffleRead',
    detail: ` ${how}, partitions=${specs.length}`,
    shuffleRead: { coalesced, skewed, local, partitions: specs.length },
    ...output,
    children: [queryStage],
  };
}

function reusedExchange(stage: QueryStage, words: Wording): PlanOperator {
  const { name, detail, ...facts } = describe(stage.exchange, words);
  return {
    name: 'ReusedExchange',
    detail: ` ${words.exprs(outputOf(stage))}, ${name}${detail}`,
    ...facts,
    children: [],
  };
}

function describe(plan: Plan, words: Wording): Description {
  switch (plan.kind) {
    case 'scan':
      return describeScan(plan, words);
    case 'hash-aggregate':
      return describeAggregate(plan, words);
    case 'take':
      return describeTake(plan, words);
    case 'coalesce':
      return { name: 'Coalesce', detail: ` ${plan.partitions}` };
    case 'exchange':
      return describeExchange(plan, words);
    case 'broadcast':
      return {
        name: 'BroadcastExchange',
        detail:
          plan.keys.length > 0
            ? ` HashedRelationBroadcastMode(${words.exprs(plan.keys).slice(1, -1)})`
            : ' IdentityBroadcastMode',
      };
    case 'join':
      return describeJoin(plan, words);
    default:
      return describeAsLogical(plan, words);
  }
}

/** The operators whose arguments read as they do in a logical plan. */
function describeAsLogical(plan: Plan, words: Wording): Description {
  const [name, detail] = describeOperator(plan, words);
  switch (plan.kind) {
    case 'source':
      return {
        name: plan.definition.source === DRIVER_ROWS ? 'Scan' : 'BatchScan',
        detail,
        scan: scanFacts('source', plan.name, plan),
      };
    case 'cached':
      return { name: 'Scan In-memory table', detail, scan: scanFacts('cache', plan.data.name, plan) };
    case 'local':
      return { name: name === 'LocalRelation' ? 'LocalTableScan' : `Scan ${name}`, detail };
    case 'window-group-limit':
      return { name, detail: `${detail}, Partial` };
    default:
      return { name, detail };
  }
}

function scanFacts(kind: ScanFacts['kind'], name: string, scan: Plan): ScanFacts {
  return { kind, name, columns: outputOf(scan).map((column) => column.name) };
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
      `PartitionFilters: ${list([...scan.partitionFilters.map((filter) => words.expr(filter)), ...dynamic])}`,
    table.buckets && `Bucketed: ${bucketTasks ? `true, Buckets: ${table.buckets.count}${merged}` : 'false'}`,
  ];
  return {
    name: 'FileScan arrow',
    detail: parts.filter(Boolean).join(', '),
    scan: scanFacts('table', table.name, scan),
  };
}

function describeAggregate({ groups, steps }: HashAggregate, words: Wording): Description {
  const functions = steps.map(
    ({ call, merges, final }) => (final ? '' : merges ? 'merge_' : 'partial_') + words.expr(call),
  );
  const holdsObjects = steps.some(({ call }) =>
    call.binding.buffers.some((buffer) => buffer.type.kind === 'array'),
  );
  return {
    name: holdsObjects ? 'ObjectHashAggregate' : 'HashAggregate',
    detail: `(keys=${words.columns(groups)}, functions=${list(functions)})`,
  };
}

function describeTake({ orders, count, offset, scope }: Take, words: Wording): Description {
  if (orders.length > 0)
    return {
      name: 'TakeOrderedAndProject',
      detail: `(limit=${count}, ${offset > 0 ? `offset=${offset}, ` : ''}orderBy=${words.orders(orders)})`,
    };
  const name = { local: 'LocalLimit', global: 'GlobalLimit', collect: 'CollectLimit' }[scope];
  return { name, detail: ` ${count ?? -1}${offset > 0 ? `, ${offset}` : ''}` };
}

function describeExchange(exchange: Exchange, words: Wording): Description {
  const { origin } = exchange;
  const facts = partitioningFacts(exchange, words);
  const requested = origin === 'REPARTITION_BY_NUM' ? 'fixed' : 'adjustable';
  return {
    name: 'Exchange',
    detail: ` ${partitioningText(facts)}, ${origin}`,
    partitioning: origin === 'ENSURE_REQUIREMENTS' ? facts : { ...facts, requested },
  };
}

function columnsOf(key: Expr): string[] {
  return referencesOf([key]).map(({ name }) => name);
}

function keyFacts({ left, right, nullSafe }: KeyPair): JoinKeyFacts {
  return { columns: [columnsOf(left), columnsOf(right)], type: left.type, nullSafe };
}

function partitioningFacts({ partitioning }: Exchange, words: Wording): PartitioningFacts {
  if (partitioning.kind === 'single') return { kind: 'single', keys: [], partitions: 1 };
  const { kind, partitions } = partitioning;
  if (kind === 'hash') {
    const { keys } = partitioning;
    return { kind, keys: keys.map((key) => words.expr(key)), partitions, columns: keys.map(columnsOf) };
  }
  if (kind === 'range') return { kind, keys: partitioning.orders.map((key) => words.order(key)), partitions };
  return { kind, keys: [], partitions };
}

function partitioningText({ kind, keys, partitions }: PartitioningFacts): string {
  if (kind === 'single') return 'SinglePartition';
  if (kind === 'round-robin') return `RoundRobinPartitioning(${partitions})`;
  return `${kind}partitioning(${list(keys).slice(1, -1)}, ${partitions})`;
}

function describeJoin(join: Join, words: Wording): Description {
  const { name: strategy, build: buildSide, skew = false } = join.strategy ?? {};
  const nullAware = nullAwareKey(join);
  const { keys, rest } = nullAware ? { keys: [nullAware], rest: [] } : splitCondition(join);
  const equiJoin = strategy !== 'CartesianProduct' && strategy !== 'BroadcastNestedLoopJoin';
  const keysOf = (side: Side): string[] => (equiJoin ? keys.map((pair) => words.expr(pair[side])) : []);
  const [leftKeys, rightKeys] = [keysOf('left'), keysOf('right')];
  const condition = equiJoin ? rest.length > 0 && and(rest) : join.condition;
  const build = buildSide && (buildSide === 'left' ? 'BuildLeft' : 'BuildRight');
  const parts = equiJoin
    ? [list(leftKeys), list(rightKeys), words.joinType(join), build, nullAware && 'null-aware']
    : [build, build && words.joinType(join)];
  const text = [...parts, condition && words.expr(condition)].filter(Boolean).join(', ');
  return {
    name: strategy ?? 'Join',
    detail: `${skew ? '(skew=true)' : ''} ${text}`.trimEnd(),
    join: {
      type: JOIN_TYPES[join.type],
      strategy,
      ...(buildSide && { buildSide }),
      leftKeys,
      rightKeys,
      skew,
      keyFacts: equiJoin ? keys.map(keyFacts) : [],
      ...((join.hints?.left ?? join.hints?.right) && { hinted: true }),
    },
  };
}

const NAMES_A_STAGE: Partial<Record<Plan['kind'], true>> = {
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
  const names = (node: Plan): string[] => {
    if (node.kind === 'stage') return [];
    if (node.kind === 'scan') return [`Scan ${node.table.name}`];
    if (node.kind === 'source') return [`Scan ${node.name}`];
    if (node.kind === 'cached') return [`Scan cached ${node.data.name}`];
    const shown =
      !('child' in node) ||
      NAMES_A_STAGE[node.kind] ||
      (node.kind === 'sort' && node.scope !== 'required') ||
      node.kind === 'exchange' ||
      node.kind === 'broadcast';
    return [...childrenOf(node).flatMap(names), ...(shown ? [describe(node, words).name] : [])];
  };
  return [...new Set(names(plan))].join(' → ') || 'Read shuffle';
}
