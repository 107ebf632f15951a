// What the fast path does with each field of a record, and which files it can read at all.
import { viewOf } from '../../engine';
import type { CellReader } from '../rows/cell-reader';
import type { ColumnBuilder } from '../rows/column-builder';
import type { FileColumn, RowFormat } from '../rows/format';
import type { RowReader } from '../rows/row-reader';

export const TEXT = 0;
export const INTEGER = 1;
export const INTEGER_LIST = 2;
export const DATE = 3;
export const TIME = 4;

const SHAPES: Partial<Record<FileColumn['content']['kind'], number>> = {
  text: TEXT,
  id: INTEGER,
  'id-list': INTEGER_LIST,
  date: DATE,
  time: TIME,
};

export class Field {
  shape: number;
  readonly isId: boolean;
  readonly required: boolean;
  readonly minusOneIsMissing: boolean;
  /** The integers that it has held in this run of records, and in the last of them. */
  integers = 0;
  lastIntegers = 0;

  /** Where its values go, if anywhere. */
  builder: ColumnBuilder | undefined;
  isString = false;
  characters: DataView = new DataView(new ArrayBuffer(0));
  room = 0;
  #viewed: Uint8Array | undefined;

  /** Without a cell, it is a field that no column takes. */
  constructor(readonly cell: CellReader | undefined) {
    const { name, content, presence } = cell?.column ?? {};
    this.shape = SHAPES[content?.kind ?? 'text'] ?? TEXT;
    this.isId = content?.kind === 'id';
    this.required = presence === 'required' || name === 'session_id';
    this.minusOneIsMissing = content !== undefined && 'minusOneIsMissing' in content;
  }

  /** Starts a run. The other reader may have learnt about the column, or moved its characters, since the last. */
  prepare(builder: ColumnBuilder | undefined, observing: boolean): void {
    this.builder = builder;
    this.isString = builder?.type.kind === 'string';
    if (this.isId) this.shape = (observing ? this.cell?.plainlyText : this.isString) ? TEXT : INTEGER;
    this.integers = 0;
    this.room = 0;
  }

  makeRoom(builder: ColumnBuilder, size: number, row: number): void {
    const bytes = builder.roomFor(size, row);
    if (bytes !== this.#viewed) this.characters = viewOf((this.#viewed = bytes));
    this.room = bytes.length;
  }
}

/** Nothing unless the file is an action log whose columns are each one whole field. */
export function fieldsOf({ cells }: RowReader, format: RowFormat): Field[] | undefined {
  const { columns, width, events, assetField, header } = format;
  const placed = columns.filter(({ field }) => field !== undefined);
  const time = placed.find(({ content }) => content.kind === 'time')?.field;
  const simple = placed.every(
    ({ field = 0, prefix, suffix, when, content }) =>
      field < width && (prefix ?? suffix ?? when) === undefined && content.kind in SHAPES,
  );
  const complete = columns.every(
    ({ name, field, presence }) => field !== undefined || (presence !== 'required' && name !== 'session_id'),
  );
  const distinct = new Set(placed.map(({ field }) => field)).size === placed.length;
  if (time === undefined || !simple || !complete || !distinct || events || assetField !== undefined)
    return undefined;
  // Otherwise a record with a time in it cannot be the header once more.
  if (header && /^\d/.test(header[time])) return undefined;
  return Array.from({ length: width }, (_, i) => new Field(cells.find(({ column }) => column.field === i)));
}
