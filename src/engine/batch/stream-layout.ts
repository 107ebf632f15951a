// Where each column lies in an Arrow stream of one batch, so that it can be read without the others.
import { Message } from 'apache-arrow';
import { decodeBatches } from './arrow';
import type { Column, NumberArray } from './batch';
import { layoutOf, viewAs, viewOf } from './layout';
import type { DataType } from '../core/types';

/** A message starts with a marker and the size of its metadata. The end of a stream is such a start, too. */
const PREFIX_BYTES = 8;

export interface ColumnSpan {
  readonly start: number;
  readonly end: number;
  /** The column, as views of the stream's bytes from `start` up to `end`. */
  decode(bytes: Uint8Array): Column;
}

/** The size of the schema and the first batch's metadata. If `head` is shorter than that, it may be too low. */
export function headerBytes(head: Uint8Array): number {
  const schemaEnd = messageEnd(head, 0);
  return head.length < schemaEnd + PREFIX_BYTES ? schemaEnd + PREFIX_BYTES : messageEnd(head, schemaEnd);
}

function messageEnd(head: Uint8Array, start: number): number {
  return start + PREFIX_BYTES + viewOf(head).getInt32(start + 4, true);
}

/** From the header of a stream of `size` bytes. Undefined unless it has exactly one batch. */
export function columnSpans(
  types: readonly DataType[],
  head: Uint8Array,
  size: number,
): ColumnSpan[] | undefined {
  const [schemaEnd, bodyStart] = [messageEnd(head, 0), headerBytes(head)];
  // This checks the types.
  decodeBatches(types, [head.subarray(0, schemaEnd)]);
  if (bodyStart === schemaEnd + PREFIX_BYTES) return undefined;
  const message = Message.decode(head.subarray(schemaEnd + PREFIX_BYTES, bodyStart));
  if (!message.isRecordBatch() || bodyStart + message.bodyLength + PREFIX_BYTES !== size) return undefined;
  const { nodes, buffers } = message.header();
  let [nextNode, nextBuffer] = [0, 0];

  /** Nodes and buffers are listed depth first. The bytes that it is given start at `origin` in the body. */
  function decoder(type: DataType, origin: number): ColumnSpan['decode'] {
    const { length, nullCount } = nodes[nextNode++];
    const layout = layoutOf(type);
    const count = layout.kind === 'bytes' ? 3 : layout.kind === 'struct' ? 1 : 2;
    const own = buffers.slice(nextBuffer, (nextBuffer += count));
    const fields = layout.kind === 'struct' ? layout.fields : layout.kind === 'list' ? [layout.element] : [];
    const inner = fields.map((field) => decoder(field, origin));
    return (bytes) => {
      const [validity, first, second] = own.map(({ offset, length: size }) =>
        bytes.subarray(offset - origin, offset - origin + size),
      );
      const base = nullCount > 0 ? { type, length, validity } : { type, length };
      const children = inner.map((decode) => decode(bytes));
      if (layout.kind === 'struct') return { ...base, children };
      if (layout.kind === 'bits') return { ...base, values: first };
      if (layout.kind === 'fixed')
        return {
          ...base,
          values: viewAs<NumberArray>(layout.array, first.subarray(0, length * layout.width)),
        };
      const offsets = length === 0 ? new Int32Array(1) : viewAs(Int32Array, first).subarray(0, length + 1);
      return layout.kind === 'bytes' ? { ...base, offsets, values: second } : { ...base, offsets, children };
    };
  }

  return types.map((type) => {
    const origin = buffers[nextBuffer].offset;
    const decode = decoder(type, origin);
    const end = buffers.at(nextBuffer)?.offset ?? message.bodyLength;
    return { start: bodyStart + origin, end: bodyStart + end, decode };
  });
}
