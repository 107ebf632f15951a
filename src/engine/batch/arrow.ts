// Batches to and from Arrow's stream format. Arrow's builders are avoided: they need eval.
import * as arrow from 'apache-arrow';
import type { Batch, Column, NumberArray } from './batch';
import { childrenOf, joinInto, layoutOf, viewAs } from './layout';
import { typeName, type DataType } from '../core/types';

/** A stream writer that collects its output as views, without concatenating them. */
class PartWriter extends arrow.RecordBatchStreamWriter {
  readonly parts: Uint8Array[] = [];
  bodyStart = 0;

  protected override _write(chunk: ArrayBufferView): this {
    if (chunk.byteLength > 0) this.parts.push(viewAs(Uint8Array, chunk));
    return this;
  }

  protected override _writeBodyBuffers(buffers: ArrayBufferView[]): this {
    this.bodyStart = this.parts.reduce((sum, part) => sum + part.length, 0);
    return super._writeBodyBuffers(buffers);
  }
}

/** A whole stream, end marker included, whose columns are named c0, c1 and so on unless `names` are given. */
export function encodeBatch(batch: Batch, names?: readonly string[]): Uint8Array {
  // Arrow's own concatenation merges adjacent views of the same bytes, and so loses a repeated column.
  const { parts } = streamParts(batch, names);
  return joinInto(new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0)), parts);
}

export function asStream(content: Uint8Array | Batch): Uint8Array {
  return content instanceof Uint8Array ? content : encodeBatch(content);
}

/** The bytes of `encodeBatch` in parts, most of them views of the batch, and the offset at which the body starts. */
export function streamParts(
  batch: Batch,
  names?: readonly string[],
): { parts: readonly Uint8Array[]; bodyStart: number } {
  const writer = new PartWriter();
  const children = batch.columns.map((column) => toData(column, arrowType(column.type)));
  const fields = children.map((child, i) => new arrow.Field(names?.[i] ?? `c${i}`, child.type, true));
  const data = new arrow.Data(new arrow.Struct(fields), 0, batch.length, 0, undefined, children);
  writer.write(new arrow.RecordBatch(new arrow.Schema(fields), data));
  return writer.finish();
}

/** Reads a stream that is given in pieces. The batches are views of them, and none is empty. */
export function decodeBatches(types: readonly DataType[], pieces: readonly Uint8Array[]): Batch[] {
  const reader = arrow.RecordBatchReader.from(pieces).open();
  checkTypes(types, reader.schema.fields);
  return [...reader].filter((batch) => batch.numRows > 0).map((batch) => fromRecordBatch(types, batch));
}

export interface StreamBuffer {
  readonly holds: 'offsets' | 'values';
  readonly rows: number;
  readonly bytes: ArrayBufferView;
}

/** The offsets and values of a stream's columns, in the order in which they lie. */
export function streamBuffers(stream: Uint8Array): StreamBuffer[] {
  const buffersOf = ({ length: rows, valueOffsets, values, children }: arrow.Data): StreamBuffer[] => {
    const offsets = (valueOffsets as Int32Array | undefined)?.subarray(0, rows + 1);
    const own = values as NumberArray | undefined;
    // Arrow pads each buffer to a multiple of eight bytes.
    const used = own?.subarray(0, offsets ? offsets[rows] : own.length - (own.length % Math.max(1, rows)));
    return [
      ...(offsets ? [{ holds: 'offsets', rows, bytes: offsets } as const] : []),
      ...(used ? [{ holds: 'values', rows, bytes: used } as const] : []),
      ...children.flatMap(buffersOf),
    ];
  };
  return [...arrow.RecordBatchReader.from(stream)].flatMap((batch) => batch.data.children.flatMap(buffersOf));
}

/** As `streamBuffers`, for a column. */
export function columnBuffers(column: Column): StreamBuffer[] {
  const { length: rows, offsets, values } = column;
  return [
    ...(offsets ? [{ holds: 'offsets', rows, bytes: offsets } as const] : []),
    ...(values ? [{ holds: 'values', rows, bytes: values } as const] : []),
    ...childrenOf(column).flatMap(columnBuffers),
  ];
}

