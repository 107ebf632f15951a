// The course's format, read on the executors: `time province city user_id ad_id [event]`.
import { batchFromRows, BIGINT, linesOf, STRING, TIMESTAMP } from '../../engine';
import type { Batch, LinePiece, Schema, Session, Value } from '../../engine';
import { idLiteral } from '../script/sql-text';

/** Every line is a row. A blank or malformed one has no time, and a malformed one has a `problem`. */
const PARSED_SCHEMA: Schema = [
  { name: 'time', type: TIMESTAMP },
  ...['province', 'city', 'user_id', 'ad_id', 'event', 'problem', 'line'].map((name) => ({
    name,
    type: STRING,
  })),
  { name: 'seq', type: BIGINT },
  { name: 'piece', type: BIGINT },
];

export interface PieceToParse {
  readonly piece: LinePiece;
  readonly integerIds: boolean;
}

export const PROBLEMS = {
  fields: (count: number | string): string => `It has ${count} of 5 or 6 fields.`,
  encoding: 'It is not UTF-8.',
  time: 'Its time is not in milliseconds since 1970.',
  ad: 'It has no ad_id.',
  event: 'Its event is neither click nor impression.',
  id: 'An id is not a plain integer, and this stream was not made for text ids.',
  future: 'It is dated more than a day into the future.',
};

export const MISSING = new Set(['', 'null', 'NULL', '\\N']);
/** By the digits of an epoch time, as on import. */
export const MICROS_PER_UNIT: Readonly<Record<number, bigint>> = { 10: 1_000_000n, 13: 1000n, 16: 1n };
const SHOWN_CHARACTERS = 200;
const HEAD_BYTES = 2 ** 16;

export const BYTES_PER_EVENT = 70;

/** The event's columns, or what is wrong with the line. */
function parse(line: string, integerIds: boolean): Value[] | string {
  const fields = line.split(' ');
  if (fields.length < 5 || fields.length > 6) return PROBLEMS.fields(fields.length);
  if (line.includes('\ufffd')) return PROBLEMS.encoding;
  const [time, province, city, user, ad, given = null] = fields.map((field) =>
    MISSING.has(field) ? null : field,
  );
  const unit = time !== null && /^\d+$/.test(time) && MICROS_PER_UNIT[time.length];
  if (!unit) return PROBLEMS.time;
  if (ad === null) return PROBLEMS.ad;
  const event = given?.toLowerCase() ?? 'click';
  if (event !== 'click' && event !== 'impression') return PROBLEMS.event;
  if (integerIds && ![user, ad].every((id) => id === null || idLiteral(id, 'BIGINT'))) {
    return PROBLEMS.id;
  }
  return [BigInt(time) * unit, province, city, user, ad, event, null, null];
}

export async function* parseLines({ piece, integerIds }: PieceToParse): AsyncGenerator<Batch> {
  const rows = (await linesOf(piece)).map((text, i) => {
    const line = text.trim();
    const parsed = line === '' ? null : parse(line, integerIds);
    const shown = typeof parsed === 'string' ? line.slice(0, SHOWN_CHARACTERS) : null;
    const row = Array.isArray(parsed) ? parsed : [null, null, null, null, null, null, parsed, shown];
    row.push(BigInt(piece.after + i + 1), BigInt(piece.after));
    return row;
  });
  yield batchFromRows(
    PARSED_SCHEMA.map(({ type }) => type),
    rows,
  );
}

export function defineLines(
  session: Session,
  view: string,
  pieces: readonly LinePiece[],
  integerIds: boolean,
): void {
  session.defineSource(view, {
    source: 'ads:lines',
    schema: PARSED_SCHEMA,
    partitions: pieces.map((piece) => ({ piece, integerIds })),
    estimatedBytes: BYTES_PER_EVENT * pieces.reduce((sum, { lines }) => sum + lines, 0),
  });
}

/** Whether at least half of the file's first lines are events in this format. */
export async function isInLineFormat(file: Blob): Promise<boolean> {
  const head = await file.slice(0, HEAD_BYTES).text();
  const lines = head.split('\n').flatMap((line) => line.trim() || []);
  return 2 * lines.filter((line) => Array.isArray(parse(line, false))).length >= lines.length;
}
