// Between columns and JavaScript values.
import type { Batch, Column } from './batch';
import { bitmap, bytesOf, childrenOf, getBit, layoutOf, offsetsOf, setBit } from './layout';
import type { DataType, Value } from '../core/types';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function batchFromRows(types: readonly DataType[], rows: readonly (readonly Value[])[]): Batch {
  const columns = types.map((type, i) =>
    columnFromValues(
      type,
      rows.map((row) => row[i]),
    ),
  );
  return { length: rows.length, columns };
}

export function rowsOf(batch: Batch): Value[][] {
  const readers = batch.columns.map(columnReader);
  return Array.from({ length: batch.length }, (_, row) => readers.map((read) => read(row)));
}

export function columnFromValues(type: DataType, values: readonly Value[]): Column {
  const { length } = values;
  const base = values.includes(null)
    ? { type, length, validity: bitsWhere(values, (value) => value !== null) }
    : { type, length };
  const layout = layoutOf(type);
  switch (layout.kind) {
    case 'bits':
      return { ...base, values: bitsWhere(values, (value) => value === true) };
    case 'fixed': {
      if (type.kind === 'decimal') return { ...base, values: decimalHalves(values as (bigint | null)[]) };
      const array = new layout.array(length);
      for (let i = 0; i < length; i++) if (values[i] !== null) array[i] = values[i] as number | bigint;
      return { ...base, values: array };
    }
    case 'bytes': {
      if (type.kind === 'string') return { ...base, ...encodeStrings(values as (string | null)[]) };
      const binaries = values as (Uint8Array | null)[];
      const offsets = offsetsFor(binaries);
      const bytes = new Uint8Array(offsets[length]);
      binaries.forEach((binary, i) => binary && bytes.set(binary, offsets[i]));
      return { ...base, offsets, values: bytes };
    }
    case 'list': {
      const lists = values as (readonly Value[] | null)[];
      const elements = columnFromValues(
        layout.element,
        lists.flatMap((list) => list ?? []),
      );
      return { ...base, offsets: offsetsFor(lists), children: [elements] };
    }
    case 'struct': {
      const structs = values as (readonly Value[] | null)[];
      const children = layout.fields.map((field, i) =>
        columnFromValues(
          field,
          structs.map((struct) => struct?.[i] ?? null),
        ),
      );
      return { ...base, children };
    }
  }
}

/** A function from a row's number to its value. */
export function columnReader(column: Column): (row: number) => Value {
  const read = presentReader(column);
  const { validity } = column;
  return validity ? (row) => (getBit(validity, row) ? read(row) : null) : read;
}

function presentReader(column: Column): (row: number) => Value {
  const offsets = offsetsOf(column);
  switch (layoutOf(column.type).kind) {
    case 'bits': {
      const bits = bytesOf(column);
      return (row) => getBit(bits, row);
    }
    case 'fixed': {
      const values = column.values ?? [];
      if (column.type.kind !== 'decimal') return (row) => values[row];
      const halves = values as BigInt64Array;
      return (row) => (halves[2 * row + 1] << 64n) | BigInt.asUintN(64, halves[2 * row]);
    }
    case 'bytes': {
      const bytes = bytesOf(column);
      // A browser's TextDecoder refuses shared memory.
      if (column.type.kind === 'string' && bytes.buffer instanceof ArrayBuffer) {
        return (row) => decoder.decode(bytes.subarray(offsets[row], offsets[row + 1]));
      }
      const copy = (row: number): Uint8Array =>
        new Uint8Array(bytes.subarray(offsets[row], offsets[row + 1]));
      return column.type.kind === 'string' ? (row) => decoder.decode(copy(row)) : copy;
    }
    case 'list': {
      const read = columnReader(childrenOf(column)[0]);
      return (row) =>
        Array.from({ length: offsets[row + 1] - offsets[row] }, (_, i) => read(offsets[row] + i));
    }
    case 'struct': {
      const readers = childrenOf(column).map(columnReader);
      return (row) => readers.map((read) => read(row));
    }
  }
}

function bitsWhere(values: readonly Value[], test: (value: Value) => boolean): Uint8Array {
  const bits = bitmap(values.length);
  for (let i = 0; i < values.length; i++) if (test(values[i])) setBit(bits, i);
  return bits;
}

function offsetsFor(items: readonly ({ readonly length: number } | null)[]): Int32Array {
  const offsets = new Int32Array(items.length + 1);
  items.forEach((item, i) => (offsets[i + 1] = offsets[i] + (item?.length ?? 0)));
  return offsets;
}

function decimalHalves(values: readonly (bigint | null)[]): BigInt64Array {
  const halves = new BigInt64Array(2 * values.length);
  values.forEach((value, i) => {
    halves[2 * i] = value ?? 0n;
    halves[2 * i + 1] = (value ?? 0n) >> 64n;
  });
  return halves;
}

function encodeStrings(strings: readonly (string | null)[]): { offsets: Int32Array; values: Uint8Array } {
  const offsets = new Int32Array(strings.length + 1);
  const bytes = new Uint8Array(3 * strings.reduce((units, text) => units + (text?.length ?? 0), 0));
  let end = 0;
  for (let row = 0; row < strings.length; row++) {
    const text = strings[row] ?? '';
    // Copying short ASCII by hand is several times faster than a call into the encoder.
    let i = 0;
    for (let code; i < text.length && (code = text.charCodeAt(i)) < 0x80; i++) bytes[end++] = code;
    if (i < text.length) end += encoder.encodeInto(text.slice(i), bytes.subarray(end)).written;
    offsets[row + 1] = end;
  }
  return { offsets, values: bytes.slice(0, end) };
}
