// A script as statements with their syntax trees, and edits to their text at the trees' positions.
import { ShufflebookError } from '../core/errors';
import type { Expression, Query, Relation, Select, Source, Statement } from '../contract/ast';
import { parseStatement, splitStatements } from '../sql/parser';

export interface ScriptStatement {
  /** Without its semicolon. */
  readonly text: string;
  /** Absent if it does not parse. */
  readonly syntax?: Statement;
}

/** Replaces `at`, or only its start or its end, which inserts text there. */
export interface Edit {
  readonly at: Source;
  readonly part: 'start' | 'end' | 'all';
  readonly text: string;
}

export function readScript(script: string): ScriptStatement[] {
  return splitStatements(script).map(({ text }) => statementOf(text.trim()));
}

function statementOf(text: string): ScriptStatement {
  try {
    return { text, syntax: parseStatement(text) };
  } catch (error) {
    if (error instanceof ShufflebookError) return { text };
    throw error;
  }
}

/** Undefined if an edit's place is not where its position says, or if the result does not parse. */
export function edited(text: string, edits: readonly Edit[]): string | undefined {
  const spans = edits.map((edit) => {
    const start = offsetOf(edit.at, text);
    const end = start + edit.at.text.length;
    return {
      ...edit,
      found: start >= 0,
      from: edit.part === 'end' ? end : start,
      to: edit.part === 'start' ? start : end,
    };
  });
  let [result, done] = ['', 0];
  for (const { found, from, to, text: added } of spans.sort((a, b) => a.from - b.from)) {
    if (!found || from < done) return undefined;
    result += text.slice(done, from) + added;
    done = to;
  }
  result += text.slice(done);
  return statementOf(result).syntax && result;
}

/** -1 if the source is not there. */
export function offsetOf({ position: { line, column }, text }: Source, whole: string): number {
  const lines = whole.split('\n');
  const lineStart = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  // Columns count code points.
  const offset =
    lineStart +
    Array.from(lines.at(line - 1) ?? '')
      .slice(0, column - 1)
      .join('').length;
  return whole.startsWith(text, offset) ? offset : -1;
}

/** Every node of a syntax tree, the root first. `enters` can keep the search out of a node's parts. */
function nodesIn(value: unknown, enters: (node: object) => boolean = () => true): object[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  const parts: unknown[] = enters(value) ? Object.values(value) : [];
  return [value, ...parts.flatMap((part) => nodesIn(part, enters))];
}

function isQuery(node: object): node is Query {
  return 'organization' in node;
}

function ofKind<T extends object>(kind: string): (node: object) => node is T {
  return (node): node is T => 'kind' in node && node.kind === kind;
}

export function queriesIn(syntax: unknown): Query[] {
  return nodesIn(syntax).filter(isQuery);
}

export function selectsIn(syntax: unknown): Select[] {
  return nodesIn(syntax).filter(ofKind<Select>('select'));
}

export function tablesIn(syntax: unknown): (Relation & { kind: 'table' })[] {
  return nodesIn(syntax).filter(ofKind<Relation & { kind: 'table' }>('table'));
}

/** Those of its subqueries are left out. */
export function expressionsIn<K extends Expression['kind']>(
  syntax: unknown,
  kind: K,
): (Expression & { kind: K })[] {
  return nodesIn(syntax, (node) => !isQuery(node)).filter(ofKind<Expression & { kind: K }>(kind));
}

export function sameName(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && a.toLowerCase() === b?.toLowerCase();
}

/** Whether the expression is computed from just these columns, as far as its names tell. */
export function readsColumns(expression: Expression, columns: readonly string[]): boolean {
  const names = expressionsIn(expression, 'name');
  const isFor = (parts: readonly string[], column: string): boolean =>
    parts.some((part) => sameName(part, column));
  return (
    names.length > 0 &&
    queriesIn(expression).length === 0 &&
    names.every(({ parts }) => columns.some((column) => isFor(parts, column))) &&
    columns.every((column) => names.some(({ parts }) => isFor(parts, column)))
  );
}

/** Its text, fit to stand beside an operator. */
export function operand({ kind, text }: Expression): string {
  return kind === 'name' ? text : `(${text})`;
}

export function quoted(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** A name that the statement does not use. */
export function freshName(wanted: string, text: string): string {
  let name = wanted;
  for (let n = 2; text.toLowerCase().includes(name); n++) name = `${wanted}${n}`;
  return name;
}

/**
 * Keeps added columns out of a select's stars. `addedTo` gives those of a qualifier, or all for a bare star. Undefined
 * if a star is anywhere but in the list of items or in `count(*)`, as in `struct(*)`.
 */
export function hidingColumns(
  select: Select,
  addedTo: (qualifier: string | undefined) => readonly string[],
): Edit[] | undefined {
  const clauses = [select.items, select.where, select.groupBy, select.having];
  const counted = expressionsIn(clauses, 'call').flatMap(({ name, args, distinct }) =>
    name === 'count' && !distinct ? args.filter(({ text }) => text === '*') : [],
  );
  const edits: Edit[] = [];
  for (const star of expressionsIn(clauses, 'star')) {
    const added = counted.includes(star) ? [] : [...new Set(addedTo(star.qualifier.at(-1)))];
    if (added.length === 0) continue;
    if (star.except.length > 0 || !select.items.some(({ expression }) => expression === star))
      return undefined;
    edits.push({ at: star, part: 'end', text: ` EXCEPT (${added.join(', ')})` });
  }
  return edits;
}

export function broadcastHint({ select }: NonNullable<Select['written']>, name: string): Edit {
  const keyword = { ...select, text: select.text.slice(0, 'SELECT'.length) };
  return { at: keyword, part: 'end', text: ` /*+ BROADCAST(${name}) */` };
}
