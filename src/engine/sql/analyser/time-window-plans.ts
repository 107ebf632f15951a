// The operators that give each row its time windows. Times are counted in microseconds since 1970.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { FIELD_SIZE } from '../../core/time/intervals';
import { BIGINT, decimal, INT, TIMESTAMP, type DataType } from '../../core/types';
import {
  literal,
  named,
  type AggregateExpr,
  type Attribute,
  type Expr,
  type Frame,
  type WindowExpr,
} from '../../contract/plan/expression';
import type { Plan } from '../../contract/plan/nodes';
import { aggregate, call, callIn, cast, int, text } from '../plan/build';
import { comparable } from '../plan/comparable';
import { same, usesAny } from '../plan/expression-tree';
import { extend, filter, outputOf } from '../plan/plan-tree';
import type { Grouped } from './aggregation';
import type { Context } from './context';
import { extractWindows } from './windows';

const MAX_OVERLAPPING = 2_000;

const UNITS: readonly (readonly [name: string, micros: bigint])[] = [
  ['week', 7n * FIELD_SIZE.day],
  ['day', FIELD_SIZE.day],
  ['hour', FIELD_SIZE.hour],
  ['minute', FIELD_SIZE.minute],
  ['second', FIELD_SIZE.second],
  ['millisecond', 1000n],
  ['microsecond', 1n],
];

/** A duration such as `1 hour 30 minutes`, with a group for each unit's amount. */
const DURATION = `^\\s*(?:interval\\s+)?${UNITS.map(
  ([name]) => `(?:([+-]?\\d+${name === 'second' ? '(?:\\.\\d{1,6})?' : ''})\\s+${name}s?\\s*)?`,
).join('')}$`;

const DURATION_ADVICE =
  "is not a duration such as '10 minutes' or '1 day 12 hours', in weeks or smaller units.";

function invalid(template: string, parameters = {}): ShufflebookError {
  return new ShufflebookError('analysis', reason('INVALID_TIME_WINDOW', template, parameters));
}

function long(value: bigint): Expr {
  return literal(BIGINT, value);
}

/** The microseconds in each of `UNITS`. */
function parseDuration(written: string): bigint[] {
  const amounts = new RegExp(DURATION, 'i').exec(written)?.slice(1);
  if (!amounts?.some(Boolean)) throw invalid(`'{written}' ${DURATION_ADVICE}`, { written });
  return amounts.map((amount = '0', i) => {
    const [whole, fraction = ''] = amount.split('.');
    return (BigInt(whole + fraction) * UNITS[i][1]) / 10n ** BigInt(fraction.length);
  });
}

function constantDuration(expr: Expr): bigint {
  if (expr.kind === 'literal' && typeof expr.value === 'string')
    return parseDuration(expr.value).reduce((a, b) => a + b);
  if (
    expr.kind === 'literal' &&
    expr.value !== null &&
    ['day-time-interval', 'int', 'bigint'].includes(expr.type.kind)
  )
    return BigInt(expr.value as number | bigint);
  throw invalid("The size, slide and start of a window must be constants such as '10 minutes'.");
}

// A cast without an environment is in UTC, so a TIMESTAMP_NTZ keeps its microseconds.
function micros(time: Expr): Expr {
  return call('unix_micros', cast(time, TIMESTAMP));
}

function windowOf(start: Expr, end: Expr, type: DataType): Expr {
  const time = (value: Expr): Expr => cast(call('timestamp_micros', value), type);
  return call('named_struct', text('start'), time(start), text('end'), time(end));
}

