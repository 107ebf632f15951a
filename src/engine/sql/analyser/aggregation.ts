// GROUP BY: builds the Aggregate operator, and rewrites later expressions to read its results.
import { BIGINT, INT, TINYINT } from '../../core/types';
import { reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import { call, cast, int } from '../plan/build';
import { describeExpr } from '../plan/describe-expression';
import {
  literal,
  named,
  newAttribute,
  passOn,
  type Attribute,
  type Expr,
  type Grouping,
  type Named,
} from '../../contract/plan/expression';
import {
  argumentsOf,
  distinct,
  isDeterministic,
  keyOf,
  mapArguments,
  naming,
  partsOf,
  referencesOf,
  replace,
  same,
} from '../plan/expression-tree';
import { comparable } from '../plan/comparable';
import type { Plan } from '../../contract/plan/nodes';
import { attributesOf, extend, outputIds } from '../plan/plan-tree';
import { analysisError, type Context } from './context';

export interface Grouped {
  readonly keys: readonly Expr[];
  readonly sets?: readonly (readonly number[])[];
}

export interface Aggregation {
  readonly plan: Plan;
  rewrite(expr: Expr, syntax: Ast.Source): Expr;
}

/** `exprs` are all the expressions that will be rewritten. */
export function buildAggregation(
  rows: Plan,
  { keys, sets }: Grouped,
  exprs: readonly Expr[],
  context: Context,
): Aggregation {
  const nameOf = (expr: Expr): string =>
    describeExpr(expr, { plan: false, timeZone: context.env.timeZone }).slice(0, 80);
  const input = outputIds(rows);
  const aggregates = distinct(partsOf('aggregate', exprs)).map((expr) => named(nameOf(expr), expr));
  // With grouping sets a key is null in some groups, while aggregates still read the column as it is.
  const groups = distinct(keys).map((key) =>
    key.kind === 'attribute' && input.has(key.id) && !sets && comparable(key) === key
      ? passOn(key)
      : named(nameOf(key), key),
  );
  // An aggregate's SQL may repeat its arguments, so those that must be drawn once are computed first.
  const drawn = distinct(aggregates.flatMap(({ expr }) => argumentsOf(expr)))
    .filter((arg) => !isDeterministic(arg))
    .map((arg) => named('_nondeterministic', arg));
  const child = extend(rows, drawn);
  const calls = aggregates.map(({ attribute, expr }) => ({
    attribute,
    expr: mapArguments(expr, naming(drawn)),
  }));
  const groupingId = sets && newAttribute('spark_grouping_id', BIGINT);
  const computed = groups.map(({ attribute, expr }) => ({ attribute, expr: comparable(expr) }));
  const plan: Plan =
    sets && groupingId
      ? expandSets(
          child,
          computed,
          sets.map((set) => groups.map((group) => set.some((i) => same(keys[i], group.expr)))),
          groupingId,
          calls,
        )
      : { kind: 'aggregate', child, groups: computed, aggregates: calls };

  const results = new Map([...groups, ...aggregates].map(({ attribute, expr }) => [keyOf(expr), attribute]));
  const rewrite = (expr: Expr, syntax: Ast.Source): Expr =>
    replace(expr, (part) => {
      if (part.kind === 'literal') return part;
      const result = results.get(keyOf(part));
      if (result) return result;
      if (part.kind === 'grouping') return groupingValue(part, groups, groupingId, syntax);
      if (part.kind !== 'attribute' || !input.has(part.id)) return undefined;
      throw analysisError(
        syntax.position,
        reason(
          'MISSING_AGGREGATION',
          '`{name}` is neither in GROUP BY nor inside an aggregate function. Add it to GROUP BY, or use first({name}).',
          { name: part.name },
        ),
      );
    });
  return { plan, rewrite };
}

type Aggregates = (Plan & { kind: 'aggregate' })['aggregates'];

function expandSets(
  child: Plan,
  groups: readonly Named[],
  sets: readonly boolean[][],
  groupingId: Attribute,
  aggregates: Aggregates,
): Plan {
  const inputs = outputIds(child);
  const kept = referencesOf(aggregates.map(({ expr }) => expr)).filter(({ id }) => inputs.has(id));
  const ids = sets.map((set) => set.reduce((id, present) => id * 2n + (present ? 0n : 1n), 0n));
  // A set that is listed twice gives its groups twice.
  const position = new Set(ids).size < ids.length ? [newAttribute('_gen_grouping_pos', INT)] : [];
  const projections = sets.map((set, i) => [
    ...kept,
    ...groups.map(({ expr }, k) => (set[k] ? expr : literal(expr.type, null))),
    literal(BIGINT, ids[i]),
    ...position.map(() => int(i)),
  ]);
  const keys = [...attributesOf(groups), groupingId, ...position];
  const expand: Plan = { kind: 'expand', child, projections, output: [...kept, ...keys] };
  return { kind: 'aggregate', child: expand, groups: keys.map(passOn), aggregates };
}

function groupingValue(
  { name, args }: Grouping,
  groups: readonly Named[],
  groupingId: Attribute | undefined,
  syntax: Ast.Source,
): Expr {
  if (!groupingId)
    throw analysisError(
      syntax.position,
      reason('UNSUPPORTED_GROUPING_EXPRESSION', '{name}() needs GROUPING SETS, ROLLUP or CUBE.', { name }),
    );
  const positions = args.map((arg) => groups.findIndex((group) => same(group.expr, arg)));
  if (name === 'grouping_id') {
    if (args.length === 0 || (args.length === groups.length && positions.every((at, i) => at === i)))
      return groupingId;
    throw analysisError(
      syntax.position,
      reason(
        'GROUPING_ID_COLUMN_MISMATCH',
        'The columns of grouping_id must be those of GROUP BY, in order.',
      ),
    );
  }
  if (positions[0] < 0)
    throw analysisError(
      syntax.position,
      reason('GROUPING_COLUMN_MISMATCH', 'The column of grouping must be in GROUP BY.'),
    );
  return cast(
    call('&', call('shiftright', groupingId, int(groups.length - 1 - positions[0])), literal(BIGINT, 1n)),
    TINYINT,
  );
}
