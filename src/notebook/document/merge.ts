// A three-way merge of a notebook's cells.
import { parseChart } from './chart';
import { writeSpec } from './json-spec';
import { parseKnob } from './knob';
import { freeName } from './new-cells';
import { givesTable, identityOf, sameCell, type Cell } from './notebook-file';
import { parseQuestion } from './question';
import { parseDataFile } from './data-file';

const FORMS = {
  input: parseKnob,
  question: parseQuestion,
  chart: parseChart,
  data: parseDataFile,
  task: JSON.parse,
};

/** Applies the changes from `base` to `mine` to `theirs`. Where both changed one text, both are kept. */
export function mergeCells(base: readonly Cell[], mine: readonly Cell[], theirs: readonly Cell[]): Cell[] {
  const merged = theirs.filter((cell) => {
    const old = counterpart(cell, base);
    return !old || counterpart(cell, mine) || !sameCell(cell, old);
  });
  followMoves(merged, base, mine);
  let place = 0;
  for (const cell of mine) {
    const [old, their] = [counterpart(cell, base), counterpart(cell, merged)];
    if (their) place = merged.indexOf(their) + 1;
    if (old && sameCell(old, cell)) continue;
    const both = old && their && mergeCell(old, cell, their);
    if (both) merged[place - 1] = both;
    // Do not bring a deleted input cell back only because its value changed.
    else if (!old || cell.kind !== 'input')
      merged.splice(place++, 0, withUniqueId([...merged, ...mine], cell, merged));
  }
  return merged;
}

function counterpart(cell: Cell, cells: readonly Cell[]): Cell | undefined {
  return cells.find((other) => identityOf(other) === identityOf(cell));
}

function followMoves(merged: Cell[], base: readonly Cell[], mine: readonly Cell[]): void {
  const common = (cells: readonly Cell[]): string[] =>
    cells.filter((cell) => [merged, base, mine].every((all) => counterpart(cell, all))).map(identityOf);
  const order = common(mine);
  if (order.join() === common(base).join()) return;
  const rank = (cell: Cell): number => order.indexOf(identityOf(cell));
  const moved = merged.filter((cell) => rank(cell) >= 0).sort((a, b) => rank(a) - rank(b));
  for (const [at, cell] of merged.entries()) if (rank(cell) >= 0) merged[at] = moved.shift() ?? cell;
}

function mergeCell(old: Cell, mine: Cell, theirs: Cell): Cell | undefined {
  const cell = mergeFields(old, mine, theirs);
  if ([old.source, mine.source].includes(theirs.source) || old.source === mine.source) return cell;
  if (!(cell.kind in FORMS)) return undefined;
  const [a, b, c] = [old, mine, theirs].map(({ source }) => JSON.parse(source) as object);
  const source = writeSpec(mergeFields(a, b, c));
  try {
    FORMS[cell.kind as keyof typeof FORMS](source);
    return { ...cell, source };
  } catch {
    return undefined;
  }
}

function mergeFields<T extends object>(old: T, mine: T, theirs: T): T {
  const keys = Object.keys({ ...old, ...mine }) as (keyof T)[];
  const changed = keys.filter((key) => JSON.stringify(old[key]) !== JSON.stringify(mine[key]));
  return { ...theirs, ...Object.fromEntries(changed.map((key) => [key, mine[key]])) };
}

/** If one of `rivals` has the cell's id, gives the cell a new id that `others` do not use. */
function withUniqueId(others: readonly Cell[], cell: Cell, rivals: readonly Cell[]): Cell {
  const ids = (cells: readonly Cell[]): string[] => cells.flatMap((one) => ('id' in one ? one.id : []));
  if (cell.kind === 'markdown' || !ids(rivals).includes(cell.id)) return cell;
  return { ...cell, id: freeName(cell.id, ids(others)), ...(givesTable(cell) && { name: undefined }) };
}
