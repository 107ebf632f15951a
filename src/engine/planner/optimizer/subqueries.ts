// Turns EXISTS, IN, correlated scalar subqueries and LATERAL joins into plain joins.
import { BOOLEAN } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { aggregate, and, call, conjuncts, FALSE, int, or, text, TRUE } from '../../sql/plan/build';
import {
  literal,
  named,
  newAttribute,
  type Expr,
  type Named,
  type Subquery,
} from '../../contract/plan/expression';
import {
  contains,
  inlining,
  isCall,
  isDeterministic,
  keyOf,
  mapArguments,
  replaceUp,
  usesAny,
} from '../../sql/plan/expression-tree';
import type { Filter, Join, Plan } from '../../contract/plan/nodes';
import {
  attributesOf,
  expressionsOf,
  extend,
  filter,
  freeAttributesOf,
  join,
  mapExpressions,
  outputIds,
  outputOf,
  project,
  select,
  transformUp,
  withConditions,
} from '../../sql/plan/plan-tree';
import { collapseProjects } from './collapse';
import { decorrelate, pullUp } from './decorrelate';

/** What older versions of Spark answered, for queries that were written against them. */
export interface LegacyAnswers {
  /** In EXISTS and IN, an aggregate over no matching rows gives no row. */
  readonly countBug: boolean;
  /** A null is neither in nor not in an empty subquery. */
  readonly nullInEmptyList: boolean;
}

export function rewriteSubqueries(plan: Plan, legacy: LegacyAnswers): Plan {
  return transformUp(plan, (node) => {
    if (node.kind === 'alias') return node.child;
    const plain = node.kind === 'join' && node.parameters ? rewriteLateral(node, node.parameters) : node;
    return plain === node ? rewriteNode(node, legacy) : rewriteSubqueries(plain, legacy);
  });
}

function hasSubquery(expr: Expr): boolean {
  return contains(expr, (part) => part.kind === 'subquery');
}

function rewriteNode(node: Plan, legacy: LegacyAnswers): Plan {
  if (!expressionsOf(node).some(hasSubquery)) return node;
  if (node.kind === 'filter') return rewriteFilter(node, legacy);
  if (node.kind === 'join') return rewriteJoin(node, legacy);
  if (!('child' in node)) {
    return mapExpressions(node, (expr) =>
      replaceUp(expr, (part) => {
        if (part.kind !== 'subquery') return part;
        if (part.mode === 'in' || isCorrelated(part))
          throw new ShufflebookError(
            'unsupported',
            reason('UNSUPPORTED_SUBQUERY', 'This subquery cannot be used in VALUES.'),
          );
        return standalone(part);
      }),
    );
  }
  const input = new Attachments(node.child, legacy);
  const rewritten = mapExpressions(node, (expr) => input.rewrite(expr));
  return select({ ...rewritten, child: input.plan } as Plan, outputOf(node));
}

function rewriteFilter(node: Filter, legacy: LegacyAnswers, inJoinCondition = false): Plan {
  const terms = conjuncts(node.condition);
  const input = new Attachments(
    filter(
      node.child,
      terms.filter((term) => !hasSubquery(term)),
    ),
    legacy,
    inJoinCondition,
  );
  for (const term of terms.filter(hasSubquery)) {
    const negated = isCall(term, 'not');
    const test = negated ? term.args[0] : term;
    if (test.kind === 'subquery' && (test.mode === 'in' || (test.mode === 'exists' && isCorrelated(test)))) {
      input.keepMatching({ ...test, values: test.values.map((value) => input.rewrite(value)) }, negated);
    } else {
      const condition = input.rewrite(term);
      input.plan = filter(input.plan, [condition]);
    }
  }
  return select(input.plan, outputOf(node));
}

