// Making, moving and truncating dates and timestamps.
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DAY_TIME_INTERVAL,
  decimal,
  DOUBLE,
  INT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH_INTERVAL,
  type DataType,
} from '../../core/types';
import { FIELD_SIZE, type IntervalField } from '../../core/time/intervals';
import { fixedOffset } from '../../core/time/zones';
import { castSql } from '../binding/cast';
import { isIntegral } from '../../core/type-classes';
import { renderString } from '../binding/render-literal';
import {
  anyTimestamp,
  arity,
  integral,
  invalid,
  literal,
  literalText,
  numeric,
  signature,
  zoneOf,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { cast, EPOCH_DATE, evaluateOnce, truncated } from '../binding/fragments';
import { constant, js, toInstant, toLocal, typed } from '../binding/js-call';
import { fixed, inJs, inJsByMode, native, strict, type Scalar, withColumnar } from './define';
import { asTruncation } from '../columnar/times';
import { textLiteral } from '../columnar/expression';
import { asFloorDiv, asKernel, asRowKernel } from '../columnar/forms';

const UNITS = 'year quarter month week day dayofyear hour minute second millisecond microsecond'.split(' ');
const DATE_LEVELS = { year: 'year yyyy yy', quarter: 'quarter', month: 'month mm mon', week: 'week' };
const TIME_LEVELS = {
  day: 'day dd',
  hour: 'hour',
  minute: 'minute',
  second: 'second',
  millisecond: 'millisecond',
  microsecond: 'microsecond',
};

const instant = (sql: string): ReturnType<typeof typed> => typed(sql, TIMESTAMP);
const microsOfSeconds = (seconds: string): string =>
  cast(`${cast(seconds, decimal(24, 6))} * 1000000`, BIGINT);

function unitOf(call: Call): string {
  arity(call, 3);
  const unit = String(literal(call, 0, STRING)).toLowerCase();
  if (UNITS.includes(unit)) return unit;
  throw invalid(call, `has no unit '${unit}'. It knows ${UNITS.join(', ')}`);
}

function timestampAdd(call: Call): Scalar {
  const unit = unitOf(call);
  const type = anyTimestamp(call, 2);
  const binding = strict(type, signature(call, [STRING, BIGINT, type]), (_, quantity, start) =>
    js(
      'timestampAdd',
      type,
      constant(unit),
      typed(quantity, BIGINT),
      instant(start),
      constant(zoneOf(call, type)),
    ),
  );
  const columnar = asRowKernel('timestampAdd', ([, quantity, start]) => [
    textLiteral(unit),
    quantity,
    start,
    textLiteral(zoneOf(call, type)),
  ]);
  return { ...binding, columnar };
}

function timestampDiff(call: Call): Scalar {
  const unit = unitOf(call);
  return strict(BIGINT, signature(call, [STRING, TIMESTAMP, TIMESTAMP]), (_, start, end) =>
    js('timestampDiff', BIGINT, constant(unit), instant(start), instant(end), constant(call.env.timeZone)),
  );
}

function addDays(sign: '+' | '-'): Definition {
  return (call) => {
    arity(call, 2);
    if (call.types[1].kind !== 'string') integral(call, 1);
    return withColumnar(
      fixed([DATE, INT], DATE, (date, days) => `${date} ${sign} ${days}`),
      asKernel(sign),
    )(call);
  };
}

/** Picks the level by its name, in SQL if that is no literal. An unknown level gives null. */
function truncation(
  name: string | undefined,
  args: readonly string[],
  levels: object,
  render: (level: string, value: string) => string,
): string {
  const spellings = Object.entries(levels).map(([level, names]: [string, string]) => ({
    level,
    names: names.split(' '),
  }));
  if (name !== undefined) {
    const found = spellings.find(({ names }) => names.includes(name.toLowerCase()));
    return found ? render(found.level, args[1]) : 'NULL';
  }
  return evaluateOnce(args, (given, value) => {
    const branches = spellings.map(
      ({ level, names }) =>
        `WHEN lower(${given}) IN (${names.map(renderString).join(', ')}) THEN ${render(level, value)}`,
    );
    return `(CASE ${branches.join(' ')} END)`;
  });
}

function dateTrunc(call: Call): Scalar {
  const zone = call.env.timeZone;
  const render = (level: string, value: string): string => {
    if (level.endsWith('second')) return truncated(level, value);
    if (level in TIME_LEVELS && fixedOffset(zone) === undefined)
      return js('truncateTimestamp', TIMESTAMP, instant(value), constant(level), constant(zone));
    return toInstant(cast(truncated(level, toLocal(value, zone)), TIMESTAMP), zone);
  };
  const inputs = signature(call, [STRING, TIMESTAMP]);
  const name = literalText(call, 0);
  return {
    ...strict(TIMESTAMP, inputs, (...args) =>
      cast(truncation(name, args, { ...DATE_LEVELS, ...TIME_LEVELS }, render), TIMESTAMP),
    ),
    columnar: asTruncation(name?.toLowerCase(), zone),
  };
}

function fromEpoch(micros: number): Definition {
  return (call) => {
    arity(call, 1);
    integral(call, 0);
    return strict(TIMESTAMP, [BIGINT], (count) => `make_timestamp(${count} * ${micros})`);
  };
}

function sinceEpoch(unit: string, micros: number): Definition {
  return fixed([TIMESTAMP], BIGINT, (t) =>
    micros === 1 ? `epoch_us(${t})` : `epoch_us(${truncated(unit, t)}) // ${micros}`,
  );
}

function makeTimestamp(type: DataType, nullOnError = false): Definition {
  const inputs = [INT, INT, INT, INT, INT, decimal(16, 6), ...(type === TIMESTAMP ? [STRING] : [])];
  return (call) =>
    strict(type, signature(call, inputs, 6), (...args) => {
      const zone = args.length > 6 ? typed(args[6], STRING) : constant(zoneOf(call, type));
      const fields = args.slice(0, 5).map((sql) => typed(sql, INT));
      return js(
        nullOnError || !call.env.ansi ? 'try:makeTimestamp' : 'makeTimestamp',
        type,
        ...fields,
        typed(microsOfSeconds(args[5]), BIGINT),
        zone,
      );
    });
}

function makeInterval(type: DataType, fields: readonly IntervalField[]): Definition {
  const amount = (sql: string, i: number): string =>
    fields[i] === 'second' ? microsOfSeconds(sql) : `${cast(sql, BIGINT)} * ${FIELD_SIZE[fields[i]]}`;
  return fixed(
    fields.map((field) => (field === 'second' ? decimal(18, 6) : INT)),
    type,
    (...args) => args.map(amount).join(' + ') || '0',
    0,
  );
}

const dateAdd = addDays('+');
const dateDiff = withColumnar(
  fixed([DATE, DATE], INT, (end, start) => `${end} - ${start}`),
  asKernel('-'),
);

export const DATETIME: Definitions = {
  timestampadd: timestampAdd,
  'timestampdiff timediff': timestampDiff,
  'date_add dateadd': (call) => (call.args.length === 3 ? timestampAdd : dateAdd)(call),
  date_sub: addDays('-'),
  'datediff date_diff': (call) => (call.args.length === 3 ? timestampDiff : dateDiff)(call),
  add_months: fixed([DATE, INT], DATE, (date, months) => `${date} + to_months(${months})`),
  months_between: (call) =>
    strict(DOUBLE, signature(call, [TIMESTAMP, TIMESTAMP, BOOLEAN], 2), (end, start, rounded = 'TRUE') =>
      js(
        'monthsBetween',
        DOUBLE,
        instant(end),
        instant(start),
        typed(rounded, BOOLEAN),
        constant(call.env.timeZone),
      ),
    ),
  last_day: native('last_day', [DATE], DATE),
  next_day: inJsByMode('nextDay', [DATE, STRING], DATE),
  date_trunc: dateTrunc,
  trunc: (call) =>
    strict(DATE, signature(call, [DATE, STRING]), (date, level) =>
      cast(truncation(literalText(call, 1), [level, date], DATE_LEVELS, truncated), DATE),
    ),
  make_date: (call) =>
    fixed([INT, INT, INT], DATE, (...args) =>
      js(
        call.env.ansi ? 'makeTimestamp' : 'try:makeTimestamp',
        TIMESTAMP,
        ...args.map((sql) => typed(sql, INT)),
      ),
    )(call),
  'make_timestamp make_timestamp_ltz': makeTimestamp(TIMESTAMP),
  make_timestamp_ntz: makeTimestamp(TIMESTAMP_NTZ),
  'try_make_timestamp try_make_timestamp_ltz': makeTimestamp(TIMESTAMP, true),
  try_make_timestamp_ntz: makeTimestamp(TIMESTAMP_NTZ, true),
  make_ym_interval: makeInterval(YEAR_MONTH_INTERVAL, ['year', 'month']),
  make_dt_interval: makeInterval(DAY_TIME_INTERVAL, ['day', 'hour', 'minute', 'second']),
  timestamp_seconds: (call) => {
    arity(call, 1);
    const type = numeric(call, 0);
    return isIntegral(type)
      ? fromEpoch(1e6)(call)
      : strict(TIMESTAMP, [type], (x) => castSql(x, type, TIMESTAMP, 'ansi', 'UTC'));
  },
  timestamp_millis: fromEpoch(1000),
  timestamp_micros: withColumnar(fromEpoch(1), asKernel('cast')),
  unix_seconds: withColumnar(sinceEpoch('second', 1e6), asFloorDiv(1e6)),
  unix_millis: sinceEpoch('millisecond', 1000),
  unix_micros: withColumnar(sinceEpoch('microsecond', 1), asKernel('cast')),
  unix_date: withColumnar(
    fixed([DATE], INT, (date) => `${date} - ${EPOCH_DATE}`),
    asKernel('cast'),
  ),
  date_from_unix_date: withColumnar(
    fixed([INT], DATE, (days) => `${EPOCH_DATE} + ${days}`),
    asKernel('cast'),
  ),
  from_utc_timestamp: inJs('instantToLocal', [TIMESTAMP, STRING], TIMESTAMP),
  to_utc_timestamp: inJs('localToInstant', [TIMESTAMP, STRING], TIMESTAMP),
  convert_timezone: (call) => {
    const inputs = call.args.length === 2 ? [STRING, TIMESTAMP_NTZ] : [STRING, STRING, TIMESTAMP_NTZ];
    return strict(TIMESTAMP_NTZ, signature(call, inputs), (...args) => {
      const [source, target, local] = args.length === 2 ? [renderString(call.env.timeZone), ...args] : args;
      const moment = js('localToInstant', TIMESTAMP, instant(local), typed(source, STRING));
      return js('instantToLocal', TIMESTAMP_NTZ, instant(moment), typed(target, STRING));
    });
  },
};
