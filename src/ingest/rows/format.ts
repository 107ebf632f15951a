import type { DataType } from '../../engine';
import type { Corrections, EventKind } from '../contract/api';
import type { ColumnContent, InputColumn } from '../contract/input-tables';
import type { PlaceholderSet } from './placeholders';

/** How one file's records become rows. Plain data: it goes to the executors. */
export interface RowFormat extends Pick<Corrections, 'dateOrder' | 'decimalMark'> {
  /** The number of fields in a record. */
  readonly width: number;
  /** Values from the names of the file's folders. They count as fields after the record's own. */
  readonly constants: readonly string[];
  /** The header's cells, if there is one. Joined files repeat it. */
  readonly header?: readonly string[];
  /** The table's columns, in its order, but for `seq`. */
  readonly columns: readonly FileColumn[];
  readonly events?: EventFormat;
  /** A record is left out if this field is the path of a style, a script, an image or a font. */
  readonly assetField?: number;
  /** For times that name no zone. */
  readonly timeZone: string;
  /** Whether the delimiter is `;`. Such files often have a decimal comma, so `1.400` may mean 1400. */
  readonly semicolons: boolean;
}

export interface EventFormat {
  readonly field: number;
  /** By `nameKey`. */
  readonly kinds: readonly (readonly [event: string, kind: EventKind])[];
}

export interface FieldPosition {
  /** Its place in a record, unless the file lacks it. */
  readonly field: number | undefined;
  /** A field to put before it with a dot, or after it with a space. */
  readonly prefix?: number;
  readonly suffix?: number;
}

export interface FileColumn extends FieldPosition {
  readonly name: string;
  readonly content:
    | ColumnContent
    /** A plain table's column or a log's own, whose type follows from its values, or is given by the file. */
    | { readonly kind: 'inferred' }
    | { readonly kind: 'typed'; readonly type: DataType }
    /** The day of the row's time. */
    | { readonly kind: 'day' }
    /** A price or a quantity, however it is written. */
    | { readonly kind: 'amount' }
    /** Whether the row's event is a payment. */
    | { readonly kind: 'payment' };
  /** Set on a log's own columns, which hold a field as the file has it. */
  readonly own?: true;
  /** Which words count as a missing value, beyond those that always do. */
  readonly placeholders?: PlaceholderSet;
  /** Read in the rows that lack its own field. */
  readonly fallback?: FieldPosition;
  /** A full URL in it is cut to its path. */
  readonly urlPath?: true;
  readonly presence?: InputColumn['presence'];
  /** It is missing in the rows of any other event. */
  readonly when?: EventKind;
}

/** Whether it is a plain table whose file declares its types, so that no value is read as text. */
export function isTypedTable({ columns }: Pick<RowFormat, 'columns'>): boolean {
  return columns.some(({ content, own }) => content.kind === 'typed' && !own);
}