function rewriteJoin(node: Join, legacy: LegacyAnswers): Plan {
  const terms = conjuncts(node.condition);
  if (node.type === 'inner' || node.type === 'cross') {
    const plain = withConditions(
      node,
      terms.filter((term) => !hasSubquery(term)),
    );
    return rewriteFilter(
      { kind: 'filter', child: plain, condition: and(terms.filter(hasSubquery)) },
      legacy,
      true,
    );
  }
  const sides = [new Attachments(node.left, legacy, true), new Attachments(node.right, legacy, true)];
  const rewrite = (part: Expr, use: Use): Expr => {
    if (part.kind !== 'subquery') return mapArguments(part, (arg) => rewrite(arg, useWithin(part, use)));
    const side = sides.find((_, i) => !usesAny(part, outputIds(sides[1 - i].plan)));
    if (!side)
      throw new ShufflebookError(
        'unsupported',
        reason(
          'UNSUPPORTED_SUBQUERY',
          'A subquery in the ON clause of an outer, semi or anti join can refer to only one of its sides.',
        ),
      );
    return side.rewrite(part, use);
  };
  const rewritten = terms.map((term) => (hasSubquery(term) ? rewrite(term, 'positive') : term));
  return select(
    withConditions({ ...node, left: sides[0].plan, right: sides[1].plan }, rewritten),
    outputOf(node),
  );
}

function rewriteLateral(node: Join, parameters: readonly Named[]): Plan {
  const { plan, conditions } = decorrelate(node.left, node.right, parameters);
  const type = node.type === 'cross' ? 'inner' : node.type;
  const joined = withConditions({ ...node, type, right: plan, parameters: undefined }, [
    ...conjuncts(node.condition),
    ...conditions,
  ]);
  return select(joined, outputOf(node));
}

function isCorrelated(subquery: Subquery): boolean {
  return subquery.parameters.length > 0 || freeAttributesOf(subquery.plan).length > 0;
}

/** An uncorrelated subquery that runs before the query, and gives it one value. */
function standalone(subquery: Subquery): Expr {
  if (subquery.mode === 'scalar') return subquery;
  const one = named('exists', int(1));
  const plan: Plan = { kind: 'limit', child: project(subquery.plan, [one]), count: 1, offset: 0 };
  return call('isnotnull', { ...subquery, mode: 'scalar', type: one.attribute.type, plan });
}

/** Whether a test is under an odd number of NOTs, and whether a function, such as isnull, reads its value. */
type Use = 'positive' | 'negative' | 'value' | 'negative value';

const NEGATED: Readonly<Record<Use, Use>> = {
  positive: 'negative',
  negative: 'positive',
  value: 'negative value',
  'negative value': 'value',
};

function useWithin(parent: Expr, use: Use): Use {
  const name = parent.kind === 'call' ? parent.name : '';
  if (name === 'not') return NEGATED[use];
  return name === 'and' || name === 'or' ? use : 'value';
}

/** A plan that grows a join for each subquery that the expressions over it use. */
class Attachments {
  readonly #done = new Map<string, Expr>();

  /** In a join condition Spark runs an uncorrelated IN by itself, so there it can be null. */
  constructor(
    public plan: Plan,
    private readonly legacy: LegacyAnswers,
    private readonly inJoinCondition = false,
  ) {}

