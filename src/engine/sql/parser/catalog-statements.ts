// The statements on databases, and ALTER TABLE with its kin.
import type { Token } from 'antlr4ng';
import { SparkSqlLexer as Lexer } from 'dt-sql-parser/dist/lib/spark/SparkSqlLexer.js';
import * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import type { Statement } from '../../contract/ast';
import type { DatabaseStatement, TableChange } from '../../contract/catalog-statements';
import { readPartitionSpec, readProperties, tableName } from './clauses';
import { readColumn } from './data-types';
import { readString } from './literals';
import { standIn } from './pipe-tokens';
import { nameOf, namesOf, sure, unsupported } from './tree';

/** The grammar knows only DESCRIBE DATABASE, and only ADD COLUMNS with brackets. */
export function withKnownSpellings(tokens: Token[]): Token[] {
  const [verb, noun] = tokens;
  const describes = verb.type === Lexer.KW_DESC || verb.type === Lexer.KW_DESCRIBE;
  if (
    describes &&
    tokens.length > 3 &&
    /^(schema|namespace)$/i.test(noun.text ?? '') &&
    tokens[2].type !== Lexer.DOT
  )
    return tokens.with(1, standIn(noun, Lexer.KW_DATABASE));
  const at = tokens.findIndex(
    (token, i) => tokens[i - 1]?.type === Lexer.KW_ADD && /^columns?$/i.test(token.text ?? ''),
  );
  if (verb.type !== Lexer.KW_ALTER || at < 0) return tokens;
  const [list, end] = [tokens.slice(at + 1, -1), tokens[tokens.length - 1]];
  const bracketed =
    list[0]?.type === Lexer.LEFT_PAREN
      ? list
      : [standIn(tokens[at], Lexer.LEFT_PAREN), ...list, standIn(end, Lexer.RIGHT_PAREN)];
  return [...tokens.slice(0, at), standIn(tokens[at], Lexer.KW_COLUMNS), ...bracketed, end];
}

export function readDatabaseStatement(node: G.StatementContext): DatabaseStatement | undefined {
  if (node instanceof G.UseNamespaceContext) return { kind: 'use', name: tableName(node.namespaceName()) };
  if (node instanceof G.CreateNamespaceContext)
    return {
      kind: 'create-database',
      name: tableName(node.namespaceNameCreate()),
      ifNotExists: node.ifNotExists() !== null,
      comment: node._comment ? readString(node._comment) : '',
      properties: readProperties(...node.propertyList()),
      hasLocation: node.KW_LOCATION().length > 0,
    };
  if (node instanceof G.DropNamespaceContext)
    return {
      kind: 'drop-database',
      name: tableName(node.namespaceName()),
      ifExists: node.ifExists() !== null,
      cascade: node.KW_CASCADE() !== null,
    };
  if (node instanceof G.DescribeNamespaceContext)
    return {
      kind: 'describe-database',
      name: tableName(node.namespaceName()),
      extended: node.KW_EXTENDED() !== null,
    };
  return undefined;
}

export function readAlteration(node: G.StatementContext): Statement | undefined {
  if (node instanceof G.RefreshTableContext) return { kind: 'refresh', name: tableName(node.tableName()) };
  if (node instanceof G.RefreshResourceContext) return { kind: 'refresh' };
  const change = readChange(node);
  if (!change) return undefined;
  const name = node.getRuleContext(0, G.TableNameContext) ?? sure(node.getRuleContext(0, G.ViewNameContext));
  return { kind: 'alter', name: tableName(name), change };
}

function readChange(node: G.StatementContext): TableChange | undefined {
  if (node instanceof G.AlterTableAddColumnsContext) {
    const columns = node.qualifiedColTypeWithPositionSeqForAdd().qualifiedColTypeWithPositionForAdd();
    return {
      kind: 'add-columns',
      columns: columns.map((column) => {
        const option = column.colDefinitionDescriptorWithPosition().find((one) => !one.KW_COMMENT());
        if (option) throw unsupported(option, 'Adding a column with DEFAULT, NOT NULL, FIRST or AFTER');
        return readColumn(columnName(column.columnNameCreate()), column.dataType());
      }),
    };
  }
  if (node instanceof G.RenameTableContext)
    return {
      kind: 'rename',
      what: node.KW_VIEW() ? 'view' : 'table',
      to: tableName(node.multipartIdentifier()),
    };
  if (node instanceof G.RenameTableColumnContext)
    return {
      kind: 'rename-column',
      from: columnName(node.columnName()),
      to: nameOf(node.columnNameCreate()),
    };
  if (node instanceof G.AddTablePartitionContext) {
    const partitions = node.partitionSpecLocation().map((partition) => {
      if (partition.KW_LOCATION())
        throw unsupported(partition, 'A partition with a LOCATION (use LOAD DATA)');
      return readPartitionSpec(partition.partitionSpec());
    });
    return { kind: 'add-partitions', partitions, lenient: node.ifNotExists() !== null };
  }
  if (node instanceof G.DropTablePartitionsContext) {
    const partitions = node.partitionSpec().map(readPartitionSpec);
    return { kind: 'drop-partitions', partitions, lenient: node.ifExists() !== null };
  }
  if (node instanceof G.RepairTableContext || node instanceof G.RecoverPartitionsContext)
    return { kind: 'recover-partitions' };
  if (node instanceof G.SetTablePropertiesContext)
    return { kind: 'properties', properties: readProperties(node.propertyList()) };
  if (node instanceof G.UnsetTablePropertiesContext) {
    const keys = Object.keys(readProperties(node.propertyList()));
    return { kind: 'properties', properties: Object.fromEntries(keys.map((key) => [key, undefined])) };
  }
  return undefined;
}

function columnName(node: G.ColumnNameContext | G.ColumnNameCreateContext): string {
  const [name, ...fields] = namesOf(node);
  if (fields.length > 0) throw unsupported(node, "Changing a struct's fields");
  return name;
}
