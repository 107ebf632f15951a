// A condition as rows of column, operator and value, to and from its SQL.
import { t } from '#messages';
import { stringLiteral } from '../../../../modules/script/sql-text';
import { isNumericType } from '../../../common/format';
import { columnSql, type LogColumn } from './log-column';

type Kind = 'text' | 'number' | 'date' | 'timestamp' | 'boolean' | 'other';

export interface Operator {
  readonly label: string;
  readonly kinds: readonly Kind[];
  readonly takes: 'value' | 'list' | 'nothing';
  readonly sql: (column: string, value: string) => string;
}

export interface ConditionRow {
  readonly column: LogColumn;
  readonly operator: Operator;
  /** As typed. A list has commas between its values. */
  readonly value: string;
}

export interface ConditionRows {
  readonly join: 'AND' | 'OR';
  readonly rows: readonly ConditionRow[];
}

const ORDERED: readonly Kind[] = ['number', 'date', 'timestamp'];
const PLAIN: readonly Kind[] = [...ORDERED, 'text', 'boolean'];
const ALL: readonly Kind[] = [...PLAIN, 'other'];

function infix(label: string, sign: string, kinds: readonly Kind[]): Operator {
  return { label, kinds, takes: 'value', sql: (column, value) => `${column} ${sign} ${value}` };
}

function onText(label: string, sql: Operator['sql']): Operator {
  return { label, kinds: ['text'], takes: 'value', sql };
}

/** The negative ones keep the rows that have no value, as "is not" does in speech and `<>` does not. */
const OPERATORS: readonly Operator[] = [
  infix(t('is'), '=', PLAIN),
  infix(t('is not'), 'IS DISTINCT FROM', PLAIN),
  {
    label: t('is one of'),
    kinds: ['text', 'number'],
    takes: 'list',
    sql: (c, values) => `${c} IN (${values})`,
  },
  onText(t('contains'), (c, value) => `contains(lower(${c}), lower(${value}))`),
  onText(t('does not contain'), (c, value) => `NOT contains(lower(coalesce(${c}, '')), lower(${value}))`),
  onText(t('starts with'), (c, value) => `startswith(${c}, ${value})`),
  infix('>', '>', ORDERED),
  infix('≥', '>=', ORDERED),
  infix('<', '<', ORDERED),
  infix('≤', '<=', ORDERED),
  { label: t('is set'), kinds: ALL, takes: 'nothing', sql: (c) => `${c} IS NOT NULL` },
  { label: t('is not set'), kinds: ALL, takes: 'nothing', sql: (c) => `${c} IS NULL` },
];

const NUMBER = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const QUOTED = /'(?:[^'\\]|\\.)*'|`[^`]*`/.source;

function kindOf({ type }: LogColumn): Kind {
  if (isNumericType(type)) return 'number';
  if (/^(string|varchar|char)/i.test(type)) return 'text';
  return (['date', 'timestamp', 'boolean'] as const).find((kind) => kind === type.toLowerCase()) ?? 'other';
}

export function operatorsFor(column: LogColumn): Operator[] {
  return OPERATORS.filter(({ kinds }) => kinds.includes(kindOf(column)));
}

function valuesOf({ column, operator, value }: ConditionRow): string[] {
  if (operator.takes === 'nothing') return [];
  if (operator.takes === 'list') return value.split(',').flatMap((part) => part.trim() || []);
  return [kindOf(column) === 'text' ? value : value.trim()].filter(Boolean);
}

/** Says what the row's value should be, if it is not. */
export function problemOf(row: ConditionRow): string | undefined {
  const { name } = row.column;
  const forms: Partial<Record<Kind, [RegExp, string]>> = {
    number: [NUMBER, t('{name} needs a number.', { name })],
    boolean: [/^(true|false)$/i, t('{name} needs true or false.', { name })],
    date: [/^\d{4}-\d\d?-\d\d?$/, t('{name} needs a date such as 2024-02-05.', { name })],
    timestamp: [
      /^\d{4}-\d\d?-\d\d?([ T]\d.*)?$/,
      t('{name} needs a time such as 2024-02-05 13:00.', { name }),
    ],
  };
  const [form, words] = forms[kindOf(row.column)] ?? [];
  return form && !valuesOf(row).every((value) => form.test(value)) ? words : undefined;
}

/** A value that does not fit its column stays a string, so that the run fails and does not ignore the row. */
function literalOf(value: string, kind: Kind): string {
  if (kind === 'date' || kind === 'timestamp') return `${kind.toUpperCase()} ${stringLiteral(value)}`;
  const isBare = kind === 'number' ? NUMBER.test(value) : kind === 'boolean' && /^(true|false)$/i.test(value);
  return isBare ? value : stringLiteral(value);
}

/** Nothing, while the row has no value yet. */
function rowSql(row: ConditionRow): string | undefined {
  const literals = valuesOf(row).map((value) => literalOf(value, kindOf(row.column)));
  if (literals.length === 0 && row.operator.takes !== 'nothing') return undefined;
  return row.operator.sql(columnSql(row.column.name), literals.join(', '));
}

export function conditionSql({ join, rows }: ConditionRows): string {
  return rows.flatMap((row) => rowSql(row) ?? []).join(` ${join} `);
}

/** The rows that give exactly this SQL, if any do. */
export function readCondition(text: string, columns: readonly LogColumn[]): ConditionRows | undefined {
  const sql = text.trim();
  const masked = sql.replace(new RegExp(QUOTED, 'gs'), (quoted) => '_'.repeat(quoted.length));
  const join = masked.includes(' OR ') ? 'OR' : 'AND';
  const rows: ConditionRow[] = [];
  let start = 0;
  for (const { length } of sql === '' ? [] : masked.split(` ${join} `)) {
    const row = readRow(sql.slice(start, start + length), columns);
    if (!row) return undefined;
    rows.push(row);
    start += length + join.length + 2;
  }
  return { join, rows };
}

function readRow(sql: string, columns: readonly LogColumn[]): ConditionRow | undefined {
  return columns
    .filter(({ name }) => sql.includes(columnSql(name)))
    .flatMap((column) =>
      operatorsFor(column).map((operator) => {
        const [before, after = ''] = operator.sql(columnSql(column.name), '\0').split('\0');
        const literals = sql
          .slice(before.length, sql.length - after.length)
          .replace(/^(DATE|TIMESTAMP) /, '');
        return { column, operator, value: literals.replace(/'((?:[^'\\]|\\.)*)'/gs, unescaped) };
      }),
    )
    .find((row) => rowSql(row) === sql);
}

function unescaped(_: string, inside: string): string {
  return inside.replace(/\\(?:u([\da-f]{4})|(.))/gs, (_, code?: string, character?: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (character ?? ''),
  );
}

/** In words where the rows can say it, and else as it is. */
export function describeCondition(text: string, columns: readonly LogColumn[]): string {
  const read = readCondition(text, columns);
  if (!read?.rows.length) return text.trim() && text;
  const words = read.rows.map(({ column, operator, value }) =>
    `${column.name} ${operator.label} ${value}`.trim(),
  );
  return words.reduce((a, b) =>
    read.join === 'OR' ? t('{a} or {b}', { a, b }) : t('{a} and {b}', { a, b }),
  );
}
