// The FROM clause.
import * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import { reason } from '../../core/reason';
import type { Call, JoinType, Relation, SampleSize } from '../../contract/ast';
import { readBoolean, readExpression, readSelectItem } from './expressions';
import { NEEDS_CONSTANT } from './identifier-clause';
import { readArgument } from './primaries';
import { readQuery } from './queries';
import { invalid, nameOf, namesOf, sourceOf, startOf, sure, unsupported } from './tree';

export function readFrom(node: G.FromClauseContext): Relation {
  const [first, ...others] = node.relation();
  // As in Spark, `a, b JOIN c ON ...` joins a and b first, so the condition may name a.
  const joined = others.reduce((left, relation) => {
    const right = readPrimary(sure(relation.relationPrimary()));
    const lateral = relation.KW_LATERAL() !== null;
    return withExtensions(
      { position: right.position, kind: 'join', type: 'inner', left, right, lateral },
      relation,
    );
  }, readRelation(first));
  return withExtensions(sure(readLateralViews(joined, node.lateralView())), node);
}

export function readLateralViews(
  from: Relation | undefined,
  views: readonly G.LateralViewContext[],
): Relation | undefined {
  return views.reduce((child, view): Relation => {
    const args = view.expression().map(readExpression);
    const call: Call = {
      ...sourceOf(view.viewName()),
      kind: 'call',
      name: nameOf(view.viewName()).toLowerCase(),
      args,
    };
    const alias = view.tableAlias();
    let name = alias._alias && nameOf(alias._alias);
    let columns = [...namesOf(alias.identifierList()), ...view.identifier().map(nameOf)];
    // `explode(x) AS item` names the column, though the grammar reads it as the table's name.
    if (name && alias.KW_AS() && columns.length === 0) [name, columns] = [undefined, [name]];
    return {
      position: call.position,
      kind: 'lateral-view',
      child,
      call,
      outer: view.KW_OUTER() !== null,
      name,
      columns,
    };
  }, from);
}

function readRelation(node: G.RelationContext): Relation {
  return withExtensions(readPrimary(sure(node.relationPrimary())), node);
}

function withExtensions(first: Relation, node: G.RelationContext | G.FromClauseContext): Relation {
  return (node.children ?? []).reduce((left: Relation, child) => {
    if (child instanceof G.UnPivotClauseContext) return readUnpivot(left, child);
    if (child instanceof G.PivotClauseContext) return readPivot(left, child);
    return child instanceof G.JoinRelationContext ? readJoin(left, child) : left;
  }, first);
}

function readJoin(left: Relation, node: G.JoinRelationContext): Relation {
  const words = node.joinType()?.getText().toLowerCase() ?? '';
  const types: JoinType[] = ['semi', 'anti', 'cross', 'left', 'right', 'full'];
  const type = types.find((name) => words.includes(name)) ?? 'inner';
  const [on, using] = [node.joinCriteria()?.booleanExpression(), node.joinCriteria()?.identifierList()];
  const natural = node.KW_NATURAL() ? ({ using: 'natural' } as const) : undefined;
  return {
    position: startOf(node),
    written: sourceOf(node),
    kind: 'join',
    type,
    left,
    right: readPrimary(node.relationPrimary()),
    lateral: node.KW_LATERAL() !== null,
    criteria: on ? { on: readBoolean(on) } : using ? { using: namesOf(using) } : natural,
  };
}

function readPivot(child: Relation, node: G.PivotClauseContext): Relation {
  const names = node
    .pivotColumn()
    .identifier()
    .map((name) => ({
      expression: { ...sourceOf(name), kind: 'name', parts: [nameOf(name)] } as const,
      aliases: [],
    }));
  return {
    position: startOf(node),
    kind: 'pivot',
    child,
    aggregates: node.namedExpressionSeq().namedExpression().map(readSelectItem),
    column:
      names.length === 1
        ? names[0].expression
        : { ...sourceOf(node.pivotColumn()), kind: 'row', items: names },
    values: node.pivotValue().map((value) => ({
      expression: readExpression(value.expression()),
      aliases: namesOf(value.identifier()),
    })),
  };
}

