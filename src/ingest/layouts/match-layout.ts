// Matches a file's first lines against layouts: by the names in a header, or by position.
import type { Reason } from '../../engine';
import { atLine } from '../contract/question';
import type { RowFormat } from '../rows/format';
import { ASSET, RowReader } from '../rows/row-reader';
import { ChunkScanner } from '../text/scanner';
import { DELIMITERS, WEAK_DELIMITERS, type Sample, type SampleRecord } from '../text/sample';
import { LAYOUTS, type Layout } from './layouts';
import { fieldsOf, mapColumns, type Mapping } from './mapping';
import { nestedColumn } from './nested-names';
import { nameKey } from '../text/cells';
import { gridOf, type Grid, type FileHead, type Match } from './reading';
import { isProductRole } from './roles';
import { isEventLog, rowFormat } from './row-format';

/** A header may follow a title and some notes. */
export const HEADER_WITHIN = 20;

export function matchOf(head: FileHead, layout: Layout, grid: Grid): Match {
  const corrected = head.corrections.mapping ?? {};
  const coalesced = Object.keys(layout.coalesce ?? {}).map((field) => [field, field] as const);
  const prefer = { ...Object.fromEntries(coalesced), ...layout.prefer };
  const match = {
    grid,
    layout,
    mapping: mapColumns({ ...layout, prefer }, grid.names, corrected, grid.rows),
  };
  return isEventLog(match) && !layout.assets ? { ...match, mapping: withNested(match, corrected) } : match;
}

function withNested({ grid, layout, mapping }: Match, corrected: object): Mapping {
  const filled = new Map(mapping);
  for (const field of fieldsOf(layout.table)) {
    // A date stands in for the time only if there is none.
    const found = filled.has(field) && (field !== 'action_time' || filled.get(field) !== filled.get('date'));
    if (found || isProductRole(layout.table, field) || Object.hasOwn(corrected, field)) continue;
    const at = nestedColumn(field, grid.names, [...filled.values()]);
    if (at >= 0) filled.set(field, at);
  }
  return filled;
}

/** Every way of reading the file with a header, the likeliest first. */
export function headedGrids(head: FileHead): Grid[] {
  const { headerLine } = head.corrections;
  return [...new Set([head.regular, ...head.samples])].flatMap((sample) => {
    if (sample.names) return [gridOf(head, sample, sample.names)];
    const candidates =
      headerLine === undefined
        ? sample.records
            .slice(0, HEADER_WITHIN)
            .filter(({ cells }) => cells.length > 1 && !cells.some(isValue))
        : sample.records.filter(({ line }) => line + 1 === headerLine);
    return candidates.map((record) => {
      const cells = sample.delimiter === '_' ? namesInOrder(record) : record.cells;
      return gridOf(head, sample, cells, { ...record, cells });
    });
  });
}

/** A number or a time, which a header seldom holds. A year may well name a column. */
function isValue(cell: string): boolean {
  return /^[+-]?\d[\d.,:/\sT+-]*$/.test(cell) && !/^(19|20)\d\d$/.test(cell);
}

/**
 * With `_` as the delimiter, names such as `user_id` are split too. So the whole line is matched against each
 * layout's columns.
 */
function namesInOrder({ cells }: SampleRecord): readonly string[] {
  const line = nameKey(cells.join(''));
  const orders = LAYOUTS.flatMap((layout) => [...(layout.orders ?? []), layout.marks ?? []]);
  return orders.find((order) => nameKey(order.join('')) === line) ?? cells;
}

export function hasMarks({ marks }: Layout, names: readonly string[]): boolean {
  const keys = new Set(names.map(nameKey));
  const has = (mark: string): boolean =>
    mark.endsWith('.*')
      ? names.some((name) => `${name}.`.startsWith(mark.slice(0, -1)))
      : keys.has(nameKey(mark));
  return marks?.every(has) ?? false;
}

