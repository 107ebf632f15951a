import { BIGINT, DATE, INT, STRING, TIMESTAMP, type DataType, type Schema } from '../../engine';
import type { InputTable } from './api';

export const ID_KINDS = ['user', 'page', 'category', 'product', 'city', 'ad'] as const;

export type IdKind = (typeof ID_KINDS)[number];

/** What a column's cells hold. */
export type ColumnContent =
  | { readonly kind: 'text' | 'date' | 'time' | 'epoch-time' | 'age' | 'ad-event' }
  | { readonly kind: 'id'; readonly id: IdKind; readonly minusOneIsMissing?: true }
  /** Comma-separated, and stored so, whatever the type of the ids. */
  | { readonly kind: 'id-list'; readonly id: IdKind };

export interface InputColumn {
  readonly name: string;
  readonly content: ColumnContent;
  /** `required`: a line without the value is set aside. `optional`: a file may lack the whole column. */
  readonly presence?: 'required' | 'optional';
}

export interface InputTableDefinition {
  /** In the order of a file without a header. */
  readonly columns: readonly InputColumn[];
  /** A log has one more column after these, `seq`: the row's position in the input. Its files' other columns follow. */
  readonly role: 'log' | 'side';
}

const text = { kind: 'text' } as const;

export const INPUT_TABLES: Readonly<Record<InputTable, InputTableDefinition>> = {
  user_visit_action: {
    role: 'log',
    columns: [
      { name: 'date', content: { kind: 'date' }, presence: 'required' },
      { name: 'user_id', content: { kind: 'id', id: 'user' } },
      { name: 'session_id', content: text, presence: 'required' },
      { name: 'page_id', content: { kind: 'id', id: 'page' } },
      { name: 'action_time', content: { kind: 'time' }, presence: 'required' },
      { name: 'search_keyword', content: text },
      { name: 'click_category_id', content: { kind: 'id', id: 'category', minusOneIsMissing: true } },
      { name: 'click_product_id', content: { kind: 'id', id: 'product', minusOneIsMissing: true } },
      { name: 'order_category_ids', content: { kind: 'id-list', id: 'category' } },
      { name: 'order_product_ids', content: { kind: 'id-list', id: 'product' } },
      { name: 'pay_category_ids', content: { kind: 'id-list', id: 'category' } },
      { name: 'pay_product_ids', content: { kind: 'id-list', id: 'product' } },
      { name: 'city_id', content: { kind: 'id', id: 'city' }, presence: 'optional' },
    ],
  },
  user_info: {
    role: 'side',
    columns: [
      { name: 'user_id', content: { kind: 'id', id: 'user' }, presence: 'required' },
      { name: 'username', content: text },
      { name: 'name', content: text },
      { name: 'age', content: { kind: 'age' } },
      { name: 'professional', content: text },
      { name: 'city', content: text },
      { name: 'sex', content: text, presence: 'optional' },
    ],
  },
  product_info: {
    role: 'side',
    columns: [
      { name: 'product_id', content: { kind: 'id', id: 'product' }, presence: 'required' },
      { name: 'product_name', content: text },
      { name: 'extend_info', content: text },
    ],
  },
  city_info: {
    role: 'side',
    columns: [
      { name: 'city_id', content: { kind: 'id', id: 'city' }, presence: 'required' },
      { name: 'city_name', content: text },
      { name: 'area', content: text },
    ],
  },
  ad_log: {
    role: 'log',
    columns: [
      { name: 'time', content: { kind: 'epoch-time' }, presence: 'required' },
      { name: 'province', content: text },
      { name: 'city', content: text },
      { name: 'user_id', content: { kind: 'id', id: 'user' } },
      { name: 'ad_id', content: { kind: 'id', id: 'ad' }, presence: 'required' },
      { name: 'event', content: { kind: 'ad-event' }, presence: 'optional' },
    ],
  },
};

/** Columns of a known meaning, which follow an action log's `seq` in this order, each only if the log has it. */
export const ROLE_COLUMNS = [
  'event',
  'price',
  'quantity',
  'product_name',
  'category_name',
  'anonymous_id',
  'is_payment',
] as const;

/** Goes before an anonymous id of only digits where it stands for the user, who is not the user of that number. */
export const ANONYMOUS_PREFIX = 'anonymous-';

/** Spark SQL that is true for the payments of an action log with these columns, and false for its other rows. */
export function paymentCondition(columns: readonly { readonly name: string }[]): string {
  const byEvent = columns.some(({ name }) => name === 'is_payment') ? ' OR is_payment IS TRUE' : '';
  return `(pay_category_ids IS NOT NULL OR pay_product_ids IS NOT NULL${byEvent})`;
}

export const INPUT_TABLE_NAMES = Object.keys(INPUT_TABLES) as InputTable[];

/** The flag that names each table's files, on the command line and in an exported job. */
export const INPUT_FLAGS = [
  ['actions', 'user_visit_action'],
  ['users', 'user_info'],
  ['products', 'product_info'],
  ['cities', 'city_info'],
  ['ads', 'ad_log'],
] as const satisfies readonly (readonly [string, InputTable])[];

export function isInputTable(name: string): name is InputTable {
  return Object.hasOwn(INPUT_TABLES, name);
}

/** Whether an import adds `seq` to the table's rows. */
export function hasSeqColumn(name: string): boolean {
  return isInputTable(name) && INPUT_TABLES[name].role === 'log';
}

export function isSideTable(name: string): name is InputTable {
  return isInputTable(name) && INPUT_TABLES[name].role === 'side';
}

/** Of a side table. */
export function idColumn(table: InputTable): string {
  return INPUT_TABLES[table].columns[0].name;
}

/** The table's schema. Ids are BIGINT, but for the kinds in `textIds`. */
export function inputSchema(table: InputTable, textIds: ReadonlySet<IdKind> = new Set()): Schema {
  const { columns, role } = INPUT_TABLES[table];
  const fields = columns.map(({ name, content }) => ({ name, type: contentType(content, textIds) }));
  return role === 'log' ? [...fields, { name: 'seq', type: BIGINT }] : fields;
}

/** Of these columns of a log, those beyond `inputSchema`, each name once: the roles, and then the files' own. */
export function extraColumns<T extends { readonly name: string }>(
  table: InputTable,
  columns: readonly T[],
): T[] {
  const met = new Set(inputSchema(table).map(({ name }) => name));
  const extra = columns.filter(({ name }) => !met.has(name.toLowerCase()) && met.add(name.toLowerCase()));
  const roles: readonly string[] = table === 'user_visit_action' ? ROLE_COLUMNS : [];
  return [
    ...roles.flatMap((role) => extra.filter(({ name }) => name === role)),
    ...extra.filter(({ name }) => !roles.includes(name)),
  ];
}

function contentType(content: ColumnContent, textIds: ReadonlySet<IdKind>): DataType {
  switch (content.kind) {
    case 'id':
      return textIds.has(content.id) ? STRING : BIGINT;
    case 'date':
      return DATE;
    case 'time':
    case 'epoch-time':
      return TIMESTAMP;
    case 'age':
      return INT;
    default:
      return STRING;
  }
}
