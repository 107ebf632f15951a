// The plain serializer: text in which every record spells out its own field names and types.
import { parse, stringify } from 'devalue';
import type { Batch } from '../../batch/batch';
import { STRING } from '../../core/types';
import { columnFromValues, columnReader } from '../../batch/values';
import { weigh } from './plain-data';

/** Such as a pickle from Python. Its text needs no escapes, and is made and read without devalue. */
const BASE64 = /^[\w+/=]*$/;
const BASE64_RECORD = /^\["[\w+/=]*"\]$/;

export function serialize(value: unknown): string {
  if (typeof value === 'string' && BASE64.test(value)) return `["${value}"]`;
  weigh(value);
  // UTF-8 has no bytes for half a surrogate pair.
  return stringify(value).replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
}

export function deserialize(text: string): unknown {
  return BASE64_RECORD.test(text) ? text.slice(2, -2) : parse(text);
}

export function batchOfTexts(texts: readonly string[]): Batch {
  return { length: texts.length, columns: [columnFromValues(STRING, texts)] };
}

export function textsOf(batch: Batch): string[] {
  const read = columnReader(batch.columns[0]);
  return Array.from({ length: batch.length }, (_, row) => read(row) as string);
}
