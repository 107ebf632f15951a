// Reads some columns of a table file, and fetches and unpacks only their bytes.
import { allocateFresh, type Allocate } from '../batch/arena';
import type { Column } from '../batch/batch';
import { aligned, viewAs } from '../batch/layout';
import { columnSpans, headerBytes, type ColumnSpan } from '../batch/stream-layout';
import type { Packing } from '../contract/packing';
import type { DataType } from '../core/types';
import { unpack } from './packings';
import type { RangedFile } from './store';

/** Enough for the header of most files. */
const HEAD_BYTES = 8 * 2 ** 10;
/** Fetching so many unwanted bytes costs less than another request. */
const MAX_GAP_BYTES = 128 * 2 ** 10;

/** Stored bytes, which lie at `from` in the file's content, and stand for those from `at` on in its stream. */
interface Part {
  readonly at: number;
  readonly from: number;
  readonly bytes: number;
  readonly packing?: Packing;
}

interface Span {
  readonly start: number;
  readonly end: number;
}

export class ColumnReader {
  /** Undefined for a stream that is not one batch. */
  static async open(file: RangedFile, types: readonly DataType[]): Promise<ColumnReader | undefined> {
    let from = 0;
    const parts = file.parts.map((part) => ({
      ...part,
      from: (from += aligned(part.bytes)) - aligned(part.bytes),
    }));
    // A header is never packed.
    const plainBytes = parts.find(({ packing }) => packing)?.at ?? file.size;
    for (let end = Math.min(HEAD_BYTES, plainBytes); ;) {
      const [head] = (await fetchSpans(file, parts, [{ start: 0, end }], () => allocateFresh))();
      end = headerBytes(head);
      if (end > plainBytes) return undefined;
      if (end > head.length) continue;
      const spans = columnSpans(types, head, file.size);
      return spans && new ColumnReader(file, parts, spans);
    }
  }

  private constructor(
    private readonly file: RangedFile,
    private readonly parts: readonly Part[],
    private readonly spans: readonly ColumnSpan[],
  ) {}

  /** Unpacked. */
  bytesOf(column: number): number {
    return this.spans[column].end - this.spans[column].start;
  }

  /** The columns must ascend. */
  async read(columns: readonly number[], allocatorOf: (column: number) => Allocate): Promise<Column[]> {
    return (await this.fetch(columns, allocatorOf))();
  }

  /** As `read`, but the bytes stay packed until the function that it gives is called. */
  async fetch(
    columns: readonly number[],
    allocatorOf: (column: number) => Allocate,
  ): Promise<() => Column[]> {
    const spans = columns.map((column) => this.spans[column]);
    const unpacked = await fetchSpans(this.file, this.parts, spans, (i) => allocatorOf(columns[i]));
    return () => unpacked().map((bytes, i) => spans[i].decode(bytes));
  }
}

/** No span may start or end within a packed part. */
async function fetchSpans(
  { content }: RangedFile,
  all: readonly Part[],
  spans: readonly Span[],
  allocatorOf: (span: number) => Allocate,
): Promise<() => Uint8Array[]> {
  const parts = spans.map((span) => all.flatMap((part) => within(part, span) ?? []));
  const requests = requestsFor(parts.flat());
  const fetched = await Promise.all(
    requests.map(({ start, end }) => content.slice(start, end).arrayBuffer()),
  );
  return () =>
    spans.map(({ start, end }, i) => {
      const target = allocatorOf(i)(end - start);
      for (const { at, from, bytes, packing } of parts[i]) {
        const request = requests.findIndex((one) => one.end >= from + bytes);
        const data = new Uint8Array(fetched[request], from - requests[request].start, bytes);
        if (packing) unpack(packing, data, viewAs(Int32Array, target.subarray(at - start)));
        else target.set(data, at - start);
      }
      return target;
    });
}

function within(part: Part, { start, end }: Span): Part | undefined {
  if (part.packing) return part.at >= start && part.at < end ? part : undefined;
  const at = Math.max(part.at, start);
  const bytes = Math.min(part.at + part.bytes, end) - at;
  return bytes > 0 ? { at, from: part.from + at - part.at, bytes } : undefined;
}

/** Each starts on a multiple of eight, so that packed words stay aligned. */
function requestsFor(parts: readonly Part[]): Span[] {
  const requests: { start: number; end: number }[] = [];
  for (const { from, bytes } of parts) {
    const last = requests.at(-1);
    if (last && from - last.end <= MAX_GAP_BYTES) last.end = from + bytes;
    else requests.push({ start: from - (from % 8), end: from + bytes });
  }
  return requests;
}
