// Estimates the size of a plan's result as Spark does: by row width alone, or with CBO from column statistics.
import type { Settings } from '../../core/settings/settings';
import type { DataType } from '../../core/types';
import type { Attribute, Expr, Named } from '../../contract/plan/expression';
import { keyOf } from '../../sql/plan/expression-tree';
import type { Join, Plan, Scan } from '../../contract/plan/nodes';
import { childrenOf, outputOf } from '../../sql/plan/plan-tree';
import type { ColumnStatistics } from '../../contract/catalog';
import { SIDES, splitCondition } from '../join-keys';
import { selectivity } from './selectivity';
import { defaultSize, rangeLength, rowWidth, totalBytes } from './sizes';

export interface Estimate {
  readonly bytes: number;
  readonly rows?: number;
  /** By attribute id; only with CBO. */
  readonly columns: ReadonlyMap<number, ColumnStatistics>;
  /** Comes from a stage that has run. */
  readonly measured?: boolean;
}

const NO_COLUMNS: Estimate['columns'] = new Map();

export class Estimator {
  readonly #known = new WeakMap<Plan, Estimate>();
  readonly #cbo: boolean;

  constructor(settings: Settings) {
    this.#cbo = settings.get('spark.sql.cbo.enabled');
  }

  of(plan: Plan): Estimate {
    const estimate =
      this.#known.get(plan) ?? (this.#cbo ? this.#byRows(plan) : undefined) ?? this.#bySize(plan);
    this.#known.set(plan, estimate);
    return estimate;
  }

  #bySize(plan: Plan): Estimate {
    const output = outputOf(plan);
    const sized = (bytes: number, rows?: number): Estimate => ({ bytes, rows, columns: NO_COLUMNS });
    const share = (all: readonly { type: DataType }[]): number => rowWidth(output) / rowWidth(all);
    switch (plan.kind) {
      case 'scan':
        return sized(Math.floor(totalBytes(plan.files) * share(plan.table.schema)));
      case 'source':
        return sized(Math.floor(plan.definition.estimatedBytes * share(plan.definition.schema)));
      case 'cached': {
        const { bytes, rows } = plan.data.size() ?? this.of(plan.data.plan);
        return sized(Math.floor(bytes * share(plan.data.schema)), rows);
      }
      case 'local':
        return sized(plan.rows.length * rowWidth(output), plan.rows.length);
      case 'range':
        return sized(8 * Number(rangeLength(plan)), Number(rangeLength(plan)));
      case 'stage':
        return { ...sized(plan.bytes, plan.rows), measured: true };
      case 'union':
        return sized(plan.inputs.reduce((sum, input) => sum + this.of(input).bytes, 0));
      case 'join': {
        const [left, right] = [this.of(plan.left).bytes, this.of(plan.right).bytes];
        if (plan.type === 'semi' || plan.type === 'anti') return sized(left);
        return sized(isUniqueOnKeys(plan) ? left + right : left * right);
      }
    }
    const child = this.of(plan.child);
    if ((plan.kind === 'aggregate' || plan.kind === 'hash-aggregate') && plan.groups.length === 0)
      return sized(rowWidth(output), 1);
    if (
      (plan.kind === 'limit' || (plan.kind === 'take' && plan.scope !== 'local')) &&
      plan.count !== undefined
    ) {
      const rows = Math.min(plan.count, child.rows ?? Infinity);
      return sized(Math.max(1, rows * rowWidth(output)), rows);
    }
    const copies = plan.kind === 'expand' ? plan.projections.length : 1;
    return {
      ...sized(Math.max(1, Math.floor(child.bytes * share(outputOf(plan.child)) * copies))),
      measured: child.measured,
    };
  }

  #byRows(plan: Plan): Estimate | undefined {
    if (plan.kind === 'scan') return fromStatistics(plan);
    const inputs = childrenOf(plan).map((child) => this.of(child));
    const counts = inputs.map((input) => input.rows).filter((rows) => rows !== undefined);
    if (inputs.length === 0 || counts.length < inputs.length) return undefined;
    const columns = new Map(inputs.flatMap((input) => [...input.columns]));
    const renamed = (list: readonly Named[]): Estimate['columns'] =>
      new Map(
        list.flatMap(({ attribute, expr }) => {
          const statistics = expr.kind === 'attribute' && columns.get(expr.id);
          return statistics ? [[attribute.id, statistics] as const] : [];
        }),
      );
    const distinct = (expr: Expr): number =>
      (expr.kind === 'attribute' ? columns.get(expr.id)?.distinct : undefined) ?? NaN;
    const estimate = (rows: number, statistics: Estimate['columns'] = columns): Estimate | undefined =>
      Number.isNaN(rows)
        ? undefined
        : {
            ...counted(Math.ceil(rows), outputOf(plan), statistics),
            measured: inputs.every((input) => input.measured),
          };
    switch (plan.kind) {
      case 'project':
        return estimate(counts[0], renamed(plan.columns));
      case 'filter':
        return estimate(
          counts[0] * (plan.sample?.fraction ?? selectivity(plan.condition, columns, counts[0])),
        );
      case 'aggregate':
      case 'hash-aggregate': {
        const groups = plan.groups.reduce((product, { expr }) => product * distinct(expr), 1);
        return estimate(plan.groups.length === 0 ? 1 : Math.min(counts[0], groups), renamed(plan.groups));
      }
      case 'join':
        return estimate(joinRows(plan, counts, distinct));
      case 'union':
        return estimate(
          counts.reduce((sum, rows) => sum + rows),
          NO_COLUMNS,
        );
      case 'limit':
      case 'take':
        return estimate(Math.min(counts[0], plan.count ?? Infinity));
      case 'expand':
      case 'generate':
        return undefined;
      default:
        return estimate(counts[0]);
    }
  }
}

