import type { Token } from 'antlr4ng';
import type * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import { reason } from '../../core/reason';
import type {
  Cte,
  Organization,
  Query,
  QueryBody,
  Relation,
  Select,
  SetOperation,
  WindowSpec,
} from '../../contract/ast';
import { readBoolean, readExpression, readSelectItem, readSortItems } from './expressions';
import { readGroupBy } from './grouping';
import { readHints } from './hints';
import { pipelines } from './pipe-tokens';
import { readPipeline } from './pipes';
import { readWindowSpec } from './primaries';
import { maxLevels, recursiveWiths } from './recursion-tokens';
import { readFrom, readLateralViews, withAlias } from './relations';
import { positionOf } from './tokens';
import { invalid, nameOf, namesOf, sourceOf, sure, startOf, unsupported } from './tree';

export const NO_ORGANIZATION: Organization = {
  orderBy: [],
  sortBy: [],
  distributeBy: [],
  windows: new Map(),
};

export function readQuery(query: G.QueryContext): Query {
  const node = query as G.QueryStatementContext;
  return {
    position: startOf(node),
    ctes: readCtes(node.ctes()),
    body: readTerm(node.queryTerm()),
    organization: readOrganization(node.queryOrganization()),
  };
}

export function readCtes(node: G.CtesContext | null): Cte[] {
  const recursive = node !== null && recursiveWiths.has(sure(node.start));
  return (node?.namedQuery() ?? []).map((cte) => {
    const maxLevel = maxLevels.get(sure((cte.KW_AS() ?? cte.LEFT_PAREN()).symbol));
    if (maxLevel !== undefined && !recursive)
      throw invalid(cte, reason('INVALID_RECURSIVE_CTE', 'MAX RECURSION LEVEL needs WITH RECURSIVE.'));
    return {
      position: startOf(cte),
      name: nameOf(cte.errorCapturingIdentifier()),
      columns: namesOf(cte.identifierList()),
      query: readQuery(cte.query()),
      ...(recursive && { recursive: { maxLevel } }),
    };
  });
}

function readOrganization(node: G.QueryOrganizationContext): Organization {
  const sorts = node.orderOrSortByClause().map(readSortItems);
  const keys = node.clusterOrDistributeBy().flatMap((clause) => clause.expression().map(readExpression));
  const clauses = sorts.length + node.clusterOrDistributeBy().length;
  if ((node.KW_ORDER() || node.KW_CLUSTER()) && clauses > 1) {
    throw invalid(
      node,
      reason(
        'CONFLICTING_CLAUSES',
        'ORDER BY and CLUSTER BY cannot be combined with SORT BY, DISTRIBUTE BY or each other.',
      ),
    );
  }
  const [limit, offset] = [node.limitClause()?.expression(), node.expression()];
  const clustered = keys.map((expression) => ({ expression, descending: false, nullsFirst: true }));
  return {
    orderBy: node.KW_ORDER() ? sorts[0] : [],
    sortBy: node.KW_SORT() ? sorts[0] : node.KW_CLUSTER() ? clustered : [],
    distributeBy: keys,
    windows: readWindows(node.windowClause()),
    limit: limit ? readExpression(limit) : undefined,
    offset: offset ? readExpression(offset) : undefined,
  };
}

function readWindows(node: G.WindowClauseContext | null): Map<string, WindowSpec> {
  const names = (node?.errorCapturingIdentifier() ?? []).map((name) => nameOf(name).toLowerCase());
  if (node && new Set(names).size < names.length)
    throw invalid(node, reason('DUPLICATE_WINDOW_NAME', 'Two windows have the same name.'));
  return new Map(node?.windowSpec().map((spec, i) => [names[i], readWindowSpec(spec)]));
}

type Operator = Omit<SetOperation, 'inputs'>;

