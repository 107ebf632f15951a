import type * as Ast from '../../contract/ast';
import { reason } from '../../core/reason';
import { NO_ORGANIZATION, selectAll } from '../parser/queries';
import type { Plan } from '../../contract/plan/nodes';
import { outputOf } from '../plan/plan-tree';
import { constantInteger } from './constants';
import {
  analysisError,
  MAX_RELATIONS,
  sameName,
  tooLarge,
  type Analysed,
  type Context,
  type Scoped,
  type StatementContext,
} from './context';
import { checkDepth } from './plan-depth';
import { NOWHERE } from '../../contract/frames';
import { analyseOver, analyseSelect } from './select';
import { combine, leftToRight } from './set-operations';

export function analyse(query: Ast.Query, statement: StatementContext): Analysed {
  const analysed = analyseQuery(query, rootContext(statement));
  // A DataFrame may have no columns, as the result of a command has none.
  if (analysed.names.length === 0 && query.position.line !== NOWHERE.line)
    throw analysisError(query.position, reason('EMPTY_SELECT_LIST', 'The SELECT list leaves no columns.'));
  checkDepth(analysed.plan, query.position);
  return analysed;
}

export function rootContext(statement: StatementContext): Context {
  return { ...statement, ctes: [], views: [], work: { expressions: 0, relations: 0 }, seeds: new Map() };
}

export function analyseQuery(query: Ast.Query, outside: Context): Analysed {
  if (++outside.work.relations > MAX_RELATIONS)
    throw tooLarge(query.position, MAX_RELATIONS, 'tables and subqueries');
  const context = query.ctes.reduce((earlier, cte, i) => {
    if (query.ctes.slice(0, i).some((other) => sameName(other.name, cte.name))) {
      throw analysisError(
        cte.position,
        reason('DUPLICATED_CTE_NAMES', 'Two CTEs are named `{name}`.', { name: cte.name }),
      );
    }
    return { ...earlier, ctes: [...earlier.ctes, { cte, context: earlier }] };
  }, outside);
  const { body, organization, position } = query;
  const { plan, names } =
    body.kind === 'select'
      ? analyseSelect(body, organization, context)
      : analyseOver(
          scoped(analyseBody(body, context)),
          selectAll({ position, kind: 'query', query }),
          organization,
          context,
        );
  return { plan: withLimit(plan, organization, context), names };
}

function analyseBody(body: Ast.QueryBody, context: Context): Analysed {
  if (body.kind === 'select') return analyseSelect(body, NO_ORGANIZATION, context);
  if (body.kind === 'nested') return analyseQuery(body.query, context);
  const operation = context.settings.get('spark.sql.legacy.setopsPrecedence.enabled')
    ? leftToRight(body)
    : body;
  return combine(
    operation,
    operation.inputs.map((input) => analyseBody(input, context)),
    context,
  );
}

export function scoped({ plan, names }: Analysed): Scoped {
  return { plan, columns: outputOf(plan).map((expr, i) => ({ name: names[i], expr })) };
}

export function withLimit(child: Plan, { limit, offset }: Ast.Organization, context: Context): Plan {
  if (!limit && !offset) return child;
  const count = limit && Number(constantInteger(limit, context, 'LIMIT', 0n));
  return {
    kind: 'limit',
    child,
    count,
    offset: offset ? Number(constantInteger(offset, context, 'OFFSET', 0n)) : 0,
  };
}