function arrowType(type: DataType): arrow.DataType {
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return new arrow.Bool();
    case 'tinyint':
      return new arrow.Int8();
    case 'smallint':
      return new arrow.Int16();
    case 'int':
    case 'year-month-interval':
      return new arrow.Int32();
    case 'bigint':
    case 'day-time-interval':
      return new arrow.Int64();
    case 'float':
      return new arrow.Float32();
    case 'double':
      return new arrow.Float64();
    case 'decimal':
      return new arrow.Decimal(type.scale, type.precision, 128);
    case 'string':
      return new arrow.Utf8();
    case 'binary':
      return new arrow.Binary();
    case 'date':
      return new arrow.DateDay();
    case 'timestamp':
    case 'timestamp_ntz':
      return new arrow.TimestampMicrosecond();
    case 'array':
      return new arrow.List(new arrow.Field('item', arrowType(type.element), true));
    case 'map':
      return new arrow.List(new arrow.Field('item', arrowStruct([type.key, type.value]), true));
    case 'struct':
      return arrowStruct(type.fields.map((field) => field.type));
  }
}

function arrowStruct(types: readonly DataType[]): arrow.Struct {
  return new arrow.Struct(types.map((type, i) => new arrow.Field(`f${i}`, arrowType(type), true)));
}

/** Reading bytes as the wrong type would silently give wrong answers. */
function checkTypes(types: readonly DataType[], fields: readonly arrow.Field[]): void {
  if (fields.length !== types.length)
    throw new Error(`Expected ${types.length} columns but got ${fields.length}.`);
  types.forEach((type, i) => {
    if (signature(arrowType(type)) !== signature(fields[i].type)) {
      throw new Error(`Expected column ${i + 1} to be ${typeName(type)} but got ${String(fields[i].type)}.`);
    }
  });
}

/** Arrow's own type comparison includes field names, and ignores a decimal's scale. */
function signature(type: arrow.DataType): string {
  if (arrow.DataType.isDecimal(type)) return `Decimal${type.bitWidth}(${type.precision},${type.scale})`;
  if (!arrow.DataType.isList(type) && !arrow.DataType.isStruct(type)) return String(type);
  return `${type.typeId}<${type.children.map((child) => signature(child.type)).join()}>`;
}

function toData(column: Column, type: arrow.DataType): arrow.Data {
  const { length, offsets, validity } = column;
  const values = column.values && viewAs(type.ArrayType, column.values);
  const children = childrenOf(column).map((child, i) => toData(child, type.children[i].type));
  const buffers = [offsets, values, validity] as ConstructorParameters<typeof arrow.Data>[4];
  return new arrow.Data(type, 0, length, validity ? -1 : 0, buffers, children);
}

function fromRecordBatch(types: readonly DataType[], { numRows, data }: arrow.RecordBatch): Batch {
  return { length: numRows, columns: types.map((type, i) => fromData(type, data.children[i])) };
}

function fromData(type: DataType, data: arrow.Data): Column {
  const { length } = data;
  const base = data.nullCount > 0 ? { type, length, validity: data.nullBitmap } : { type, length };
  const layout = layoutOf(type);
  const offsets = (): Int32Array =>
    length === 0 ? new Int32Array(1) : data.valueOffsets.subarray(0, length + 1);
  switch (layout.kind) {
    case 'bits':
      return { ...base, values: data.values };
    case 'fixed': {
      const bytes = viewAs(Uint8Array, data.values).subarray(0, length * layout.width);
      const aligned = bytes.byteOffset % layout.array.BYTES_PER_ELEMENT === 0 ? bytes : bytes.slice();
      return { ...base, values: viewAs<NumberArray>(layout.array, aligned) };
    }
    case 'bytes':
      return { ...base, offsets: offsets(), values: data.values };
    case 'list':
      return { ...base, offsets: offsets(), children: [fromData(layout.element, data.children[0])] };
    case 'struct':
      return { ...base, children: layout.fields.map((field, i) => fromData(field, data.children[i])) };
  }
}