function joinRows(join: Join, [left, right]: readonly number[], distinct: (expr: Expr) => number): number {
  if (join.type === 'semi' || join.type === 'anti' || join.type === 'existence') return left;
  const spreads = splitCondition(join).keys.map((pair) =>
    Math.max(distinct(pair.left), distinct(pair.right), 1),
  );
  const matched = (left * right) / Math.max(1, ...spreads.filter((spread) => !Number.isNaN(spread)));
  if (join.type === 'full') return Math.max(left, matched) + Math.max(right, matched) - matched;
  return Math.max(matched, join.type === 'left' ? left : join.type === 'right' ? right : 0);
}

function fromStatistics({ table, files, output }: Scan): Estimate | undefined {
  const { statistics } = table;
  if (statistics?.rows === undefined) return undefined;
  const columns = output.flatMap(({ id, name }) =>
    Object.hasOwn(statistics.columns, name) ? [[id, statistics.columns[name]] as const] : [],
  );
  return counted(
    files.reduce((sum, file) => sum + file.rows, 0),
    output,
    new Map(columns),
  );
}

function counted(rows: number, output: readonly Attribute[], known: Estimate['columns']): Estimate {
  const columns = new Map<number, ColumnStatistics>();
  let width = 8;
  for (const { id, type } of output) {
    const statistics = known.get(id);
    if (statistics) columns.set(id, { ...statistics, distinct: Math.min(statistics.distinct, rows) });
    // Spark counts a string's base and offset too.
    width += statistics && type.kind === 'string' ? statistics.averageLength + 12 : defaultSize(type);
  }
  return { rows, bytes: Math.max(1, rows * width), columns };
}

function isUniqueOnKeys(join: Join): boolean {
  const { keys } = splitCondition(join);
  return SIDES.some((side) => {
    let node = join[side];
    while (['project', 'filter', 'hint', 'sort'].includes(node.kind) && 'child' in node) node = node.child;
    if (node.kind !== 'aggregate' && node.kind !== 'hash-aggregate') return false;
    return (
      keys.length > 0 &&
      node.groups.every(({ attribute }) => keys.some((pair) => keyOf(pair[side]) === keyOf(attribute)))
    );
  });
}
