// Dates and timestamps to and from text, by pattern.
import { BIGINT, DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ, type DataType } from '../../core/types';
import { patternParts } from '../../core/time/pattern';
import { castSql, hasPlainYear, isCanonical } from '../binding/cast';
import { isDatetime } from '../../core/type-classes';
import { renderLiteral, renderString } from '../binding/render-literal';
import {
  arity,
  implicit,
  literalText,
  signature,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { cast, evaluateOnce, when } from '../binding/fragments';
import { constant, js, toInstant, toLocal, typed } from '../binding/js-call';
import { castTo } from './context';
import { strict, type Scalar } from './define';
import { kernel, long } from '../columnar/expression';

const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';
/** Patterns that DuckDB's casts can read. */
const CANONICAL = new Map([
  [DEFAULT_PATTERN, TIMESTAMP],
  ['yyyy-MM-dd', DATE],
]);
const STRFTIME = new Map(
  Object.entries({ yyyy: '%Y', MM: '%m', dd: '%d', HH: '%H', mm: '%M', ss: '%S', SSS: '%g' }),
);

/** The pattern of the second argument, if it is known before the query runs. A bad one is refused here. */
function knownPattern(call: Call): string | undefined {
  const pattern = call.args.length > 1 ? literalText(call, 1) : DEFAULT_PATTERN;
  patternParts(pattern ?? '');
  return pattern;
}

function strftimeFormat(pattern: string): string | undefined {
  const pieces = patternParts(pattern).map((part) => {
    if (part.kind === 'text') return part.text.replaceAll('%', '%%');
    return part.kind === 'field' ? STRFTIME.get(part.letter.repeat(part.count)) : undefined;
  });
  return pieces.includes(undefined) ? undefined : pieces.join('');
}

function format(call: Call, inputs: readonly DataType[], toTimestamp: (sql: string) => string): Scalar {
  const zone = call.env.timeZone;
  const fast = strftimeFormat(knownPattern(call) ?? '');
  return strict(STRING, inputs, (value, pattern = renderString(DEFAULT_PATTERN)) => {
    const general = (instant: string): string =>
      js('formatWithPattern', STRING, typed(instant, TIMESTAMP), typed(pattern, STRING), constant(zone));
    if (!fast) return general(toTimestamp(value));
    return evaluateOnce([toTimestamp(value)], (t) =>
      when(hasPlainYear(t), `strftime(${toLocal(t, zone)}, ${renderString(fast)})`, general(t)),
    );
  });
}

/** Reads the first argument by the pattern in the second, then lets `finish` turn the timestamp into the result. */
function parse(
  call: Call,
  type: DataType,
  nullOnError: boolean,
  result: DataType,
  finish: (sql: string) => string,
): Scalar {
  arity(call, 1, 2);
  const zone = call.env.timeZone;
  const [given] = call.types;
  const inputs = call.args.map((_, i) => (i === 0 && isDatetime(given) ? type : implicit(call, i, STRING)));
  if (isDatetime(given)) return { ...strict(result, inputs, finish), nulls: undefined };
  const canonical = CANONICAL.get(knownPattern(call) ?? '');
  const zoned = type.kind === 'timestamp';
  return strict(result, inputs, (text, pattern = renderString(DEFAULT_PATTERN)) => {
    const general = (s: string): string =>
      js(
        nullOnError || !call.env.ansi ? 'try:parseTimestampAs' : 'parseTimestampAs',
        type,
        typed(s, STRING),
        typed(pattern, STRING),
        ...(zoned ? [constant(zone)] : []),
      );
    if (!canonical) return finish(general(text));
    return finish(
      evaluateOnce([text], (s) =>
        when(isCanonical(s, canonical), toInstant(cast(s, type), zoned ? zone : 'UTC'), general(s)),
      ),
    );
  });
}

function conversion(result: DataType, nullOnError = false): Definition {
  return (call) => {
    if (call.args.length === 1) {
      if (result === DATE && !isDatetime(call.types[0])) implicit(call, 0, STRING);
      return castTo(result, nullOnError)(call);
    }
    const type = result === DATE ? TIMESTAMP : result;
    return parse(call, type, nullOnError, result, (sql) =>
      castSql(sql, type, result, 'ansi', call.env.timeZone),
    );
  };
}

function toUnixTimestamp(call: Call): Scalar {
  return {
    ...parse(call, TIMESTAMP, false, BIGINT, (sql) => `(epoch_us(${sql}) // 1000000)`),
    columnar: ([time], type) =>
      time.type.kind === 'timestamp' ? kernel('div', type, time, long(1_000_000)) : undefined,
  };
}

export const dateFormat: Definition = (call) =>
  format(call, signature(call, [TIMESTAMP, STRING]), (sql) => sql);

export const DATETIME_TEXT: Definitions = {
  date_format: dateFormat,
  from_unixtime: (call) =>
    format(call, signature(call, [BIGINT, STRING], 1), (seconds) => `make_timestamp(${seconds} * 1000000)`),
  to_date: conversion(DATE),
  try_to_date: conversion(DATE, true),
  'to_timestamp to_timestamp_ltz': conversion(TIMESTAMP),
  to_timestamp_ntz: conversion(TIMESTAMP_NTZ),
  try_to_timestamp: conversion(TIMESTAMP, true),
  to_unix_timestamp: toUnixTimestamp,
  unix_timestamp: (call) =>
    call.args.length > 0
      ? toUnixTimestamp(call)
      : strict(BIGINT, [], () => renderLiteral(call.env.now / 1_000_000n, BIGINT)),
};
