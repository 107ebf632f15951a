// How a cell's result is shown, as far as that follows from the cells above it.
import type { Json } from '../../engine';
import { guessFormat, parseFormat, type ValueFormat } from '../../export/value-format';
import { parseChart } from './chart';
import { upstreamOf } from './dependencies';
import { givesTable, type Cell } from './notebook-file';
import { ordersRows } from './sql-text';

export type FormatOf = (column: string, values: readonly Json[]) => ValueFormat;

const TIMES_100 = /\b100(\.0*)?[a-z]{0,2}\s*\*|\*\s*100(\.0*)?[a-z]{0,2}\b/i;

/** The formats of a cell's columns: its own choice, else that of the named result which a chart draws, else a guess. */
export function formatsAt(cells: readonly Cell[], index: number): FormatOf {
  const cell = cells[index];
  const above = upstreamOf(cells, index).map((at) => cells[at]);
  const chart = cell?.kind === 'chart' ? parseChart(cell.source) : undefined;
  const table = chart ? above.findLast((other) => givesTable(other) && other.name === chart.from) : cell;
  const chosen = new Map(Object.entries({ ...(givesTable(table) && table.formats), ...chart?.formats }));
  // A rate of 0.8 that a query has multiplied by 100 is 0.8%, and must not show as 80%.
  const mayBeShare = ![cell, ...above].some((other) => TIMES_100.test(other?.source ?? ''));
  return (column, values) => parseFormat(chosen.get(column)) ?? guessFormat(column, values, mayBeShare);
}

/** Whether the rows that the chart at `index` draws may be in an order that their author chose. */
export function orderedAt(cells: readonly Cell[], index: number): boolean {
  const cell = cells[index];
  const from = cell?.kind === 'chart' && parseChart(cell.source).from;
  const source = cells.slice(0, index).findLast((other) => givesTable(other) && other.name === from);
  if (source?.kind === 'python') return /\.(orderBy|sort)\(|\border\s+by\b/i.test(source.source);
  return !source || ordersRows(source.source);
}