/** A row for each window that holds the row's time. Windows are counted from 1970 in UTC, plus the start. */
export function withFixedWindows(
  rows: Plan,
  time: Attribute,
  durations: readonly Expr[],
  column: Attribute,
): Plan {
  const [size, slide = size, offset = 0n] = durations.map(constantDuration);
  if (size <= 0n || slide <= 0n) throw invalid('The size and the slide of a window must be more than 0.');
  if (slide > size) throw invalid('The slide of a window cannot be longer than its size.');
  if (offset >= slide || -offset >= slide)
    throw invalid('The start of a window must be shorter than its slide.');
  const count = Number((size + slide - 1n) / slide);
  if (count > MAX_OVERLAPPING)
    throw invalid('Each row would be in {count} windows, and {limit} is the most. Lengthen the slide.', {
      count,
      limit: MAX_OVERLAPPING,
    });
  const instant = micros(time);
  const last = named(
    '_last_start',
    call('-', instant, call('pmod', call('-', instant, long(offset)), long(slide))),
  );
  let plan = extend(filter(rows, [call('isnotnull', time)]), [last]);
  let start: Expr = last.attribute;
  if (count > 1) {
    const [passed, back] = [outputOf(plan), named('_back', long(0n)).attribute];
    const projections = Array.from({ length: count }, (_, i) => [...passed, long(BigInt(i) * slide)]);
    plan = { kind: 'expand', child: plan, projections, output: [...passed, back] };
    start = call('-', start, back);
  }
  const end = call('+', start, long(size));
  if (size % slide !== 0n) plan = filter(plan, [call('<', instant, end)]);
  return extend(plan, [{ attribute: column, expr: windowOf(start, end, time.type) }]);
}

/** The microseconds in each of `UNITS`, for a text that may differ from row to row. */
function gapAmounts(gap: Expr): Expr[] {
  if (gap.kind === 'literal' && typeof gap.value === 'string') return parseDuration(gap.value).map(long);
  const lower = call('lower', gap);
  const failure = call('raise_error', call('concat', text("'"), gap, text(`' ${DURATION_ADVICE}`)));
  const checked = call('case', call('not', call('rlike', lower, text(DURATION))), failure, lower);
  return UNITS.map(([, size], i) => {
    const digits = call('regexp_extract', checked, text(DURATION), int(i + 1));
    const amount = call('coalesce', cast(digits, decimal(18, 6), undefined, 'try'), int(0));
    return cast(call('*', amount, literal(decimal(12, 0), size)), BIGINT);
  });
}

/** Whole days are those of the calendar, as in Spark. */
function afterGap(time: Attribute, gap: Expr, { env }: Context): Expr {
  if (gap.type.kind === 'day-time-interval') return micros(callIn(env, '+', [time, gap]));
  if (gap.type.kind !== 'string')
    throw invalid("The gap of a session must be a text such as '10 minutes', or an interval.");
  const [weeks, days, ...rest] = gapAmounts(gap);
  const wholeDays = cast(call('div', call('+', weeks, days), long(FIELD_SIZE.day)), INT);
  const later = micros(callIn(env, '+', [time, call('make_dt_interval', wholeDays)]));
  return rest.reduce((sum, amount) => call('+', sum, amount), later);
}

/** Each row opens a session that lasts for the gap. Under GROUP BY, those that overlap or touch become one. */
export function withSessions(
  rows: Plan,
  time: Attribute,
  gap: Expr,
  column: Attribute,
  { keys, sets }: Grouped,
  context: Context,
): Plan {
  const bounds = [named('_start', micros(time)), named('_end', afterGap(time, gap, context))];
  const [start, end] = bounds.map(({ attribute }) => attribute);
  const own = filter(extend(rows, bounds), [call('>', end, start)]);
  const others = keys.filter((key) => !usesAny(key, new Set([column.id]))).map(comparable);
  if (others.length === keys.length)
    return extend(own, [{ attribute: column, expr: windowOf(start, end, time.type) }]);
  if (sets || !keys.some((key) => same(key, column)))
    throw invalid(
      'session_window must be a key of GROUP BY by itself, without ROLLUP, CUBE or GROUPING SETS.',
    );

  const over = (measure: AggregateExpr, partitionBy: readonly Expr[], frame?: Frame): WindowExpr => ({
    kind: 'window',
    type: measure.type,
    call: measure,
    partitionBy,
    orderBy: frame ? [{ expr: start, descending: false, nullsFirst: true }] : [],
    frame,
  });
  const earlier: Frame = {
    unit: 'rows',
    start: { kind: 'preceding' },
    end: { kind: 'preceding', offset: literal(BIGINT, 1n) },
  };
  const soFar: Frame = { unit: 'range', start: { kind: 'preceding' }, end: { kind: 'current' } };
  const continues = call('<=', start, over(aggregate('max', end), others, earlier));
  const opening = over(
    aggregate('max', call('case', continues, literal(BIGINT, null), start)),
    others,
    soFar,
  );
  const session = windowOf(opening, over(aggregate('max', end), [...others, opening]), time.type);
  const windows = extractWindows(own, [session], context);
  return extend(windows.plan, [{ attribute: column, expr: windows.rewrite(session) }]);
}
