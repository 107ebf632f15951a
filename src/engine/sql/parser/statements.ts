import type { ParserRuleContext } from 'antlr4ng';
import * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import type { BucketSpec } from '../../contract/catalog';
import type { CreateTable, CreateView, ExplainMode, Insert, Statement, TableName } from '../../contract/ast';
import { readColumn } from './data-types';
import { readConstant, readString } from './literals';
import { readCtes, readQuery } from './queries';
import { nameOf, namesOf, sourceOf, startOf, sure, textOf, tokensOf, unsupported } from './tree';

export function readStatement(node: G.StatementContext): Statement {
  if (node instanceof G.StatementDefaultContext) return { kind: 'query', query: readQuery(node.query()) };
  if (node instanceof G.ExplainStatementContext) {
    if (node.KW_LOGICAL()) throw unsupported(node, 'EXPLAIN LOGICAL (use EXPLAIN EXTENDED)');
    const mode =
      node.getChildCount() > 2 ? (node.getChild(1)?.getText().toLowerCase() as ExplainMode) : 'simple';
    return { kind: 'explain', mode, statement: readStatement(node.statement()) };
  }
  if (node instanceof G.CreateViewContext) return readCreateView(node);
  if (node instanceof G.CreateTableContext)
    return readCreateTable(node, node.ifNotExists() ? 'ignore' : 'error');
  if (node instanceof G.ReplaceTableContext) return readCreateTable(node, 'replace');
  if (node instanceof G.DmlStatementContext) {
    const dml = node.dmlStatementNoWith();
    if (dml instanceof G.InsertFromQueryContext) return readInsert(dml, node.ctes());
  }
  if (node instanceof G.DropTableContext) {
    return {
      kind: 'drop',
      what: 'table',
      name: tableName(node.tableName()),
      ifExists: node.ifExists() !== null,
    };
  }
  if (node instanceof G.DropViewContext) {
    return {
      kind: 'drop',
      what: 'view',
      name: tableName(node.viewName()),
      ifExists: node.ifExists() !== null,
    };
  }
  if (node instanceof G.TruncateTableContext && !node.partitionSpec()) {
    return { kind: 'truncate', name: tableName(node.tableName()) };
  }
  if (node instanceof G.CacheTableContext) {
    const query = node.query();
    return {
      kind: 'cache',
      name: tableName(node.tableName()),
      lazy: node.KW_LAZY() !== null,
      options: (node.propertyList()?.property() ?? []).map((property) => ({
        key: propertyText(property.propertyKey()),
        value: propertyText(property.propertyValue()),
      })),
      query: query ? readQuery(query) : undefined,
    };
  }
  if (node instanceof G.UnCacheTableContext) {
    return { kind: 'uncache', name: tableName(node.tableName()), ifExists: node.ifExists() !== null };
  }
  if (node instanceof G.ClearCacheContext) return { kind: 'clear-cache' };
  if (node instanceof G.AnalyzeContext && !node.partitionSpec()) {
    const columns = node.KW_ALL() ? 'all' : namesOf(node.columnNameSeq());
    return { kind: 'analyze', name: tableName(node.tableName()), scan: !node.KW_NOSCAN(), columns };
  }
  const inspection = readInspection(node);
  if (inspection) return inspection;
  const words = tokensOf(node)
    .slice(0, 2)
    .map((token) => token.text?.toUpperCase());
  throw unsupported(node, `This form of ${words.join(' ')}`);
}

function propertyText(node: G.PropertyKeyContext | G.PropertyValueContext | null): string {
  const quoted = node?.stringLit();
  return quoted ? readString(quoted) : (node?.getText() ?? '');
}

function readInspection(node: G.StatementContext): Statement | undefined {
  const like = (pattern?: G.StringLitContext): string | undefined => pattern && readString(pattern);
  if (node instanceof G.ShowTablesContext && !node.namespaceName())
    return { kind: 'show', what: 'tables', like: like(node._pattern) };
  if (node instanceof G.ShowViewsContext && !node.namespaceName())
    return { kind: 'show', what: 'views', like: like(node._pattern) };
  if (node instanceof G.ShowNamespacesContext)
    return { kind: 'show', what: 'databases', like: like(node._pattern) };
  if (node instanceof G.ShowFunctionsContext) {
    const scope = node.getChild(1)?.getText().toLowerCase();
    const what = scope === 'user' || scope === 'system' ? (`${scope}-functions` as const) : 'functions';
    return { kind: 'show', what, like: like(node._pattern) ?? node._legacy?.getText() };
  }
  if (node instanceof G.ShowColumnsContext)
    return { kind: 'show-of', what: 'columns', name: tableName(node.tableName()) };
  if (node instanceof G.ShowCreateTableContext)
    return { kind: 'show-of', what: 'create', name: tableName(node.tableName()) };
  if (node instanceof G.ShowPartitionsContext && !node.partitionSpec()) {
    return { kind: 'show-of', what: 'partitions', name: tableName(node.tableName()) };
  }
  if (node instanceof G.DescribeQueryContext)
    return { kind: 'describe-query', query: readQuery(node.query()) };
  if (node instanceof G.DescribeRelationContext && !node.partitionSpec()) {
    const [column] = namesOf(node.describeColName());
    return { kind: 'describe', name: tableName(node.tableName()), extended: Boolean(node._option), column };
  }
  return undefined;
}

