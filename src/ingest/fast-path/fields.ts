// What the fast path does with each field of a record, and which files it can read at all.
import { MAX_AGE, type CellReader } from '../rows/cell-reader';
import type { FileColumn, RowFormat } from '../rows/format';
import type { RowReader } from '../rows/row-reader';
import { SAFE_DIGITS } from '../text/cells';
import { AGE, AMOUNT, DATE, INTEGER, INTEGER_LIST, TEXT, TIME } from './shapes';

const SHAPES: Partial<Record<FileColumn['content']['kind'], number>> = {
  text: TEXT,
  id: INTEGER,
  // A log's own column is read like an id, so only integers and texts are fast.
  inferred: INTEGER,
  age: AGE,
  amount: AMOUNT,
  'id-list': INTEGER_LIST,
  date: DATE,
  time: TIME,
};

/** Each column has a bit in a mask, which must stay one of V8's small integers. */
const MAX_COLUMNS = 30;

export class Field {
  readonly isId: boolean;
  readonly isAmount: boolean;
  readonly required: boolean;
  readonly minusOneIsMissing: boolean;
  readonly hasPlaceholders: boolean;
  readonly maxDigits: number;
  readonly #shape: number;

  constructor(
    /** Without a cell, it is a field that no column takes. */
    readonly cell: CellReader | undefined,
    /** Its bit in a row's mask of the fields that are not null. It is 0 without a cell. */
    readonly bit: number,
    private readonly isAnchor: boolean,
  ) {
    const { name, content, presence, placeholders } = cell?.column ?? {};
    this.#shape = SHAPES[content?.kind ?? 'text'] ?? TEXT;
    this.maxDigits = this.#shape === AGE ? String(MAX_AGE).length : SAFE_DIGITS;
    this.isId = content?.kind === 'id' || content?.kind === 'inferred';
    this.isAmount = this.#shape === AMOUNT;
    this.hasPlaceholders = placeholders !== undefined;
    this.required = presence === 'required' || name === 'session_id';
    this.minusOneIsMissing = content !== undefined && 'minusOneIsMissing' in content;
  }

  /** It may change between runs, as `RowReader` finds that an id column holds text. */
  shape(observing: boolean, keepsText: boolean): number {
    if (!this.isId || this.isAnchor) return this.#shape;
    return (observing ? this.cell?.isClearlyText : keepsText) ? TEXT : INTEGER;
  }
}

/** Nothing unless the file is an action log or a side table whose columns are each one whole field. */
export function fastPathFields({ cells }: RowReader, format: RowFormat): Field[] | undefined {
  const { columns, width, events, assetField, header } = format;
  const placed = columns.filter(({ field }) => field !== undefined);
  const simple = placed.every(
    ({ field = 0, prefix, suffix, when, urlPath, fallback, content }) =>
      field < width &&
      (prefix ?? suffix ?? when ?? urlPath ?? fallback) === undefined &&
      content.kind in SHAPES,
  );
  const complete = columns.every(
    ({ name, field, presence }) => field !== undefined || (presence !== 'required' && name !== 'session_id'),
  );
  const distinct = new Set(placed.map(({ field }) => field)).size === placed.length;
  const anchor = anchorOf(format);
  if (anchor === undefined || !simple || !complete || !distinct || events || assetField !== undefined)
    return undefined;
  if (columns.some(({ content }) => content.kind === 'typed')) return undefined;
  if (columns.length > MAX_COLUMNS || (header && /^\d/.test(header[anchor]))) return undefined;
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
