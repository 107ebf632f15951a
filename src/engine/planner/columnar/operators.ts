// Physical operators as columnar steps. Each function gives `Unsupported` for one that only DuckDB can run.
import type { JoinStep, Operator, ColumnarStep, WindowCall } from '../../contract/steps';
import { sameType } from '../../core/types';
import { and } from '../../sql/plan/build';
import type { Literal, WindowExpr } from '../../contract/plan/expression';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { Take } from '../../contract/plan/physical-nodes';
import { outputOf } from '../../sql/plan/plan-tree';
import { nullAwareKey, splitCondition } from '../join-keys';
import { arrivesInOrder } from '../physical/stored-order';
import { rowsTaken } from '../physical/limits';
import { aggregateOperators, formOf, updaters } from './aggregates';
import { columnRefs, ExpressionCompiler } from './expressions';
import { need, orUnsupported, unsupportedCall, type Unsupported } from './unsupported';

type Subqueries = ReadonlyMap<number, Literal>;

/** Up to this many rows, a top-N is faster than a full sort. */
const MOST_TOP_ROWS = 1000;

export function applied(operators: readonly Operator[]): (input: ColumnarStep) => ColumnarStep {
  return (input) => ({ kind: 'apply', operators, input });
}

export function operatorStep(
  plan: Plan & { child: Plan },
  subqueries: Subqueries,
): ((input: ColumnarStep) => ColumnarStep) | Unsupported {
  return orUnsupported(() =>
    applied(operatorsOf(plan, new ExpressionCompiler(outputOf(plan.child), subqueries))),
  );
}

export function joinStep(
  join: Join,
  subqueries: Subqueries,
): ((left: ColumnarStep, right: ColumnarStep) => ColumnarStep) | Unsupported {
  return orUnsupported(() => {
    const { type: given } = join;
    need(given !== 'full', 'A full outer join');
    need(given !== 'existence', 'An existence join');
    need(!nullAwareKey(join), 'The join of NOT IN');
    const [first, second] = given === 'right' ? (['right', 'left'] as const) : (['left', 'right'] as const);
    const [firstColumns, secondColumns] = [outputOf(join[first]), outputOf(join[second])];
    const { keys, rest } = splitCondition(join);
    need(
      keys.every(({ left, right }) => sameType(left.type, right.type)),
      'A join on keys of different types',
    );
    const common: Omit<JoinStep, 'left' | 'right'> = {
      kind: 'join',
      type: given === 'cross' ? 'inner' : given === 'right' ? 'left' : given,
      lastMatchFirst: join.strategy?.name.endsWith('HashJoin'),
      keys: keys.map((key) => ({
        left: new ExpressionCompiler(firstColumns, subqueries).key(key[first]),
        right: new ExpressionCompiler(secondColumns, subqueries).key(key[second]),
        nullSafe: key.nullSafe,
      })),
      conditions: new ExpressionCompiler([...firstColumns, ...secondColumns], subqueries).conditions(
        and(rest),
      ),
    };
    if (given !== 'right')
      return (left: ColumnarStep, right: ColumnarStep): ColumnarStep => ({ ...common, left, right });
    const columns = [...columnRefs(secondColumns, firstColumns.length), ...columnRefs(firstColumns)];
    const swapBack = applied([{ kind: 'project', columns }]);
    return (left: ColumnarStep, right: ColumnarStep): ColumnarStep =>
      swapBack({ ...common, left: right, right: left });
  });
}

function operatorsOf(plan: Plan, compiler: ExpressionCompiler): Operator[] {
  switch (plan.kind) {
    case 'project':
      return [{ kind: 'project', columns: plan.columns.map(({ expr }) => compiler.of(expr)) }];
    case 'expand':
      return [{ kind: 'expand', projections: plan.projections.map((row) => row.map(compiler.of)) }];
    case 'filter':
      return [{ kind: 'filter', conditions: compiler.conditions(plan.condition) }];
    case 'sort':
      return plan.scope === 'required' ? [] : [{ kind: 'sort', orders: plan.orders.map(compiler.order) }];
    case 'take':
      return takeOperators(plan, compiler);
    case 'hash-aggregate':
      return aggregateOperators(plan, compiler);
    case 'generate':
      if (!plan.binding.columnar) throw unsupportedCall(plan);
      need(!plan.outer, 'An outer generator');
      return [{ kind: 'explode', list: compiler.of(plan.args[0]) }];
    case 'window-group-limit': {
      const { rank, limit } = plan;
      const ranking = windowCall({ ...rank, frame: undefined }, compiler);
      need(ranking.kind === 'rank', 'This limit for each group');
      need(limit <= MOST_TOP_ROWS, `A limit of more than ${MOST_TOP_ROWS} rows for each group`);
      const [partitionBy, orders] = [rank.partitionBy.map(compiler.key), rank.orderBy.map(compiler.order)];
      return [{ kind: 'top', partitionBy, orders, rank: ranking.name, limit }];
    }
    default: {
      need(plan.kind === 'window', `The ${plan.kind} operator`);
      const { partitionBy, orderBy } = plan.functions[0].expr;
      return [
        {
          kind: 'window',
          partitionBy: partitionBy.map(compiler.key),
          orders: orderBy.map(compiler.order),
          presorted: arrivesInOrder(plan.child, partitionBy, orderBy),
          calls: plan.functions.map(({ expr }) => windowCall(expr, compiler)),
        },
      ];
    }
  }
}

function takeOperators(take: Take, compiler: ExpressionCompiler): Operator[] {
  const { count = Infinity, offset } = rowsTaken(take);
  const [orders, end] = [take.orders.map(compiler.order), offset + count];
  const slice: Operator = { kind: 'slice', start: offset, end };
  if (orders.length === 0) return [slice];
  const top: Operator = { kind: 'top', partitionBy: [], orders, rank: 'row_number', limit: end };
  return [...(end <= MOST_TOP_ROWS ? [top] : []), { kind: 'sort', orders }, slice];
}

function windowCall({ call, orderBy, frame }: WindowExpr, compiler: ExpressionCompiler): WindowCall {
  need(!frame, 'A window frame');
  if (call.kind === 'aggregate') {
    need(orderBy.length === 0, 'A running aggregate');
    const [accumulator, ...more] = updaters(call, formOf(call, false), compiler);
    need(more.length === 0, `\`${call.name}\` over a window`);
    return { kind: 'whole partition', accumulator };
  }
  const compiled = call.binding.columnar?.(call.args.map(compiler.of));
  if (!compiled) throw unsupportedCall(call);
  need(compiled.kind !== 'first' || orderBy.length > 0, `\`${call.name}\` over a window without an order`);
  return compiled;
}