export function isOfLayout(layout: Layout, grid: Grid): boolean {
  const bySignature = layout.signature && !layout.orders;
  return hasMarks(layout, grid.names) && (!bySignature || matchesSignature(layout, grid));
}

/** The way of reading a file without a header as this layout that fits the most lines, if any has its width. */
export function matchByPosition(head: FileHead, layout: Layout): (Match & { fitting: number }) | undefined {
  const folders = head.partitions.map(([name]) => (name === 'dt' ? 'date' : nameKey(name)));
  const orders = (layout.orders ?? []).flatMap((order) => {
    const unpartitioned = order.filter((name) => !folders.includes(nameKey(name)));
    return unpartitioned.length < order.length ? [order, unpartitioned] : [order];
  });
  const matches = head.samples.flatMap((sample) =>
    orders.flatMap((order) => {
      // Further fields that are always empty come from a delimiter at the end of each line.
      const widths = new Set([order.length, Math.max(order.length, sample.width)]);
      return [...widths].flatMap((width) => {
        const grid = gridOf(
          head,
          sample,
          Array.from({ length: width }, (_, i) => order[i] ?? ''),
        );
        const rows = grid.rows.filter(({ cells }) => isRow(sample, cells, order.length));
        if (sample.names || rows.length === 0) return [];
        if (width > order.length && rows.length < grid.rows.length * 0.9) return [];
        const match = matchOf(head, layout, { ...grid, rows });
        return [{ ...match, fitting: readSample(rowFormat(head, match), rows).fitting }];
      });
    }),
  );
  return matches.sort((a, b) => b.fitting - a.fitting || b.grid.rows.length - a.grid.rows.length)[0];
}

function isRow({ delimiter }: Sample, cells: readonly string[], width: number): boolean {
  const others = WEAK_DELIMITERS.includes(delimiter) ? cells.slice(0, 2) : cells.slice(0, 1);
  return (
    cells.slice(1).some((cell) => cell !== '') &&
    cells.slice(width).every((cell) => cell === '') &&
    !DELIMITERS.some((other) => other !== delimiter && others.some((cell) => cell.includes(other)))
  );
}

/** Reads sampled records as the import would. */
export function readSample(
  format: RowFormat,
  records: readonly SampleRecord[],
): { reader: RowReader; fitting: number; problems: Reason[] } {
  const scanner = new ChunkScanner(format.width).load(
    records.map(({ line, cells }) => ({ line: line + 1, cells })),
  );
  const reader = new RowReader(scanner, format);
  const problems: Reason[] = [];
  while (scanner.next()) {
    const cause = reader.take();
    if (cause === undefined) reader.observe();
    else if (cause !== ASSET) problems.push(atLine(scanner.linesRead, cause));
  }
  return { reader, fitting: records.length - problems.length, problems };
}

export function matchesSignature(
  { signature }: Layout,
  { names, rows }: Pick<Grid, 'names' | 'rows'>,
): boolean {
  const tests = Object.entries(signature ?? {});
  const matching = rows.filter(({ cells }) =>
    tests.every(([name, test]) => test.test(cells[names.indexOf(name)] ?? '')),
  );
  return matching.length > rows.length / 2;
}

/** Whether the first of these rows is a header, though not one that was understood. */
export function hasOtherHeader({ layout, grid }: Match): boolean {
  const [first, ...rest] = grid.rows;
  if (first.cells.some((cell) => /^-?\d/.test(cell))) return false;
  const signed = Object.keys(layout.signature ?? {}).length > 0;
  if (signed && matchesSignature(layout, { names: grid.names, rows: [first] })) return false;
  if (mapColumns(layout, first.cells).size > 0) return true;
  const numbered = rest.filter(({ cells }) => cells.some((cell) => /\d/.test(cell)));
  return !first.cells.some((cell) => /\d/.test(cell)) && numbered.length > rest.length / 2;
}
