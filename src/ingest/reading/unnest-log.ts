// Decides whether a file is an action log whose nested values should become columns. A plain table keeps them.
import type { SourceFile } from '../contract/source-file';
import { nestedValue, opens, type Unnesting } from '../formats/json/unnest';
import { openUnnested, type DelimitedPiece } from '../formats/unnested';
import { LAYOUTS, type Layout } from '../layouts/layouts';
import { isOfLayout } from '../layouts/match-layout';
import { plainGrid } from '../layouts/plain-table';
import type { FileHead, Grid } from '../layouts/reading';
import { recognise } from '../layouts/recognise';
import { isEventLog } from '../layouts/row-format';
import { openContainer, type Opened } from './open';

const ACTIONS = 'user_visit_action';
const MAY_NEST: readonly string[] = ['text', 'json', 'parquet', 'arrow'];

/** The file unnested, or nothing if it is to be read as it is. */
export async function unnestedLog(
  file: SourceFile,
  { saved }: Opened,
  head: FileHead,
  table: string | undefined,
): Promise<Opened | undefined> {
  const grid = plainGrid(head);
  const named = grid.header ?? grid.sample.names;
  if ((table ?? ACTIONS) !== ACTIONS || !MAY_NEST.includes(saved.kind) || !named) return undefined;
  const columns = grid.names.slice(0, grid.width);
  const layout = LAYOUTS.find((each) => isOfLayout(each, grid));
  const nested = columns.filter((name, at) => holdsNested(grid, name, at));
  const coalesced = coalescedIn(layout);
  const distinct = new Set(columns).size === columns.length;
  if (nested.length + coalesced.length === 0 || grid.rows.length === 0 || !distinct) return undefined;

  const packed = saved.kind === 'text' ? { pieces: [wholeText(file, saved, grid)] } : saved;
  const container = await openUnnested(file, packed, { columns, nested, coalesced });
  const opened = openContainer(container);
  if (!opened) return undefined;
  const { match } = recognise({ ...head, samples: opened.samples, regular: opened.regular }, table);
  if (!match || !isEventLog(match)) return undefined;
  // Delimited text is read several times faster as it is, so a column of JSON that fills no field stays text.
  const fills = [...match.mapping.values()].some((at) => !grid.names.includes(match.grid.names[at]));
  return saved.kind !== 'text' || fills || coalesced.length > 0 ? opened : undefined;
}

function holdsNested({ rows }: Grid, name: string, at: number): boolean {
  const cells = rows.map(({ cells }) => cells[at]).filter((cell) => cell !== '' && cell !== 'null');
  const values = cells.map(nestedValue).filter((value) => value !== undefined);
  return 2 * values.length > cells.length && values.some((value) => opens(name, value));
}

function coalescedIn(layout: Layout | undefined): Unnesting['coalesced'] {
  return Object.entries(layout?.coalesce ?? {}).map(([column, from]) => ({
    column,
    from: from.split(' '),
    otherwise: layout?.otherwise?.[column],
  }));
}

function wholeText(
  file: SourceFile,
  { encoding, brackets, start }: Extract<Opened['saved'], { kind: 'text' }>,
  { sample: { delimiter }, header }: Grid,
): DelimitedPiece {
  return { kind: 'text', encoding, brackets, delimiter, start, end: file.size, skip: header?.linesRead ?? 0 };
}
