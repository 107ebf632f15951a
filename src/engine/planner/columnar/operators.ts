// Physical operators as columnar steps. Each function gives `Unsupported` for one that only DuckDB can run.
import type { JoinStep, Operator, ColumnarStep, WindowCall } from '../../contract/steps';
import { sameType } from '../../core/types';
import { and } from '../../sql/plan/build';
import type { WindowExpr } from '../../contract/plan/expression';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { Take } from '../../contract/plan/physical-nodes';
import type { AccumulatorName } from '../../functions/columnar/expression';
import { isExactNumber } from '../../functions/columnar/types';
import { outputOf, transformUp } from '../../sql/plan/plan-tree';
import { nullAwareKey, splitCondition } from '../join-keys';
import { arrivesInOrder } from '../physical/stored-order';
import { rowsTaken } from '../physical/limits';
import { aggregateOperators, formOf, updaters } from './aggregates';
import { columnRefs, ExpressionCompiler, type StepSite } from './expressions';
import { need, orUnsupported, unsupportedCall, type Unsupported } from './unsupported';

/** Up to this many rows, a top-N is faster than a full sort. */
const MOST_TOP_ROWS = 1000;
const RUNNING: readonly AccumulatorName[] = ['count', 'sum', 'min', 'max'];

export function applied(operators: readonly Operator[]): (input: ColumnarStep) => ColumnarStep {
  return (input) => ({ kind: 'apply', operators, input });
}

export function operatorStep(
  plan: Plan & { child: Plan },
  site: StepSite,
): ((input: ColumnarStep) => ColumnarStep) | Unsupported {
  return orUnsupported(() => applied(operatorsOf(plan, new ExpressionCompiler(outputOf(plan.child), site))));
}

export function joinStep(
  join: Join,
  site: StepSite,
): ((left: ColumnarStep, right: ColumnarStep) => ColumnarStep) | Unsupported {
  return orUnsupported(() => {
    const { type: given } = join;
    need(given !== 'full', 'A full outer join');
    need(given !== 'existence', 'An existence join');
    const [first, second] = given === 'right' ? (['right', 'left'] as const) : (['left', 'right'] as const);
    const [firstColumns, secondColumns] = [outputOf(join[first]), outputOf(join[second])];
    const notIn = nullAwareKey(join);
    const { keys, rest } = notIn ? { keys: [notIn], rest: [] } : splitCondition(join);
    need(
      keys.every(({ left, right }) => sameType(left.type, right.type)),
      'A join on keys of different types',
    );
    const common: Omit<JoinStep, 'left' | 'right'> = {
      kind: 'join',
      type: given === 'cross' ? 'inner' : given === 'right' ? 'left' : given,
      nullAware: notIn !== undefined,
      lastMatchFirst: join.strategy?.name.endsWith('HashJoin'),
      keys: keys.map((key) => ({
        left: new ExpressionCompiler(firstColumns, site).key(key[first]),
        right: new ExpressionCompiler(secondColumns, site).key(key[second]),
        nullSafe: key.nullSafe,
      })),
      conditions: new ExpressionCompiler([...firstColumns, ...secondColumns], site).conditions(and(rest)),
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
          presorted: arrivesInOrder(withoutWindows(plan.child), partitionBy, orderBy),
          calls: plan.functions.map(({ expr }) => windowCall(expr, compiler)),
        },
      ];
    }
  }
}

/** Unlike DuckDB's, the steps' windows keep the order of their rows. */
function withoutWindows(plan: Plan): Plan {
  return transformUp(plan, (node) =>
    node.kind === 'window' || node.kind === 'window-group-limit' ? node.child : node,
  );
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
  if (call.kind === 'aggregate') {
    const form = formOf(call, false);
    const [accumulator] = updaters(call, form, compiler);
    need(!form.finish, `\`${call.name}\` over a window`);
    if (!frame && orderBy.length === 0) return { kind: 'whole partition', accumulator };
    const fromStart = !frame || (frame.start.kind === 'preceding' && !frame.start.offset);
    need(fromStart && (!frame || frame.end.kind === 'current'), 'This window frame');
    // DuckDB adds doubles in another order.
    need(RUNNING.includes(accumulator.name) && isExactNumber(call.type), 'This running aggregate');
    return { kind: 'running', accumulator, peers: frame?.unit !== 'rows' };
  }
  need(!frame, 'A window frame');
  const compiled = call.binding.columnar?.(call.args.map(compiler.of));
  if (!compiled) throw unsupportedCall(call);
  need(compiled.kind !== 'first' || orderBy.length > 0, `\`${call.name}\` over a window without an order`);
  return compiled;
}
