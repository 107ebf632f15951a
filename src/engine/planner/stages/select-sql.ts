// The pieces of SELECT statements that every operator uses.
import { BOOLEAN, type DataType } from '../../core/types';
import { sqlName } from '../../sql/plan/build';
import type { Attribute } from '../../contract/plan/expression';
import { aliased } from './expression-sql';

/** Puts an operator's statement around that of its input. */
export type Wrap = (input: string) => string;

/** SQL has no relation without columns, so where a plan has none a constant stands in. */
export function selectList(columns: readonly string[]): string {
  return `SELECT ${columns.length > 0 ? columns.join(', ') : 'TRUE AS nothing'}`;
}

export function typesOf(columns: readonly { readonly type: DataType }[]): DataType[] {
  return columns.length > 0 ? columns.map((column) => column.type) : [BOOLEAN];
}

export function nested(sql: string): string {
  return `(\n${sql}\n)`;
}

export function selectFrom(columns: readonly string[], from: string, ...clauses: string[]): string {
  return [`${selectList(columns)} FROM ${nested(from)}`, ...clauses.filter(Boolean)].join(' ');
}

export function namesOf(attributes: readonly Attribute[]): string[] {
  return attributes.map(sqlName);
}

/** Reads an input relation, whose columns go by position. */
export function readRelation(
  relation: string,
  output: readonly Attribute[],
  columns?: readonly number[],
): string {
  return `${selectList(output.map((attribute, i) => aliased(`c${columns?.[i] ?? i}`, attribute)))} FROM ${relation}`;
}

export function unionAll(statements: readonly string[]): string {
  return statements.length === 1 ? statements[0] : statements.map(nested).join(' UNION ALL ');
}
