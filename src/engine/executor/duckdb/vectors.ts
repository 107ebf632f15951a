// A call's arguments and results in DuckDB's heap. Growing the heap detaches every view of it, so all reading
// is over before the first allocation, and views for writing are made after the last.
import type { DataType, Value } from '../../core/types';
import { duckdbText } from '../../functions/binding/duckdb-text';
import { argumentWire, resultWire } from '../../functions/kernels/protocol';
import { SortKeyReader } from './sort-key';

/** The part of Emscripten's module that is used here. */
export interface WasmModule {
  readonly HEAPU8: Uint8Array;
  readonly HEAPF64: Float64Array;
  _malloc(bytes: number): number;
}

/** The addresses of one argument's buffers. Validity has a byte for each row. */
export interface Vector {
  readonly validity: number;
  readonly data: number;
  readonly lengths: number;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** Below this length a loop builds a string faster than a call to TextDecoder. */
const SHORT_TEXT = 12;
const RESULT_BYTES = { js_boolean: 1, js_int: 4, js_long: 8, js_double: 8 };

export function readText(heap: Uint8Array, start: number, length: number): string {
  if (length <= SHORT_TEXT) {
    let text = '';
    for (let i = start; i < start + length && heap[i] < 0x80; i++) text += String.fromCharCode(heap[i]);
    if (text.length === length) return text;
  }
  return decoder.decode(heap.subarray(start, start + length));
}

export function vectorReader(
  heap: Uint8Array,
  vector: Vector,
  rows: number,
  type: DataType,
): (row: number) => Value {
  const valid = heap.subarray(vector.validity, vector.validity + rows);
  const wire = argumentWire(type);
  if (wire === 'int') {
    const ints = new Int32Array(heap.buffer, vector.data, rows);
    if (type.kind === 'boolean') return (row) => (valid[row] ? ints[row] !== 0 : null);
    return (row) => (valid[row] ? ints[row] : null);
  }
  const data = new Float64Array(heap.buffer, vector.data, rows);
  if (wire === 'double') return (row) => (valid[row] ? data[row] : null);
  if (wire === 'sort-key') {
    const keys = new SortKeyReader(heap);
    return (row) => (valid[row] ? keys.read(data[row] >>> 0, type) : null);
  }
  const lengths = new Float64Array(heap.buffer, vector.lengths, rows);
  if (type.kind === 'string')
    return (row) => (valid[row] ? readText(heap, data[row] >>> 0, lengths[row]) : null);
  return (row) => (valid[row] ? heap.slice(data[row] >>> 0, (data[row] >>> 0) + lengths[row]) : null);
}

function allocate(module: WasmModule, bytes: number): number {
  const address = module._malloc(Math.max(bytes, 8)) >>> 0;
  if (address === 0) throw new Error('Out of Memory Error: no room for the results of a function');
  return address;
}

function respond(module: WasmModule, response: number, vector: Vector): void {
  const addresses = allocate(module, 24);
  module.HEAPF64.set([vector.data, vector.validity, vector.lengths], addresses / 8);
  module.HEAPF64.set([0, addresses, 0], response / 8);
}

function writeTexts(module: WasmModule, texts: readonly (string | null)[]): Vector {
  const rows = texts.length;
  const capacity = texts.reduce((sum, text) => sum + (text?.length ?? 0) * 3, 0);
  const padded = Math.ceil(rows / 8) * 8;
  // For strings DuckDB frees only the validity buffer, so everything else lives behind it in one allocation.
  const validity = allocate(module, padded + rows * 16 + capacity);
  const [data, lengths] = [validity + padded, validity + padded + rows * 8];
  const { HEAPU8: heap, HEAPF64: doubles } = module;
  let at = lengths + rows * 8;
  for (let row = 0; row < rows; row++) {
    const text = texts[row];
    heap[validity + row] = text === null ? 0 : 1;
    if (text === null) continue;
    let size = 0;
    for (; size < text.length && text.charCodeAt(size) < 0x80; size++)
      heap[at + size] = text.charCodeAt(size);
    if (size < text.length) size = encoder.encodeInto(text, heap.subarray(at, at + text.length * 3)).written;
    doubles[data / 8 + row] = at;
    doubles[lengths / 8 + row] = size;
    at += size;
  }
  return { validity, data, lengths };
}

export function writeResults(
  module: WasmModule,
  response: number,
  values: readonly Value[],
  type: DataType,
): void {
  const wire = resultWire(type);
  if (wire === 'js_text') {
    const texts = values.map((value) => (value === null ? null : duckdbText(value, type)));
    return respond(module, response, writeTexts(module, texts));
  }
  const rows = values.length;
  const data = allocate(module, rows * RESULT_BYTES[wire]);
  const validity = allocate(module, rows);
  const heap = module.HEAPU8;
  const View = {
    js_boolean: Uint8Array,
    js_int: Int32Array,
    js_long: BigInt64Array,
    js_double: Float64Array,
  }[wire];
  const view: Record<number, Value> = new View(heap.buffer as ArrayBuffer, data, rows);
  heap.fill(0, data, data + rows * RESULT_BYTES[wire]);
  for (let row = 0; row < rows; row++) {
    heap[validity + row] = values[row] === null ? 0 : 1;
    if (values[row] !== null) view[row] = values[row];
  }
  respond(module, response, { validity, data, lengths: 0 });
}

export function writeAllTrue(module: WasmModule, response: number, rows: number): void {
  const [data, validity] = [allocate(module, rows), allocate(module, rows)];
  module.HEAPU8.fill(1, data, data + rows).fill(1, validity, validity + rows);
  respond(module, response, { validity, data, lengths: 0 });
}

export function writeError(module: WasmModule, response: number, message: string): void {
  const bytes = encoder.encode(message);
  const address = allocate(module, bytes.length);
  module.HEAPU8.set(bytes, address);
  module.HEAPF64.set([1, address, bytes.length], response / 8);
}
