// The names of products and categories. Result tables have their ids, and charts look the names up.
import type { TaskResult } from '../../../../host/api';
import { stringLiteral } from '../../../../modules/script/sql-text';
import { valueText } from '../../../common/format';
import { ACTIONS } from '../../../state/input-tables';
import type { Workspace } from '../../../state/workspace.svelte';
import { cachedRows, tableNamed } from './log-values';

export type Names = ReadonlyMap<string, string>;

export const NO_NAMES: Names = new Map();

/** By id, for those that have one: from product_info, or else the name that the log gives most often. */
export async function namesOf(
  workspace: Workspace,
  kind: 'category' | 'product',
  ids: readonly string[],
): Promise<Names> {
  if (ids.length === 0) return NO_NAMES;
  const list = [...new Set(ids)].map(stringLiteral).join(', ');
  const name = `${kind}_name`;
  const read = async (table: string, id: string): Promise<(readonly [string, string])[]> => {
    if (!tableNamed(workspace, table)?.columns.some((column) => column.name === name)) return [];
    const rows = await cachedRows(
      workspace,
      table,
      `SELECT id, name FROM (SELECT ${id} AS id, ${name} AS name FROM default.${table})
      WHERE id IN (${list}) AND name <> '' GROUP BY id, name ORDER BY count(*), name DESC`,
    );
    return rows.map(([key, text]) => [valueText(key), valueText(text)]);
  };
  const found = await Promise.all([
    read(ACTIONS, `coalesce(CAST(click_${kind}_id AS STRING), order_${kind}_ids, pay_${kind}_ids)`),
    kind === 'product' ? read('product_info', 'CAST(product_id AS STRING)') : [],
  ]);
  // A later entry replaces an earlier one.
  return new Map(found.flat());
}

/** Whether the stored log is still the one that gave the result. In another, the same id may mean something else. */
export function hasLogOf(workspace: Workspace, { inputVersions }: TaskResult): boolean {
  return tableNamed(workspace)?.version === inputVersions[ACTIONS];
}

/** A label for each id. Ids that share a name are told apart by their ends. */
export function labelsFor(ids: readonly string[], names: Names): string[] {
  return ids.map((id) => {
    const name = names.get(id);
    if (name === undefined) return id;
    const twins = ids.filter((other) => other !== id && names.get(other) === name);
    if (twins.length === 0) return name;
    const end = id.slice(-4);
    return `${name} (${id.length > 6 && !twins.some((other) => other.endsWith(end)) ? `…${end}` : id})`;
  });
}
