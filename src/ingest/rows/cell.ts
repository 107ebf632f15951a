import { ANONYMOUS_PREFIX } from '../contract/input-tables';
import { DOT, SPACE } from '../text/ascii';
import { cellText, digitsValue, isMissing } from '../text/cells';
import { isPadding } from '../text/records';
import type { FieldPosition, FileColumn, RowFormat } from './format';
import { IS_PLACEHOLDER, type PlaceholderTest } from './placeholders';
import type { Scanner } from '../text/scanner';

const encoder = new TextEncoder();

/** Where one column's bytes are in the scanner's current record. */
export class Cell {
  bytes: Uint8Array;
  start = 0;
  end = 0;
  /** Whether the record has the prefix or the suffix that the column asks for. */
  joined = false;
  /** Whether the column's own field holds a word for "none". */
  isPlaceholder = false;
  /** Whether the value is that of the column's fallback. */
  fellBack = false;

  readonly #field: number;
  readonly #constant: Uint8Array | undefined;
  readonly #other: Cell | undefined;
  readonly #otherComesFirst: boolean;
  readonly #placeholder: PlaceholderTest | undefined;
  readonly #fallback: Cell | undefined;
  #joint = new Uint8Array();

  constructor(
    {
      field,
      prefix,
      suffix,
      placeholders,
      fallback,
    }: FieldPosition & Pick<FileColumn, 'placeholders' | 'fallback'>,
    private readonly scanner: Scanner,
    format: RowFormat,
  ) {
    const other = prefix ?? suffix;
    this.#field = field ?? 0;
    if (field === undefined) this.#constant = new Uint8Array();
    else if (field >= format.width)
      this.#constant = new TextEncoder().encode(format.constants[field - format.width]);
    this.#other = other === undefined ? undefined : new Cell({ field: other }, scanner, format);
    this.#otherComesFirst = prefix !== undefined;
    this.#placeholder = placeholders && IS_PLACEHOLDER[placeholders];
    this.#fallback = fallback && new Cell({ ...fallback, placeholders }, scanner, format);
    this.bytes = scanner.bytes;
  }

  /** Returns whether there is a value. */
  take(trimmed: boolean): boolean {
    const { scanner } = this;
    const constant = this.#constant;
    const bytes = constant ?? scanner.bytes;
    let start = constant ? 0 : scanner.starts[this.#field];
    let end = constant ? constant.length : scanner.ends[this.#field];
    while (trimmed && start < end) {
      const first = isPadding(bytes[start]) ? 1 : bytes[start] < 0x80 ? 0 : wideSpace(bytes, start, end);
      const last = isPadding(bytes[end - 1])
        ? 1
        : bytes[end - 1] < 0x80
          ? 0
          : lastWideSpace(bytes, start, end);
      if (first > 0) start += first;
      else if (last > 0) end -= last;
      else break;
    }
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.fellBack = this.isPlaceholder = false;
    if (isMissing(bytes, start, end)) return this.#fallBack();
    if (this.#placeholder?.(bytes, start, end)) {
      this.isPlaceholder = true;
      return this.#fallBack();
    }
    if (this.#other) {
      this.joined = this.#other.take(true);
      if (this.joined) this.#join(this.#other);
    }
    return true;
  }

  text(): string {
    return cellText(this.bytes, this.start, this.end);
  }

  /** Until the next `take`, it holds this in place of the record's value. */
  replace(text: string): void {
    this.bytes = encoder.encode(text);
    this.start = 0;
    this.end = this.bytes.length;
  }

  #fallBack(): boolean {
    const other = this.#fallback;
    if (!other?.take(true)) return false;
    this.bytes = other.bytes;
    this.start = other.start;
    this.end = other.end;
    if (!Number.isNaN(digitsValue(other.bytes, other.start, other.end))) {
      this.bytes = encoder.encode(ANONYMOUS_PREFIX + other.text());
      this.start = 0;
      this.end = this.bytes.length;
    }
    return (this.fellBack = true);
  }

  #join(other: Cell): void {
    const [first, second] = this.#otherComesFirst ? [other, this] : [this, other];
    const middle = first.end - first.start;
    const length = middle + 1 + second.end - second.start;
    if (this.#joint.length < length) this.#joint = new Uint8Array(2 * length);
    this.#joint.set(first.bytes.subarray(first.start, first.end));
    this.#joint[middle] = this.#otherComesFirst ? DOT : SPACE;
    this.#joint.set(second.bytes.subarray(second.start, second.end), middle + 1);
    this.bytes = this.#joint;
    this.start = 0;
    this.end = length;
  }
}

/** The length of a no-break or an ideographic space at `at`, or 0. */
function wideSpace(bytes: Uint8Array, at: number, end: number): number {
  if (at + 2 <= end && bytes[at] === 0xc2 && bytes[at + 1] === 0xa0) return 2;
  return at + 3 <= end && bytes[at] === 0xe3 && bytes[at + 1] === 0x80 && bytes[at + 2] === 0x80 ? 3 : 0;
}

function lastWideSpace(bytes: Uint8Array, start: number, end: number): number {
  if (end - start >= 2 && wideSpace(bytes, end - 2, end) === 2) return 2;
  return end - start >= 3 && wideSpace(bytes, end - 3, end) === 3 ? 3 : 0;
}