function readUnpivot(child: Relation, node: G.UnPivotClauseContext): Relation {
  const clause = sure(node.unPivotSingleValueColumnClause() ?? node.unPivotMultiValueColumnClause());
  const entries =
    clause instanceof G.UnPivotSingleValueColumnClauseContext
      ? clause.unPivotColumnAndAlias()
      : clause.unPivotColumnSet();
  const names = clause.identifier().map(nameOf);
  const position = startOf(node);
  const unpivot: Relation = {
    position,
    kind: 'unpivot',
    child,
    includeNulls: node.KW_INCLUDE() !== null,
    labelName: names[names.length - 1],
    valueNames: names.slice(0, -1),
    sets: entries.map((entry) => ({
      members: [entry.multipartIdentifier()]
        .flat()
        .map((name) => ({ ...sourceOf(name), kind: 'name', parts: namesOf(name) })),
      label: namesOf(entry.identifier()).at(0),
    })),
  };
  const alias = node.identifier();
  return alias ? { position, kind: 'alias', child: unpivot, name: nameOf(alias), columns: [] } : unpivot;
}

function readPrimary(node: G.RelationPrimaryContext): Relation {
  const relation = readSource(node);
  return relation.kind === 'join' ? relation : { ...relation, written: sourceOf(node) };
}

function readSource(node: G.RelationPrimaryContext): Relation {
  const position = startOf(node);
  if (node instanceof G.InlineTableSourceContext) {
    return withAlias(
      { position, kind: 'values', rows: node.inlineTable().expression().map(readExpression) },
      node.tableAlias(),
    );
  }
  if (node instanceof G.FunctionTableSourceContext) {
    const atom = node.functionTable().atomFunctionTable();
    if (/^identifier$/i.test(atom.functionName().getText())) throw unsupported(atom, NEEDS_CONSTANT);
    const args = atom.functionTableArgument().map((argument) => {
      const plain = argument.functionArgument();
      if (!plain) throw unsupported(argument, 'A TABLE argument');
      return readArgument(plain);
    });
    const call: Call = {
      ...sourceOf(atom),
      kind: 'call',
      name: nameOf(atom.functionName()).toLowerCase(),
      args,
    };
    return withAlias({ position, kind: 'function', call }, node.functionTable().tableAlias());
  }
  if (node instanceof G.SubQueryTableSourceContext) {
    const query = readQuery(node.atomSubQueryTableSource().query());
    return withAlias(withSample({ position, kind: 'query', query }, node.sample()), node.tableAlias());
  }
  if (node instanceof G.JoinTableSourceContext) {
    return withAlias(withSample(readRelation(node.relation()), node.sample()), node.tableAlias());
  }
  const table = node as G.TableSourceContext;
  if (table.temporalClause()) throw unsupported(table, 'Time travel (AS OF)');
  return withAlias(
    withSample({ position, kind: 'table', name: namesOf(table.tableName()) }, table.sample()),
    table.tableAlias(),
  );
}

export function withAlias(child: Relation, node: G.TableAliasContext): Relation {
  if (!node._alias) return child;
  return {
    position: startOf(node),
    kind: 'alias',
    child,
    name: nameOf(node._alias),
    columns: namesOf(node.identifierList()),
  };
}

function withSample(child: Relation, node: G.SampleContext | null): Relation {
  if (!node) return child;
  const method = node.sampleMethod();
  if (!method)
    throw invalid(node, reason('INVALID_SAMPLE', 'TABLESAMPLE needs a size, such as (10 PERCENT).'));
  const seed = node._seed?.text ? BigInt(node._seed.text) : undefined;
  return { position: startOf(node), kind: 'sample', child, size: readSampleSize(method), seed };
}

function readSampleSize(node: G.SampleMethodContext): SampleSize {
  if (node.KW_ROWS()) return { rows: readExpression(sure(node.expression())) };
  if (node._bytes || node.KW_ON())
    throw unsupported(node, 'TABLESAMPLE by bytes or ON a column, which Spark refuses too,');
  const fraction = node._percentage
    ? Number(node._percentage.text) / 100
    : Number(node._numerator?.text) / Number(node._denominator?.text);
  if (node.MINUS() || !(fraction <= 1))
    throw invalid(node, reason('INVALID_SAMPLE', 'A sample must be between 0 and 100 percent.'));
  return { fraction };
}
