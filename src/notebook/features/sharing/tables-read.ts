import type { TableSummary } from '../../../host/api';
import { namesDefined, namesUsed } from '../../document/dependencies';
import { isRunnable } from '../../state/cell-state';
import { isInternal, sourceTable } from '../../state/input-tables';
import type { OpenNotebook } from '../../state/open-notebook.svelte';

/** The stored tables that a notebook reads and does not make itself, so that its reader needs them too. */
export function tablesRead({ cells, workspace }: OpenNotebook): TableSummary[] {
  const made = cells.flatMap(({ cell }) => namesDefined(cell));
  const names = cells
    .filter(isRunnable)
    .flatMap(({ cell, output }) => [...namesUsed(cell), ...Object.keys(output?.inputVersions ?? {})])
    .map((name) => sourceTable(name, workspace.tables));
  return workspace.tables.filter((table) => {
    // Outside `default`, a name starts with its database.
    const parts = table.name.split('.');
    return (
      !isInternal(table) &&
      parts.every((part) => names.includes(part)) &&
      !made.includes(parts[parts.length - 1])
    );
  });
}
