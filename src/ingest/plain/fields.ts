// What the fast path does with each field of a record, and which files it can read at all.
import { viewOf } from '../../engine';
import type { CellReader } from '../rows/cell-reader';
import type { ColumnBuilder } from '../rows/column-builder';
import type { FileColumn, RowFormat } from '../rows/format';
import type { RowReader } from '../rows/row-reader';

export const TEXT = 0;
export const INTEGER = 1;
export const AGE = 2;
export const INTEGER_LIST = 3;
export const DATE = 4;
export const TIME = 5;

const SHAPES: Partial<Record<FileColumn['content']['kind'], number>> = {
  text: TEXT,
  id: INTEGER,
  age: AGE,
  'id-list': INTEGER_LIST,
  date: DATE,
  time: TIME,
};

/** Each has a bit in a small integer. */
const MOST_COLUMNS = 30;

export class Field {
  shape: number;
  readonly isId: boolean;
  readonly required: boolean;
  readonly minusOneIsMissing: boolean;
  /** The integers that it has held in this run of records, and in the last that had any. */
  integers = 0;
  lastIntegers = 0;

  /** Where its values go, if anywhere: numbers or a string's offsets, and that string's characters. */
  builder: ColumnBuilder | undefined;
  numbers: Int32Array | undefined;
  offsets: Int32Array | undefined;
  characters: DataView = new DataView(new ArrayBuffer(0));
  used = 0;
  room = 0;
  #viewed: Uint8Array | undefined;

  constructor(
    /** Without a cell, it is a field that no column takes. */
    readonly cell: CellReader | undefined,
    /** Stands for it in a set of the fields that have a value. It is 0 without a cell. */
    readonly bit: number,
    private readonly isAnchor: boolean,
  ) {
    const { name, content, presence } = cell?.column ?? {};
    this.shape = SHAPES[content?.kind ?? 'text'] ?? TEXT;
    this.isId = content?.kind === 'id';
    this.required = presence === 'required' || name === 'session_id';
    this.minusOneIsMissing = content !== undefined && 'minusOneIsMissing' in content;
  }

  /** Starts a run. The other reader may have learnt about the column, or moved its characters, since the last. */
  prepare(builder: ColumnBuilder | undefined, observing: boolean): void {
    const isString = builder?.type.kind === 'string';
    this.builder = builder;
    this.numbers = isString ? undefined : builder?.ints;
    this.offsets = isString ? builder.ints : undefined;
    this.used = isString ? builder.ints[builder.length] : 0;
    if (this.isId && !this.isAnchor)
      this.shape = (observing ? this.cell?.plainlyText : isString) ? TEXT : INTEGER;
    this.integers = this.lastIntegers = 0;
    this.room = 0;
  }

  makeRoom(size: number, row: number): void {
    const bytes = this.builder?.roomFor(size, row);
    if (!bytes) return;
    if (bytes !== this.#viewed) this.characters = viewOf((this.#viewed = bytes));
    this.room = bytes.length;
  }
}

/** Nothing unless the file is an action log or a side table whose columns are each one whole field. */
export function fieldsOf({ cells }: RowReader, format: RowFormat): Field[] | undefined {
  const { columns, width, events, assetField, header } = format;
  const placed = columns.filter(({ field }) => field !== undefined);
  const simple = placed.every(
    ({ field = 0, prefix, suffix, when, content }) =>
      field < width && (prefix ?? suffix ?? when) === undefined && content.kind in SHAPES,
  );
  const complete = columns.every(
    ({ name, field, presence }) => field !== undefined || (presence !== 'required' && name !== 'session_id'),
  );
  const distinct = new Set(placed.map(({ field }) => field)).size === placed.length;
  const anchor = anchorOf(format);
  if (anchor === undefined || !simple || !complete || !distinct || events || assetField !== undefined)
    return undefined;
  if (columns.length > MOST_COLUMNS || (header && /^\d/.test(header[anchor]))) return undefined;
  return Array.from({ length: width }, (_, i) => {
    const column = columns.findIndex(({ field }) => field === i);
    return column < 0 ? new Field(undefined, 0, false) : new Field(cells[column], 1 << column, i === anchor);
  });
}

/** A field that must be a time or an integer, so that a record cannot be a title, or the header once more. */
function anchorOf({ columns }: RowFormat): number | undefined {
  const time = columns.find(({ content }) => content.kind === 'time');
  const [first] = columns;
  return (time ?? (first.content.kind === 'id' && first.presence === 'required' ? first : undefined))?.field;
}
