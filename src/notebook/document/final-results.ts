// Which results a reader wants, and which only lead to them.
import { dimensionsOf, parseChart } from './chart';
import { namesUsed } from './dependencies';
import { isRunning, resultName, type Cell } from './notebook-file';

/** Whether a later cell works on this named result, or a chart that is on show draws all of its columns. */
export function isIntermediate(cells: readonly Cell[], index: number, columns: readonly string[]): boolean {
  const cell = cells[index];
  const name = resultName(cell);
  if (!name) return false;
  const readers = cells
    .slice(index + 1)
    .filter((later) => isRunning(later) && !later.hideOutput && namesUsed(later).has(name));
  if (readers.some(({ kind }) => kind !== 'chart')) return true;
  const drawn = readers.flatMap(({ source }) => {
    const spec = parseChart(source);
    return [...Object.values(dimensionsOf(spec)), spec.y].flat();
  });
  return readers.length > 0 && columns.every((column) => drawn.includes(column));
}
