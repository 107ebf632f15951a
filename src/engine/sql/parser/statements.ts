import * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import type { BucketSpec } from '../../contract/catalog';
import { reason } from '../../core/reason';
import {
  GLOBAL_TEMP,
  type CreateTable,
  type CreateView,
  type ExplainMode,
  type Insert,
  type Query,
  type Statement,
} from '../../contract/ast';
import { readAlteration, readDatabaseStatement } from './catalog-statements';
import { propertyText, readPartitionSpec, readProperties, tableName } from './clauses';
import { readColumn } from './data-types';
import { readString } from './literals';
import { readCtes, readFromFirst, readQuery } from './queries';
import { readRowFormat } from './row-format';
import { invalid, nameOf, namesOf, sure, textOf, tokensOf, unsupported } from './tree';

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
    if (dml instanceof G.InsertFromQueryContext)
      return readInsert(dml.insertInto(), readQuery(dml.query()), node.ctes());
    if (dml instanceof G.MultipleInsertContext) return readMultiInsert(dml, node.ctes());
  }
  if (node instanceof G.CreateTableLikeContext) {
    if (
      node.KW_LOCATION().length +
        node.rowFormat().length +
        node.createFileFormat().length +
        node.propertyList().length >
      0
    )
      throw unsupported(node, 'CREATE TABLE LIKE with a LOCATION, a format or properties');
    return {
      kind: 'create-table-like',
      name: tableName(node.tableNameCreate()),
      ifExists: node.ifNotExists() ? 'ignore' : 'error',
      source: tableName(node.tableName()),
    };
  }
  if (node instanceof G.LoadDataContext) {
    return {
      kind: 'load',
      name: tableName(node.tableName()),
      path: readString(node.stringLit()),
      overwrite: node.KW_OVERWRITE() !== null,
      partition: readPartitionSpec(node.partitionSpec()),
    };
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
  if (node instanceof G.TruncateTableContext) {
    return {
      kind: 'truncate',
      name: tableName(node.tableName()),
      partition: readPartitionSpec(node.partitionSpec()),
    };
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
  const other = readInspection(node) ?? readDatabaseStatement(node) ?? readAlteration(node);
  if (other) return other;
  const words = tokensOf(node)
    .slice(0, 2)
    .map((token) => token.text?.toUpperCase());
  throw unsupported(node, `This form of ${words.join(' ')}`);
}

function readInspection(node: G.StatementContext): Statement | undefined {
  const like = (pattern?: G.StringLitContext): string | undefined => pattern && readString(pattern);
  if (node instanceof G.ShowTablesContext || node instanceof G.ShowViewsContext) {
    const [what, database] = [
      node instanceof G.ShowTablesContext ? 'tables' : 'views',
      node.namespaceName(),
    ] as const;
    return {
      kind: 'show',
      what,
      like: like(node._pattern),
      database: database ? tableName(database) : undefined,
    };
  }
  if (node instanceof G.ShowNamespacesContext)
    return { kind: 'show', what: 'databases', like: like(node._pattern) };
  if (node instanceof G.ShowFunctionsContext) {
    const scope = node.getChild(1)?.getText().toLowerCase();
    const what = scope === 'user' || scope === 'system' ? (`${scope}-functions` as const) : 'functions';
    return { kind: 'show', what, like: like(node._pattern) ?? node._legacy?.getText() };
  }
  if (node instanceof G.ShowColumnsContext) {
    const { position, parts } = tableName(node.tableName());
    const database = parts.length === 1 ? namesOf(node.namespaceName()) : [];
    return { kind: 'show-of', what: 'columns', name: { position, parts: [...database, ...parts] } };
  }
  if (node instanceof G.ShowTblPropertiesContext && !node.propertyKey())
    return { kind: 'show-of', what: 'properties', name: tableName(node.tableName()) };
  if (node instanceof G.ShowCreateTableContext)
    return { kind: 'show-of', what: 'create', name: tableName(node.tableName()) };
  if (node instanceof G.ShowPartitionsContext) {
    const partition = readPartitionSpec(node.partitionSpec());
    return { kind: 'show-of', what: 'partitions', name: tableName(node.tableName()), partition };
  }
  if (node instanceof G.DescribeQueryContext)
    return { kind: 'describe-query', query: readQuery(node.query()) };
  if (node instanceof G.DescribeRelationContext && !node.partitionSpec()) {
    const [column] = namesOf(node.describeColName());
    return { kind: 'describe', name: tableName(node.tableName()), extended: Boolean(node._option), column };
  }
  return undefined;
}

function readCreateView(node: G.CreateViewContext): CreateView {
  const { position, parts } = tableName(node.viewNameCreate());
  return {
    kind: 'create-view',
    name: { position, parts: node.KW_GLOBAL() ? [GLOBAL_TEMP, ...parts] : parts },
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
  const rowFormat = readRowFormat(clauses, node.tableProvider());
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
    rowFormat,
    properties: readProperties(...clauses.propertyList()),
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

function readInsert(into: G.InsertIntoContext, query: Query, ctes: G.CtesContext | null): Insert {
  if (into.KW_DIRECTORY() || into.KW_REPLACE() || into.ifNotExists())
    throw unsupported(into, 'This form of INSERT');
  return {
    kind: 'insert',
    name: tableName(sure(into.tableName())),
    overwrite: into.KW_OVERWRITE() !== null,
    partition: readPartitionSpec(into.partitionSpec()),
    columns: into.KW_NAME() ? 'by-name' : namesOf(into.columnNameSeq()),
    query: { ...query, ctes: [...readCtes(ctes), ...query.ctes] },
  };
}

function readMultiInsert(node: G.MultipleInsertContext, ctes: G.CtesContext | null): Statement {
  const bodies = node.fromStatementBody();
  if (bodies.length < node.insertInto().length)
    throw invalid(node, reason('PARSE_SYNTAX_ERROR', 'Each INSERT after FROM needs a SELECT.'));
  const inserts = node
    .insertInto()
    .map((into, i) => readInsert(into, readFromFirst(node.fromClause(), bodies[i]), ctes));
  return inserts.length === 1 ? inserts[0] : { kind: 'multi-insert', inserts };
}