/** The grammar gives set operators one precedence, so the run is flattened and INTERSECT bound first here. */
function readTerm(node: G.QueryTermContext): QueryBody {
  const terms: QueryBody[] = [];
  const operators: Operator[] = [];
  const pending: (G.QueryTermContext | Operator)[] = [node];
  let pipe: Token | undefined;
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ('kind' in next) operators.push(next);
    else if (next._operator && pipelines.has(next._operator)) {
      // Nothing follows it, since it stands for all the rest of the query.
      pipe = next._operator;
      pending.push(sure(next._left));
    } else if (next._operator) {
      const kind = next.KW_UNION() ? 'union' : next.KW_INTERSECT() ? 'intersect' : 'except';
      const all = Boolean(next.setQuantifier()?.KW_ALL());
      pending.push(sure(next._right), { kind, all, position: positionOf(next._operator) }, sure(next._left));
    } else {
      const term = readPrimary(sure(next.queryPrimary()));
      const tight = operators.at(-1)?.kind === 'intersect';
      terms.push(tight ? { ...sure(operators.pop()), inputs: [sure(terms.pop()), term] } : term);
    }
  }
  const body = terms.reduce((left, right, i) => {
    const operator = operators[i - 1];
    const continues = left.kind === 'union' && operator.kind === 'union' && left.all === operator.all;
    return { ...operator, inputs: continues ? [...left.inputs, right] : [left, right] };
  });
  return pipe ? readPipeline(body, pipe, sure(pipelines.get(pipe))) : body;
}

function readPrimary(node: G.QueryPrimaryContext): QueryBody {
  const [specification, query, table, from] = [
    node.querySpecification(),
    node.query(),
    node.tableName(),
    node.fromClause(),
  ];
  const position = startOf(node);
  if (specification) return readSelect(specification, specification.fromClause());
  if (query) return { kind: 'nested', query: readQuery(query) };
  if (table) return selectAll({ position, kind: 'table', name: namesOf(table) });
  if (from) {
    const [body, ...others] = node.fromStatementBody();
    if (others.length > 0) throw unsupported(others[0], 'More than one SELECT after one FROM');
    return body ? { kind: 'nested', query: readFromFirst(from, body) } : selectAll(readFrom(from));
  }
  const rows = node.expression().map(readExpression);
  return selectAll(withAlias({ position, kind: 'values', rows }, sure(node.tableAlias())));
}

/** `FROM t SELECT ...` */
export function readFromFirst(from: G.FromClauseContext, body: G.FromStatementBodyContext): Query {
  const organization = readOrganization(body.queryOrganization());
  return { position: startOf(from), ctes: [], body: readSelect(body, from), organization };
}

export function selectAll(from: Relation): Select {
  const expression = { position: from.position, text: '*', kind: 'star', qualifier: [], except: [] } as const;
  return {
    kind: 'select',
    hints: [],
    distinct: false,
    items: [{ expression, aliases: [] }],
    from,
    windows: new Map(),
  };
}

function readSelect(
  node: G.QuerySpecificationContext | G.FromStatementBodyContext,
  from: G.FromClauseContext | null,
): Select {
  const select = node.selectClause();
  if (!select) throw unsupported(node, 'TRANSFORM with a script');
  const [where, groupBy, having] = [node.whereClause(), node.aggregationClause(), node.havingClause()];
  return {
    kind: 'select',
    hints: readHints(sure(select.start)),
    distinct: Boolean(select.setQuantifier()?.KW_DISTINCT()),
    items: select.selectList().namedExpressionSeq().namedExpression().map(readSelectItem),
    from: readLateralViews(from ? readFrom(from) : undefined, node.lateralView()),
    where: where ? readBoolean(where.booleanExpression()) : undefined,
    groupBy: groupBy ? readGroupBy(groupBy) : undefined,
    having: having ? readBoolean(having.booleanExpression()) : undefined,
    windows: readWindows(node.windowClause()),
    written: from ? { select: sourceOf(select), from: sourceOf(from) } : undefined,
  };
}
