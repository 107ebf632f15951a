// Columns written straight into Arrow's layout. A row that is never set is null.
import { DOUBLE, STRING, type Column, type DataType } from '../../engine';

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

class Presence {
  readonly #bits: Uint8Array;
  #count = 0;

  constructor(private readonly length: number) {
    this.#bits = new Uint8Array(Math.ceil(length / 8));
  }

  mark(row: number): void {
    this.#bits[row >>> 3] |= 1 << (row & 7);
    this.#count++;
  }

  validity(): Uint8Array | undefined {
    return this.#count === this.length ? undefined : this.#bits;
  }
}

/** A 64-bit column of whole numbers below 2^53. They go in as two halves, which makes no BigInt. */
export class LongWriter {
  readonly #halves: Int32Array;
  readonly #presence: Presence;

  constructor(
    private readonly type: DataType,
    private readonly length: number,
  ) {
    this.#halves = new Int32Array(2 * length);
    this.#presence = new Presence(length);
  }

  set(row: number, value: number): void {
    this.#halves[2 * row] = value | 0;
    this.#halves[2 * row + 1] = Math.floor(value / 2 ** 32);
    this.#presence.mark(row);
  }

  finish(): Column {
    const values = new BigInt64Array(this.#halves.buffer);
    return { type: this.type, length: this.length, values, validity: this.#presence.validity() };
  }
}

export class DoubleWriter {
  readonly #values: Float64Array;
  readonly #presence: Presence;

  constructor(private readonly length: number) {
    this.#values = new Float64Array(length);
    this.#presence = new Presence(length);
  }

  set(row: number, value: number): void {
    this.#values[row] = value;
    this.#presence.mark(row);
  }

  finish(): Column {
    return { type: DOUBLE, length: this.length, values: this.#values, validity: this.#presence.validity() };
  }
}

/** Rows are set in ascending order. */
export class StringWriter {
  readonly #offsets: Int32Array;
  readonly #presence: Presence;
  #bytes = new Uint8Array(1024);
  #size = 0;
  #nextRow = 0;

  constructor(private readonly length: number) {
    this.#offsets = new Int32Array(length + 1);
    this.#presence = new Presence(length);
  }

  set(row: number, text: Uint8Array): void {
    if (this.#size + text.length > this.#bytes.length) {
      const larger = new Uint8Array(2 * (this.#size + text.length));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    while (this.#nextRow <= row) this.#offsets[this.#nextRow++] = this.#size;
    this.#bytes.set(text, this.#size);
    this.#size += text.length;
    this.#presence.mark(row);
  }

  finish(): Column {
    return {
      type: STRING,
      length: this.length,
      values: this.#bytes.slice(0, this.#size),
      offsets: this.#offsets.fill(this.#size, this.#nextRow),
      validity: this.#presence.validity(),
    };
  }
}
