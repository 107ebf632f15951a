import type { Chartable } from '../document/chart-suggestion';
import { givesTable } from '../document/notebook-file';
import type { CellState, OpenNotebook } from '../state/open-notebook.svelte';
import { isInternal } from '../state/input-tables';

export interface Readable extends Chartable {
  readonly name: string;
  /** Shufflebook writes it for its own use, so pickers leave it out. */
  readonly internal?: boolean;
}

/** What a cell can read: the named results above it, the nearest first, and then the tables. */
export function relationsAbove({ cells, workspace }: OpenNotebook, cell: CellState): Readable[] {
  const results = cells
    .slice(0, cells.indexOf(cell))
    .flatMap((above) =>
      givesTable(above) && above.cell.name ? [{ name: above.cell.name, ...above.chartable }] : [],
    );
  const tables = workspace.tables.map((table) => ({
    name: table.name,
    columns: table.columns,
    internal: isInternal(table),
  }));
  return [...results.reverse(), ...tables];
}
