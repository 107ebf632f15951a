import { phrase, type Reason } from '../../engine';
import { cellText, isPlainInteger } from '../text/cells';
import { isUtf8 } from '../text/code-pages';
import { Cell } from './cell';
import { CellReader } from './cell-reader';
import { EventReader } from './event-reader';
import type { RowFormat } from './format';
import type { Scanner } from '../text/scanner';

export const UNDECODABLE = phrase('it has bytes that are not text in the encoding of the file');
/** Not a fault of the line, so it is only counted. */
export const ASSET = phrase('it is a request for a style, a script, an image or a font');

const ASSET_PATH = /\.(css|js|map|png|jpe?g|gif|svg|ico|webp|woff2?|ttf)$/i;

/** Validates records against a file's format. Sniffing, surveying and loading all use it, so they agree. */
export class RowReader {
  readonly cells: readonly CellReader[];
  readonly events: EventReader | undefined;
  /** The action log's session and user, if a row may lack the first. */
  readonly #owners: readonly [session: CellReader, user: CellReader] | undefined;
  readonly #path: Cell | undefined;
  readonly #firstHeaderCell: Uint8Array | undefined;
  readonly #startsWithId: boolean;

  constructor(
    readonly scanner: Scanner,
    private readonly format: RowFormat,
    private readonly allUtf8 = true,
  ) {
    const { columns, events, assetField, header, width } = format;
    this.cells = columns.map((column) => new CellReader(column, scanner, format));
    this.events = events && new EventReader(events, scanner, format);
    const [session, user] = ['session_id', 'user_id'].map((name) =>
      this.cells.find(
        ({ column }) =>
          column.name === name && column.content.kind !== 'inferred' && column.content.kind !== 'typed',
      ),
    );
    this.#owners = session && user && [session, user];
    this.#path = assetField === undefined ? undefined : new Cell({ field: assetField }, scanner, format);
    // With one column, a value may well equal its name.
    if (header && width > 1) this.#firstHeaderCell = new TextEncoder().encode(header[0]);
    this.#startsWithId = width > 1 && columns[0].content.kind === 'id' && columns[0].field === 0;
  }

  /** Whether the row that was taken is an action whose session is still to be found. */
  get lacksSession(): boolean {
    return this.#owners?.[0].missing ?? false;
  }

  /** Takes the scanner's current record into the cells, and returns why it does not fit, if it does not. */
  take(): Reason | undefined {
    const { bytes, starts, ends, count, problem } = this.scanner;
    const { width } = this.format;
    if (problem) return problem;
    if (count !== width)
      return count === 1
        ? phrase('it has 1 field, not {width}', { width })
        : phrase('it has {count} fields, not {width}', { count, width });
    for (let i = 0; !this.allUtf8 && i < width; i++) {
      if (!isUtf8(bytes.subarray(starts[i], ends[i]))) return UNDECODABLE;
    }
    if (this.#repeatsHeader()) return phrase('it repeats the header');
    if (this.#startsWithId && this.#isNote()) return phrase('it looks like a title or a note');
    if (this.#path?.take(true) && ASSET_PATH.test(this.#path.text())) return ASSET;
    const event = this.events ? this.events.take() : 'click';
    for (const cell of this.cells) {
      const cause = cell.take(event);
      if (!cause) continue;
      // The line would fit if its event were mapped, so the preview must list that event.
      if (cell.column.content.kind === 'ad-event') this.events?.observe();
      return cause;
    }
    return this.lacksSession && this.#owners?.[1].missing
      ? phrase('it has neither a session nor a user')
      : undefined;
  }

  /** Learns from a row that fits. */
  observe(): void {
    for (const cell of this.cells) cell.observe();
    this.events?.observe();
  }

  /** A spreadsheet pads a title to the table's width, and its text would pass for an id. */
  #isNote(): boolean {
    const { bytes, starts, ends, count } = this.scanner;
    for (let i = 1; i < count; i++) if (ends[i] > starts[i]) return false;
    return !isPlainInteger(bytes, starts[0], ends[0]);
  }

  #repeatsHeader(): boolean {
    const { bytes, starts, ends } = this.scanner;
    const first = this.#firstHeaderCell;
    if (first?.length !== ends[0] - starts[0] || first.some((byte, i) => byte !== bytes[starts[0] + i])) {
      return false;
    }
    return this.format.header?.every((name, i) => name === cellText(bytes, starts[i], ends[i])) ?? false;
  }
}
