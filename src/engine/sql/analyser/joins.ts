import type { Position } from '../../core/errors';
import { reason } from '../../core/reason';
import { didYouMean } from '../../core/suggest';
import type * as Ast from '../../contract/ast';
import { callIn, conjuncts } from '../plan/build';
import { padCompared } from '../plan/char-varchar';
import { named } from '../../contract/plan/expression';
import { isDeterministic } from '../plan/expression-tree';
import { extend, join } from '../plan/plan-tree';
import { analysisError, at, sameName, type Context, type ScopeColumn, type Scoped } from './context';
import { Correlation } from './correlation';
import { findName, forbid, resolveCondition, ROW_BY_ROW } from './expressions';
import { analyseRelation } from './relations';

export function analyseJoin(syntax: Ast.Relation & { kind: 'join' }, context: Context): Scoped {
  const { type, criteria, position } = syntax;
  const left = analyseRelation(syntax.left, context);
  const correlation = syntax.lateral
    ? new Correlation(left.columns, (name) => findName(name, { context, columns: left.columns }))
    : undefined;
  const right = analyseRelation(syntax.right, correlation ? { ...context, correlation } : context);
  const parameters = correlation?.usedBy(right.plan);
  if (parameters && !['inner', 'cross', 'left'].includes(type))
    throw analysisError(
      position,
      reason('INVALID_LATERAL_JOIN_TYPE', 'A LATERAL join must be inner, cross or left.'),
    );
  const keepsRight = type !== 'semi' && type !== 'anti';

  if (!criteria || 'on' in criteria) {
    const both = [...left.columns, ...right.columns];
    const condition =
      criteria &&
      forbid(resolveCondition(criteria.on, { context, columns: both }, 'ON'), ROW_BY_ROW, criteria.on, 'ON');
    if (condition && !isDeterministic(condition)) {
      throw analysisError(
        position,
        reason(
          'INVALID_NON_DETERMINISTIC_EXPRESSIONS',
          'A join condition cannot use rand() or its like. Compute the value in a subquery first.',
        ),
      );
    }
    return {
      plan: { ...join(type, left.plan, right.plan, conjuncts(condition)), parameters },
      columns: keepsRight ? both : left.columns,
    };
  }

  const names = criteria.using === 'natural' ? commonNames(left, right) : criteria.using;
  const [leftKeys, rightKeys] = [
    usingColumns(left, names, 'left', position),
    usingColumns(right, names, 'right', position),
  ];
  const pairs = leftKeys.map((key, i) => [key.expr, rightKeys[i].expr]);
  const plan = {
    ...join(
      type,
      left.plan,
      right.plan,
      pairs.map((pair) => at(position, () => callIn(context.env, '=', padCompared('=', pair)))),
    ),
    parameters,
  };
  const merged =
    type === 'full'
      ? pairs.map((pair, i) => named(leftKeys[i].name, callIn(context.env, 'coalesce', pair)))
      : [];
  const keys: ScopeColumn[] =
    type === 'full'
      ? merged.map(({ attribute }) => ({ name: attribute.name, expr: attribute }))
      : type === 'right'
        ? rightKeys
        : leftKeys;
  const rest = [...left.columns, ...(keepsRight ? right.columns : [])]
    .filter((column) => !keys.includes(column))
    .map((column) =>
      leftKeys.includes(column) || rightKeys.includes(column) ? { ...column, hidden: true } : column,
    );
  return { plan: extend(plan, merged), columns: [...keys, ...rest] };
}

function commonNames(left: Scoped, right: Scoped): string[] {
  const shared = left.columns.filter(
    ({ name, hidden }) =>
      !hidden && right.columns.some((other) => !other.hidden && sameName(other.name, name)),
  );
  return [...new Set(shared.map((column) => column.name.toLowerCase()))];
}

function usingColumns(
  { columns }: Scoped,
  names: readonly string[],
  side: string,
  position: Position,
): ScopeColumn[] {
  return names.map((name) => {
    // Of two columns with one name, Spark takes the first.
    const found = columns.find((column) => !column.hidden && sameName(column.name, name));
    if (found) return found;
    throw analysisError(
      position,
      reason(
        'UNRESOLVED_USING_COLUMN_FOR_JOIN',
        'The {side} side of the join has no column `{name}`.{suggestion}',
        {
          side,
          name,
          suggestion: didYouMean(
            name,
            columns.map((column) => column.name),
          ),
        },
      ),
    );
  });
}
