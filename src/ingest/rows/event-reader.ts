import type { EventKind } from '../contract/api';
import { nameKey } from '../text/cells';
import { Cell } from './cell';
import type { EventFormat, RowFormat } from './format';
import type { Scanner } from '../text/scanner';

/** A log has few events, so comparing bytes with those seen beats decoding each. */
const MAX_SPELLINGS = 200;

export interface SeenEvent {
  readonly text: string;
  readonly kind?: EventKind;
}

interface Spelling extends SeenEvent {
  readonly bytes: Uint8Array;
  observed: boolean;
}

/** Tells what the event of the scanner's current record becomes. */
export class EventReader {
  readonly #cell: Cell;
  readonly #kinds: ReadonlyMap<string, EventKind>;
  readonly #spellings: Spelling[] = [];
  #current: Spelling | undefined;

  constructor({ field, kinds }: EventFormat, scanner: Scanner, format: RowFormat) {
    this.#cell = new Cell({ field }, scanner, format);
    this.#kinds = new Map(kinds);
  }

  /** The events that were observed, with no kind for those that no rule names. */
  get seen(): SeenEvent[] {
    return this.#spellings.filter(({ observed }) => observed).map(({ text, kind }) => ({ text, kind }));
  }

  take(): EventKind | undefined {
    this.#current = this.#cell.take(true) ? this.#spelling() : undefined;
    return this.#current?.kind;
  }

  observe(): void {
    if (this.#current) this.#current.observed = true;
  }

  #spelling(): Spelling {
    const { bytes, start, end } = this.#cell;
    for (const known of this.#spellings) {
      if (known.bytes.length !== end - start) continue;
      let at = start;
      while (at < end && bytes[at] === known.bytes[at - start]) at++;
      if (at === end) return known;
    }
    const text = this.#cell.text();
    const spelling = {
      bytes: bytes.slice(start, end),
      text,
      kind: this.#kinds.get(nameKey(text)),
      observed: false,
    };
    if (this.#spellings.length < MAX_SPELLINGS) this.#spellings.push(spelling);
    return spelling;
  }
}
