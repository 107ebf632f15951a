// Reads values from DuckDB's ascending sort keys, its one binary form for every type. A value is a marker byte
// and then its content: numbers big-endian with the sign bit flipped, strings and lists ended by a zero.
import { structOf, type DataType, type Value } from '../../core/types';

export const PRESENT = 1;
const END = 0;
const ESCAPE = 1;
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });
const scratch = new DataView(new ArrayBuffer(16));

export class SortKeyReader {
  private at = 0;

  constructor(private readonly heap: Uint8Array) {}

  read(address: number, type: DataType): Value {
    this.at = address;
    return this.value(type);
  }

  private value(type: DataType): Value {
    const present = this.heap[this.at++] === PRESENT;
    if (type.kind === 'struct') {
      // A null struct still has its fields.
      const fields = type.fields.map((field) => this.value(field.type));
      return present ? fields : null;
    }
    if (!present) return null;
    switch (type.kind) {
      case 'void':
      case 'boolean':
        return this.heap[this.at++] !== 0;
      case 'tinyint':
        return this.signed(1).getInt8(0);
      case 'smallint':
        return this.signed(2).getInt16(0);
      case 'int':
      case 'date':
      case 'year-month-interval':
        return this.signed(4).getInt32(0);
      case 'float':
        return this.floating(4);
      case 'double':
        return this.floating(8);
      case 'decimal':
        if (type.precision <= 4) return BigInt(this.signed(2).getInt16(0));
        if (type.precision <= 9) return BigInt(this.signed(4).getInt32(0));
        if (type.precision <= 18) return this.signed(8).getBigInt64(0);
        return (this.signed(16).getBigInt64(0) << 64n) + scratch.getBigUint64(8);
      case 'string':
        return this.text();
      case 'binary':
        return this.bytes();
      case 'array':
        return this.list(type.element);
      case 'map':
        return this.list(structOf([type.key, type.value].map((part) => ({ name: '', type: part }))));
      default:
        return this.signed(8).getBigInt64(0);
    }
  }

  private signed(size: number): DataView {
    scratch.setUint8(0, this.heap[this.at++] ^ 0x80);
    for (let i = 1; i < size; i++) scratch.setUint8(i, this.heap[this.at++]);
    return scratch;
  }

  /** Negative numbers have every bit flipped. NaN and the infinities take the two highest keys and the lowest. */
  private floating(size: 4 | 8): number {
    const key = this.heap.subarray(this.at, (this.at += size));
    if (key[0] === 0xff && key[1] === 0xff) return key[size - 1] === 0xff ? NaN : Infinity;
    if (key[0] === 0 && key[1] === 0) return -Infinity;
    const negative = key[0] < 0x80;
    for (let i = 0; i < size; i++) scratch.setUint8(i, negative ? ~key[i] : i === 0 ? key[i] ^ 0x80 : key[i]);
    return size === 4 ? scratch.getFloat32(0) : scratch.getFloat64(0);
  }

  private text(): string {
    const end = this.heap.indexOf(END, this.at);
    const bytes = this.heap.subarray(this.at, end).map((byte) => byte - 1);
    this.at = end + 1;
    return UTF8.decode(bytes);
  }

  private bytes(): Uint8Array {
    const bytes: number[] = [];
    for (let byte = this.heap[this.at++]; byte !== END; byte = this.heap[this.at++]) {
      bytes.push(byte === ESCAPE ? this.heap[this.at++] : byte);
    }
    return Uint8Array.from(bytes);
  }

  private list(element: DataType): Value[] {
    const values: Value[] = [];
    while (this.heap[this.at] !== END) values.push(this.value(element));
    this.at++;
    return values;
  }
}