function tableName(node: ParserRuleContext): TableName {
  return { position: startOf(node), parts: namesOf(node) };
}

function readCreateView(node: G.CreateViewContext): CreateView {
  if (node.KW_GLOBAL()) throw unsupported(node, 'A GLOBAL temporary view');
  return {
    kind: 'create-view',
    name: tableName(node.viewNameCreate()),
    temporary: node.KW_TEMPORARY() !== null,
    ifExists: node.KW_REPLACE() ? 'replace' : node.ifNotExists() ? 'ignore' : 'error',
    columns:
      node
        .identifierCommentList()
        ?.identifierComment()
        .map((column) => nameOf(column.columnNameCreate())) ?? [],
    query: readQuery(node.query()),
    queryText: textOf(node.query()),
  };
}

function readCreateTable(
  node: G.CreateTableContext | G.ReplaceTableContext,
  ifExists: CreateTable['ifExists'],
): CreateTable {
  const clauses = node.createTableClauses();
  if (clauses.KW_LOCATION().length > 0 || clauses.KW_OPTIONS().length > 0) {
    throw unsupported(
      clauses,
      'A table with a LOCATION or OPTIONS (SQL reads no files or URLs; import the file instead)',
    );
  }
  const columns = (node.createOrReplaceTableColTypeList()?.createOrReplaceTableColType() ?? []).map(
    (column) => {
      const computed = column.colDefinitionOption().find((option) => option.expression());
      if (computed) throw unsupported(computed, 'A DEFAULT or GENERATED column');
      return readColumn(nameOf(column.columnNameCreate()), column.dataType());
    },
  );
  const partitionBy = (clauses._partitioning?.partitionField() ?? []).map((field) => {
    const typed = field.columnType();
    if (field.transform()?._transformName) throw unsupported(field, 'Partitioning by an expression');
    if (!typed) return nameOf(field);
    columns.push(readColumn(nameOf(typed.errorCapturingIdentifier()), typed.dataType()));
    return nameOf(typed.errorCapturingIdentifier());
  });
  const query = node.query();
  const [buckets] = clauses.bucketSpec().map(readBuckets);
  const name = tableName(node.tableNameCreate());
  return {
    kind: 'create-table',
    name,
    ifExists,
    columns,
    partitionBy,
    buckets,
    query: query ? readQuery(query) : undefined,
  };
}

function readBuckets(node: G.BucketSpecContext): BucketSpec {
  const sortBy = (node.orderedIdentifierList()?.orderedIdentifier() ?? []).map((column) => {
    if (column.KW_DESC()) throw unsupported(column, 'Sorting buckets in descending order');
    return nameOf(column.errorCapturingIdentifier());
  });
  return { count: Number(node.INTEGER_VALUE().getText()), columns: namesOf(node.identifierList()), sortBy };
}

function readInsert(node: G.InsertFromQueryContext, ctes: G.CtesContext | null): Insert {
  const into = node.insertInto();
  if (into.KW_DIRECTORY() || into.KW_REPLACE() || into.ifNotExists())
    throw unsupported(into, 'This form of INSERT');
  const query = readQuery(node.query());
  const partition = (into.partitionSpec()?.partitionVal() ?? []).map((entry) => {
    const constant = entry.constant();
    return {
      column: nameOf(entry.identifier()),
      value: constant ? { ...sourceOf(constant), ...readConstant(constant) } : undefined,
    };
  });
  return {
    kind: 'insert',
    name: tableName(sure(into.tableName())),
    overwrite: into.KW_OVERWRITE() !== null,
    partition,
    columns: into.KW_NAME() ? 'by-name' : namesOf(into.columnNameSeq()),
    query: { ...query, ctes: [...readCtes(ctes), ...query.ctes] },
  };
}
