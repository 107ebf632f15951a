import { formatTimestamp, toJson, type DataType, type Reason, type Value } from '../../engine';
import type { ContainerRecord } from '../contract/container';

/** Steps through records, and shows each as ranges of UTF-8 bytes. */
export interface Scanner {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly count: number;
  /** The lines before the current record, and those up to its end. */
  readonly line: number;
  readonly linesRead: number;
  /** Why the current record cannot be trusted. */
  readonly problem: Reason | undefined;
  /** The cells as the file holds them, unless it is delimited text. */
  readonly values?: readonly Value[];
  next(): boolean;
  /** The current record, for a person to look at. */
  text(): string;
}

const encoder = new TextEncoder();

/** A container's records as a scanner, so that every format is judged by the same code. */
export class ChunkScanner implements Scanner {
  bytes = new Uint8Array(1 << 12);
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  count = 0;
  line = 0;
  linesRead = 0;
  problem: Reason | undefined;
  values: readonly Value[] = [];

  #records: readonly ContainerRecord[] = [];
  #at = 0;

  /** Without `asText`, only `values` is of use. */
  constructor(
    private readonly width: number,
    private readonly types?: readonly DataType[],
    private readonly asText = true,
  ) {
    this.starts = new Int32Array(width);
    this.ends = new Int32Array(width);
  }

  load(records: readonly ContainerRecord[]): this {
    this.#records = records;
    this.#at = 0;
    return this;
  }

  next(): boolean {
    while (this.#at < this.#records.length) {
      const record = this.#records[this.#at++];
      this.line = record.line - 1;
      this.linesRead = record.line;
      this.problem = 'cause' in record ? record.cause : undefined;
      if ('cause' in record) return true;
      this.values = record.cells;
      // A spreadsheet's row ends with its last filled cell.
      this.count = Math.max(record.cells.length, this.width);
      if (!this.asText || this.#pack() > 0 || this.count > this.width) return true;
    }
    return false;
  }

  text(): string {
    const record = this.#records[this.#at - 1];
    if ('cause' in record) return record.text;
    return record.cells.map((cell, i) => delimitedText(cell, this.types?.[i])).join('\t');
  }

  #pack(): number {
    let used = 0;
    for (let i = 0; i < this.width; i++) {
      const text = delimitedText(this.values[i], this.types?.[i]);
      if (used + 3 * text.length > this.bytes.length) {
        const larger = new Uint8Array(2 * (used + 3 * text.length));
        larger.set(this.bytes);
        this.bytes = larger;
      }
      const { bytes } = this;
      this.starts[i] = used;
      // Cells are short and mostly ASCII, and a loop beats a call of the encoder.
      let at = 0;
      for (; at < text.length && text.charCodeAt(at) < 0x80; at++) bytes[used++] = text.charCodeAt(at);
      if (at < text.length) used += encoder.encodeInto(text.slice(at), bytes.subarray(used)).written;
      this.ends[i] = used;
    }
    return used;
  }
}

/** A value as delimited text would hold it. */
export function delimitedText(value: Value | undefined, type: DataType | undefined): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (!type || type.kind === 'bigint') return String(value);
  if (type.kind === 'timestamp') return `${formatTimestamp(value as bigint, 'UTC')}Z`;
  // pandas keeps ids with gaps as doubles. One that has lost digits shows it, as it would in a spreadsheet.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
  const json = toJson(value, type, 'UTC');
  return typeof json === 'object' ? JSON.stringify(json) : String(json);
}
