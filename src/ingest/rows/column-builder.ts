import { allocateFresh, viewAs, type Allocate, type Column, type DataType } from '../../engine';

/** The most by which a string buffer grows at once, when its final size is extrapolated from its first rows. */
const MAX_GROWTH = 64;

/** Fills one Arrow column of at most `capacity` rows. Use the `add` method that suits its type. */
export class ColumnBuilder {
  length = 0;
  readonly wide: boolean;
  /** Every row counts as present until its bit is cleared. */
  readonly #validity: Uint8Array;
  /** The values, in two halves if they have 64 bits, or a string's offsets. */
  readonly #ints: Int32Array;
  readonly #longs: BigInt64Array;
  readonly #doubles: Float64Array;
  /** The characters of strings, or the bits of booleans. */
  #bytes: Uint8Array;
  #used = 0;

  constructor(
    readonly type: DataType,
    private readonly capacity: number,
    private readonly allocate: Allocate = allocateFresh,
  ) {
    this.#validity = allocate(Math.ceil(capacity / 8)).fill(0xff);
    this.wide = type.kind === 'bigint' || type.kind === 'timestamp' || type.kind === 'double';
    const buffer = allocate(8 * (this.wide ? capacity : (capacity >> 1) + 1));
    this.#ints = viewAs(Int32Array, buffer);
    this.#longs = viewAs(BigInt64Array, buffer);
    this.#doubles = viewAs(Float64Array, buffer);
    this.#bytes = allocate(type.kind === 'string' || type.kind === 'boolean' ? capacity : 0);
  }

  addNull(): void {
    this.#validity[this.length >> 3] &= ~(1 << (this.length & 7));
    if (this.type.kind === 'string') this.endString();
    else this.length++;
  }

  addInt(value: number): void {
    this.#ints[this.length++] = value;
  }

  addLong(value: bigint): void {
    this.#longs[this.length++] = value;
  }

  addDouble(value: number): void {
    this.#doubles[this.length++] = value;
  }

  addBoolean(value: boolean): void {
    if (value) this.#bytes[this.length >> 3] |= 1 << (this.length & 7);
    this.length++;
  }

  /** Appends to the string that the next `endString` completes. */
  addBytes(source: Uint8Array, start: number, end: number): void {
    const bytes = this.#roomFor(this.#used + end - start, this.length);
    // Cells are short, and a loop beats making a view for `set`.
    let used = this.#used;
    for (let at = start; at < end; at++) bytes[used++] = source[at];
    this.#used = used;
  }

  endString(): void {
    this.#ints[++this.length] = this.#used;
  }

  /** The characters, with room for the `size` bytes that the strings up to `row` take. */
  #roomFor(size: number, row: number): Uint8Array {
    if (size <= this.#bytes.length) return this.#bytes;
    const expected = (1.1 * this.capacity) / (row + 1);
    const larger = this.allocate(
      Math.ceil(size * Math.max(1.5, row < 1000 ? 2 : Math.min(expected, MAX_GROWTH))),
    );
    larger.set(this.#bytes);
    return (this.#bytes = larger);
  }

  /**
   * Adds rows whose `ends` go on from `textBytes`. The `validity` starts with the byte that the first row's bit is
   * in, and its bits outside the rows are set.
   */
  addStrings(ends: Int32Array, characters: Uint8Array, validity: Uint8Array): void {
    this.#addValidity(validity);
    this.#roomFor(this.#used + characters.length, this.length + ends.length).set(characters, this.#used);
    this.#ints.set(ends, this.length + 1);
    this.#used += characters.length;
    this.length += ends.length;
  }

  /** Adds rows of numbers, in two halves each if they are `wide`. The `validity` is as for strings. */
  addWords(words: Int32Array, validity?: Uint8Array): void {
    const each = this.wide ? 2 : 1;
    if (validity) this.#addValidity(validity);
    this.#ints.set(words, each * this.length);
    this.length += words.length / each;
  }

  get textBytes(): number {
    return this.#used;
  }

  #addValidity(bits: Uint8Array): void {
    const at = this.length >> 3;
    const earlier = this.#validity[at];
    this.#validity.set(bits, at);
    this.#validity[at] &= earlier;
  }

  /** The column is made of views: the builder must not be used again. */
  finish(): Column {
    const { type, length } = this;
    const bitBytes = Math.ceil(length / 8);
    const validity = this.#validity.subarray(0, bitBytes);
    const base = hasGaps(validity) ? { type, length, validity } : { type, length };
    switch (type.kind) {
      case 'string':
        return {
          ...base,
          offsets: this.#ints.subarray(0, length + 1),
          values: this.#bytes.subarray(0, this.#used),
        };
      case 'boolean':
        return { ...base, values: this.#bytes.subarray(0, bitBytes) };
      case 'double':
        return { ...base, values: this.#doubles.subarray(0, length) };
      case 'bigint':
      case 'timestamp':
        return { ...base, values: this.#longs.subarray(0, length) };
      default:
        return { ...base, values: this.#ints.subarray(0, length) };
    }
  }
}

function hasGaps(validity: Uint8Array): boolean {
  for (let i = 0; i < validity.length; i++) if (validity[i] !== 0xff) return true;
  return false;
}
