// Physical operators as columnar steps. Each function gives `Unsupported` for one that only DuckDB can run.
import type { JoinStep, Operator, Rank, Step, WindowCall } from '../../contract/steps';
import { sameType } from '../../core/types';
import { and } from '../../sql/plan/build';
import type { Literal, WindowExpr } from '../../contract/plan/expression';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { Take } from '../../contract/plan/physical-nodes';
import { outputOf } from '../../sql/plan/plan-tree';
import { nullAwareKey, splitCondition } from '../join-keys';
import { arrivesInOrder } from '../physical/stored-order';
import { rowsTaken } from '../physical/limits';
import { aggregateOperators, updaters } from './aggregates';
import { columnTerms, Terms } from './terms';
import { need, orUnsupported, type Unsupported } from './unsupported';

type Subqueries = ReadonlyMap<number, Literal>;

/** Up to here, keeping the first rows in order as the others pass is faster than a sort. */
const MOST_LEADERS = 1000;

export function applied(operators: readonly Operator[]): (input: Step) => Step {
  return (input) => ({ kind: 'apply', operators, input });
}

export function operatorStep(
  plan: Plan & { child: Plan },
  subqueries: Subqueries,
): ((input: Step) => Step) | Unsupported {
  return orUnsupported(() => applied(operatorsOf(plan, new Terms(outputOf(plan.child), subqueries))));
}

export function joinStep(
  join: Join,
  subqueries: Subqueries,
): ((left: Step, right: Step) => Step) | Unsupported {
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
      keys: keys.map((key) => ({
        left: new Terms(firstColumns, subqueries).key(key[first]),
        right: new Terms(secondColumns, subqueries).key(key[second]),
        nullSafe: key.nullSafe,
      })),
      conditions: new Terms([...firstColumns, ...secondColumns], subqueries).conditions(and(rest)),
    };
    if (given !== 'right') return (left: Step, right: Step): Step => ({ ...common, left, right });
    const columns = [...columnTerms(secondColumns, firstColumns.length), ...columnTerms(firstColumns)];
    const swapBack = applied([{ kind: 'project', columns }]);
    return (left: Step, right: Step): Step => swapBack({ ...common, left: right, right: left });
  });
}

function operatorsOf(plan: Plan, terms: Terms): Operator[] {
  switch (plan.kind) {
    case 'project':
      return [{ kind: 'project', columns: plan.columns.map(({ expr }) => terms.of(expr)) }];
    case 'expand':
      return [{ kind: 'expand', projections: plan.projections.map((row) => row.map(terms.of)) }];
    case 'filter':
      return [{ kind: 'filter', conditions: terms.conditions(plan.condition) }];
    case 'sort':
      return plan.scope === 'required' ? [] : [{ kind: 'sort', orders: plan.orders.map(terms.order) }];
    case 'take':
      return takeOperators(plan, terms);
    case 'hash-aggregate':
      return aggregateOperators(plan, terms);
    case 'generate':
      need(
        plan.name === 'explode' && !plan.outer && plan.args[0].type.kind === 'array',
        `This call of \`${plan.name}\``,
      );
      return [{ kind: 'explode', list: terms.of(plan.args[0]) }];
    case 'window-group-limit': {
      const { rank, limit } = plan;
      need(limit <= MOST_LEADERS, `A limit of more than ${MOST_LEADERS} rows for each group`);
      const [partitionBy, orders] = [rank.partitionBy.map(terms.key), rank.orderBy.map(terms.order)];
      return [{ kind: 'top', partitionBy, orders, rank: rank.call.name as Rank, limit }];
    }
    default: {
      need(plan.kind === 'window', `The ${plan.kind} operator`);
      const { partitionBy, orderBy } = plan.functions[0].expr;
      return [
        {
          kind: 'window',
          partitionBy: partitionBy.map(terms.key),
          orders: orderBy.map(terms.order),
          presorted: arrivesInOrder(plan.child, partitionBy, orderBy),
          calls: plan.functions.map(({ expr }) => windowCall(expr, terms)),
        },
      ];
    }
  }
}

function takeOperators(take: Take, terms: Terms): Operator[] {
  const { count = Infinity, offset } = rowsTaken(take);
  const [orders, end] = [take.orders.map(terms.order), offset + count];
  const slice: Operator = { kind: 'slice', start: offset, end };
  if (orders.length === 0) return [slice];
  const leaders: Operator = { kind: 'top', partitionBy: [], orders, rank: 'row_number', limit: end };
  return [...(end <= MOST_LEADERS ? [leaders] : []), { kind: 'sort', orders }, slice];
}

function windowCall({ call, orderBy, frame }: WindowExpr, terms: Terms): WindowCall {
  need(call.binding.builtIn && !call.variant && !frame, `This call of \`${call.name}\` over a window`);
  if (call.kind === 'aggregate') {
    const [reducer, ...more] = updaters(call, terms);
    need(orderBy.length === 0 && more.length === 0, `This call of \`${call.name}\` over a window`);
    return { kind: 'whole partition', reducer };
  }
  const { name } = call;
  if (name === 'row_number' || name === 'rank' || name === 'dense_rank') return { kind: 'rank', name };
  const [value, offset, fallback] = call.args.map(terms.of);
  if (name === 'first_value' && !offset && orderBy.length > 0) return { kind: 'first', value };
  need((name === 'lag' || name === 'lead') && !fallback, `This call of \`${call.name}\` over a window`);
  const rows = !offset ? 1 : offset.kind === 'literal' ? offset.value : null;
  need(typeof rows === 'number', `This call of \`${call.name}\` over a window`);
  return { kind: 'shift', value, by: name === 'lag' ? -rows : rows };
}
