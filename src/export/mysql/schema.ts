// A table's definition is the same for every run, so that any two dumps fit into one database.
import { optionalColumns, resultTableNamed } from '../../modules';
import { quotedName } from './literals';

/** Stands in for a natural key that may be null or of any length, which a primary key cannot be. */
export const ROW_NUMBER = 'row_no';

/** utf8mb4_bin ignores trailing spaces. Each server has its own name for the collation that does not. */
export const TEXT = 'LONGTEXT /*!80017 COLLATE utf8mb4_0900_bin */ /*M!100202 COLLATE utf8mb4_nopad_bin */';
/** The most characters that fit an index entry in every row format. */
const KEY_PREFIX = 191;

/** Those of `task`, after task_id. */
export const TASK_COLUMNS = [
  'task_name',
  'create_time',
  'start_time',
  'finish_time',
  'task_type',
  'task_status',
  'task_param',
];

const ID = /^((user|city|ad|(click_)?(category|product))_id|page_id|(from_|to_)?page)$/;
const TYPES: readonly (readonly [column: RegExp, type: string])[] = [
  [ID, 'BIGINT'],
  [/^(task_id|row_no|seq|rank|step|sessions|pv|split_pv|\w+_count)$/, 'BIGINT'],
  [/^(events|users|new_users|buyers|units|periods_later|cohort_size)$/, 'BIGINT'],
  [/^\d|_rate$|^(rate|revenue|median_seconds)$/, 'DOUBLE'],
  [/^date$/, 'DATE'],
  [/_time$/, 'DATETIME(6)'],
  [/^(minute|period|cohort)$/, 'CHAR(16)'],
];

const INDEXED = new Set(
  'date minute period session_id user_id category_id product_id ad_id from_page to_page area province city'.split(
    ' ',
  ),
);

export function isId(column: string): boolean {
  return ID.test(column);
}

function naturalKey(table: string): readonly string[] | undefined {
  return table === 'task' ? [] : resultTableNamed(table)?.key;
}

export function isNumbered(table: string): boolean {
  return naturalKey(table) === undefined;
}

function typeOf(column: string): string {
  return TYPES.find(([pattern]) => pattern.test(column))?.[1] ?? TEXT;
}

function index(column: string, type: string): string {
  return `KEY ${quotedName(column)} (${quotedName(column)}${type === TEXT ? `(${KEY_PREFIX})` : ''})`;
}

/** `given` is a result's columns, without task_id. */
export function createTable(table: string, given: readonly string[]): string {
  const key = ['task_id', ...(naturalKey(table) ?? [ROW_NUMBER])];
  // Only some runs give a date or a segment, but all runs share the table.
  const output = resultTableNamed(table);
  const optional = output ? optionalColumns(output).map(({ name }) => name) : [];
  const columns = [...new Set(['task_id', ...optional, ...given, ...key])];
  const lines = [
    ...columns.map((name) => `${quotedName(name)} ${typeOf(name)}${key.includes(name) ? ' NOT NULL' : ''}`),
    `PRIMARY KEY (${key.map(quotedName).join(', ')})`,
    ...columns.filter((name) => INDEXED.has(name)).map((name) => index(name, typeOf(name))),
  ];
  return `CREATE TABLE IF NOT EXISTS ${quotedName(table)} (
  ${lines.join(',\n  ')}
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;\n`;
}

/** Turns id columns into text. Other runs' integers keep their digits, and later ones still load. */
export function widenIds(table: string, columns: readonly string[]): string {
  const changes = columns.flatMap((name) => [
    `MODIFY ${quotedName(name)} ${TEXT}`,
    ...(INDEXED.has(name) ? [`DROP KEY ${quotedName(name)}`, `ADD ${index(name, TEXT)}`] : []),
  ]);
  return changes.length > 0 ? `ALTER TABLE ${quotedName(table)}\n  ${changes.join(',\n  ')};\n` : '';
}