  /**
   * An existence join knows only true and false. That serves under AND, OR and NOT if an unknown comparison counts
   * against the whole, so it is a match under an odd number of NOTs.
   */
  rewrite(expr: Expr, use: Use = 'positive'): Expr {
    if (!hasSubquery(expr)) return expr;
    if (expr.kind !== 'subquery') return mapArguments(expr, (arg) => this.rewrite(arg, useWithin(expr, use)));
    const key = `${expr.mode === 'in' ? use : ''} ${keyOf(expr)}`;
    const value =
      this.#done.get(key) ??
      this.#attach(
        mapArguments(expr, (arg) => this.rewrite(arg)),
        use,
      );
    this.#done.set(key, value);
    return value;
  }

  keepMatching(subquery: Subquery, negated: boolean): void {
    const { plan, conditions } = this.#matches(subquery, negated);
    this.plan = join(negated ? 'anti' : 'semi', this.plan, plan, conditions);
  }

  #attach(subquery: Subquery, use: Use): Expr {
    if (subquery.mode !== 'in' && !isCorrelated(subquery)) return standalone(subquery);
    if (subquery.mode === 'scalar') return this.#attachScalar(subquery);
    const [sought] = subquery.values;
    const nullIsUnknown = this.legacy.nullInEmptyList && subquery.values.length === 1;
    if (nullIsUnknown && sought.kind === 'literal' && sought.value === null) return literal(BOOLEAN, null);
    if (this.inJoinCondition && use.endsWith('value') && !isCorrelated(subquery)) {
      const [found, possible] = [false, true].map((unknown) => this.#exists(subquery, unknown));
      const unknown = nullIsUnknown ? or([possible, call('isnull', sought)]) : possible;
      return call('case', found, TRUE, unknown, literal(BOOLEAN, null), FALSE);
    }
    return this.#exists(subquery, use.startsWith('negative'));
  }

  #exists(subquery: Subquery, negated: boolean): Expr {
    const { plan, conditions } = this.#matches(subquery, negated);
    const exists = newAttribute('exists', BOOLEAN);
    this.plan = { ...join('existence', this.plan, plan, conditions), exists };
    return exists;
  }

  /** For NOT IN, a row whose comparison is unknown counts as a match. */
  #matches(subquery: Subquery, negated: boolean): { plan: Plan; conditions: Expr[] } {
    const inner = rewriteSubqueries(subquery.plan, this.legacy);
    const values = subquery.values.map((value) => this.#computedOnce(value));
    const equalities = values.map((value, i) => call('=', value, outputOf(inner)[i]));
    const rows = subquery.mode === 'exists' ? rowsOnly(inner) : inner;
    const { plan, conditions } =
      (this.legacy.countBug && pullUp(rows, subquery.parameters, () => true, true)) ||
      decorrelate(this.plan, rows, subquery.parameters);
    const tests = negated
      ? equalities.map((equality) => or([equality, call('isnull', equality)]))
      : equalities;
    return { plan, conditions: [...tests, ...conditions] };
  }

  #computedOnce(value: Expr): Expr {
    if (isDeterministic(value)) return value;
    const column = named('_value', value);
    this.plan = extend(this.plan, [column]);
    return column.attribute;
  }

  #attachScalar(subquery: Subquery): Expr {
    const inner = collapseProjects(rewriteSubqueries(subquery.plan, this.legacy));
    const [column] = outputOf(inner);
    const below = inner.kind === 'project' ? inner.child : inner;
    const { total, value } =
      below.kind === 'aggregate' && below.groups.length === 0
        ? { total: below, value: inner.kind === 'project' ? inner.columns[0].expr : column }
        : atMostOneRow(inner);
    const outside = inlining(subquery.parameters);
    const known = total.aggregates.every(
      ({ expr }) => ZERO_WHEN_EMPTY.has(expr.name) || NULL_WHEN_EMPTY.has(expr.name),
    );
    const pulled = known ? pullUp(total, subquery.parameters, (node) => node === total) : undefined;
    const { plan, conditions } = pulled ?? decorrelate(this.plan, total, subquery.parameters);
    this.plan = join('left', this.plan, plan, conditions);
    // An outer row without a match has an aggregate over no rows, and a count of no rows is 0.
    const counts = total.aggregates.filter(({ expr }) => ZERO_WHEN_EMPTY.has(expr.name));
    return outside(
      inlining(counts.map(({ attribute }) => ({ attribute, expr: call('coalesce', attribute, int(0)) })))(
        value,
      ),
    );
  }
}

const ZERO_WHEN_EMPTY = new Set(['count', 'count_if', 'approx_count_distinct']);
const NULL_WHEN_EMPTY = new Set([
  'sum',
  'avg',
  'min',
  'max',
  'first',
  'last',
  'any_value',
  'min_by',
  'max_by',
  'stddev',
]);

function atMostOneRow(child: Plan): { total: Plan & { kind: 'aggregate' }; value: Expr } {
  const aggregates = [
    named('rows', aggregate('count', int(1))),
    named('value', aggregate('first', outputOf(child)[0])),
  ];
  const [rows, first] = attributesOf(aggregates);
  const value = call('case', call('>', rows, int(1)), call('raise_error', text(MORE_THAN_ONE_ROW)), first);
  return { total: { kind: 'aggregate', child, groups: [], aggregates }, value };
}

export const MORE_THAN_ONE_ROW = 'A subquery that is used as a value gave more than one row.';

/** EXISTS does not care what the rows hold, how they are ordered, or how many follow the first. */
function rowsOnly(plan: Plan): Plan {
  const irrelevant =
    plan.kind === 'project' ||
    plan.kind === 'sort' ||
    (plan.kind === 'limit' && plan.offset === 0 && plan.count !== 0);
  return irrelevant ? rowsOnly(plan.child) : plan;
}
