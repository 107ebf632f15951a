// A table on its way to a spreadsheet.
import type { Json } from '../engine';
import type { ValueFormat } from './value-format';

export type SheetRows = readonly (readonly Json[])[];

export interface SheetColumn {
  readonly name: string;
  /** Spark's name for its type. Without one, its values tell. */
  readonly type?: string;
  readonly format?: ValueFormat;
}

export interface Sheet {
  readonly name: string;
  readonly columns: readonly SheetColumn[];
  readonly rows: SheetRows;
}

/** Says where a workbook's figures come from, such as their filters. */
export function aboutSheet(facts: SheetRows): Sheet {
  const columns = ['About', 'Value'].map((name) => ({ name, type: 'string' }));
  return { name: 'About', columns, rows: facts };
}

const MOST_ROWS = 1_048_575;
const MOST_COLUMNS = 16_384;
/** A workbook is built in memory, at a few hundred bytes for each value. */
export const MOST_VALUES = 3_000_000;

export function fitsWorkbook(rows: number, columns: number): boolean {
  return rows <= MOST_ROWS && columns <= MOST_COLUMNS && rows * columns <= MOST_VALUES;
}
