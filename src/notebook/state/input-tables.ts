import { t } from '#messages';
import type { InputTable, TableSummary } from '../../host/api';

export const ACTIONS: InputTable = 'user_visit_action';

/** What each input table holds, in the order they are listed. */
export const INPUT_TABLES: ReadonlyMap<string, string> = new Map<InputTable, string>([
  [ACTIONS, t('Actions')],
  ['user_info', t('Users')],
  ['product_info', t('Products')],
  ['city_info', t('Cities')],
  ['ad_log', t('Ad events')],
]);

export function isLog(table: string | undefined): boolean {
  return table === ACTIONS || table === 'ad_log';
}

/** Whether Shufflebook writes it itself: a layout, the results of analyses, or the stream's state. */
export function isInternal({ origin }: TableSummary): boolean {
  return origin === 'derived' || origin === 'result';
}

/** The table that a name stands for: the action log for one of the copies that lay it out, and else itself. */
export function sourceTable(name: string, tables: readonly TableSummary[]): string {
  const isCopy =
    name.startsWith('user_visit_') &&
    tables.some((table) => table.name === name && table.origin === 'derived');
  return isCopy ? ACTIONS : name;
}

export function isSideTable(table: string): boolean {
  return INPUT_TABLES.has(table) && !isLog(table);
}

/** A name for a file's table that SQL can use without quotes, and that is no input table's. */
export function plainTableName(fileName: string): string {
  const stem = fileName.replace(/^.*\//, '').replace(/\.[^.]*$/, '');
  const name = stem
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^_|_$/g, '');
  return /^[a-z]/.test(name) && !INPUT_TABLES.has(name) ? name : `file_${name}`.replace(/_$/, '');
}
