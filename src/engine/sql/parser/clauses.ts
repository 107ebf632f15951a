// The parts that several statements share.
import type { ParserRuleContext } from 'antlr4ng';
import type * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import type { TableName } from '../../contract/ast';
import type { PartitionSpec } from '../../contract/catalog-statements';
import { readConstant, readString } from './literals';
import { nameOf, namesOf, sourceOf, startOf } from './tree';

export function tableName(node: ParserRuleContext): TableName {
  return { position: startOf(node), parts: namesOf(node) };
}

export function readPartitionSpec(node: G.PartitionSpecContext | null): PartitionSpec {
  return (node?.partitionVal() ?? []).map((entry) => {
    const constant = entry.constant();
    return {
      column: nameOf(entry.identifier()),
      value: constant ? { ...sourceOf(constant), ...readConstant(constant) } : undefined,
    };
  });
}

export function propertyText(node: G.PropertyKeyContext | G.PropertyValueContext | null): string {
  const quoted = node?.stringLit();
  return quoted ? readString(quoted) : (node?.getText() ?? '');
}

export function readProperties(...lists: (G.PropertyListContext | null)[]): Record<string, string> {
  const properties = lists.flatMap((list) => list?.property() ?? []);
  return Object.fromEntries(
    properties.map((property) => [
      propertyText(property.propertyKey()),
      propertyText(property.propertyValue()),
    ]),
  );
}
