// The parts of dates, timestamps and intervals.
import { DATE, decimal, INT, STRING, TINYINT, type DataType } from '../../core/types';
import { MICROS_PER_MINUTE } from '../../core/time/calendar';
import { FIELD_SIZE, INTERVAL_FIELDS, intervalFields, isIntervalField } from '../../core/time/intervals';
import { isInterval } from '../../core/type-classes';
import {
  anyTimestamp,
  arity,
  invalid,
  literal,
  typeInMessage,
  withArguments,
  zoneOf,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { cast } from '../binding/fragments';
import { toLocal } from '../binding/js-call';
import { fixed, native, strict, type Scalar, withColumnar } from './define';
import type { DateField } from '../columnar/expression';
import { asKernel } from '../columnar/forms';
import { asTimeField, asWeekday } from '../columnar/times';

const SECONDS = decimal(8, 6);

function secondsOf(micros: string): string {
  return cast(`${cast(micros, decimal(8, 0))} * 0.000001`, SECONDS);
}

function clockField(unit: 'hour' | 'minute' | 'second'): Definition {
  const definition = timeField(INT, (local) => `${unit}(${local})`);
  return (call) => withColumnar(definition, asTimeField(unit, call.env.timeZone))(call);
}

function dateField(name: DateField): Definition {
  return withColumnar(native(name, [DATE], INT), asKernel(name));
}

function timeField(result: DataType, render: (local: string) => string): Definition {
  return (call) => {
    arity(call, 1);
    const type = anyTimestamp(call, 0);
    return strict(result, [type], (x) => cast(render(toLocal(x, zoneOf(call, type))), result));
  };
}

const FIELDS = {
  year: dateField('year'),
  yearofweek: native('isoyear', [DATE], INT),
  quarter: native('quarter', [DATE], INT),
  month: dateField('month'),
  week: native('week', [DATE], INT),
  day: dateField('day'),
  dayofweek: withColumnar(
    fixed([DATE], INT, (date) => `dayofweek(${date}) + 1`),
    asWeekday(5, 1),
  ),
  dayofweek_iso: withColumnar(native('isodow', [DATE], INT), asWeekday(4, 1)),
  doy: native('dayofyear', [DATE], INT),
  hour: clockField('hour'),
  minute: clockField('minute'),
  second: timeField(SECONDS, (local) => secondsOf(`microsecond(${local})`)),
};

const ALIASES: Readonly<Record<keyof typeof FIELDS, string>> = {
  year: 'y years yr yrs',
  yearofweek: '',
  quarter: 'qtr',
  month: 'mon mons months',
  week: 'w weeks',
  day: 'd days',
  dayofweek: 'dow',
  dayofweek_iso: 'dow_iso',
  doy: '',
  hour: 'h hours hr hrs',
  minute: 'm min mins minutes',
  second: 's sec seconds secs',
};

function ofInterval(call: Call, name: string): Scalar {
  const [type] = call.types;
  if (!isIntervalField(name) || !intervalFields(type).includes(name))
    throw invalid(call, `finds no ${name} in ${typeInMessage(type)}`);
  if (name === 'second') return strict(SECONDS, [type], (x) => secondsOf(`${x} % ${MICROS_PER_MINUTE}`));
  if (name === 'year' || name === 'day')
    return strict(INT, [type], (x) => cast(`${x} // ${FIELD_SIZE[name]}`, INT));
  const larger = FIELD_SIZE[INTERVAL_FIELDS[INTERVAL_FIELDS.indexOf(name) - 1]];
  return strict(TINYINT, [type], (x) => cast(`(${x} % ${larger}) // ${FIELD_SIZE[name]}`, TINYINT));
}

function extract(call: Call): Scalar {
  arity(call, 2);
  const given = (literal(call, 0, STRING) as string | null)?.toLowerCase() ?? 'null';
  const names = Object.keys(FIELDS) as (keyof typeof FIELDS)[];
  const name = names.find((candidate) => [candidate, ...ALIASES[candidate].split(' ')].includes(given));
  if (!name || given === '') throw invalid(call, `has no field '${given}'. It knows ${names.join(', ')}`);
  const source = withArguments(call, call.args.slice(1));
  const bound = (isInterval(source.types[0]) ? ofInterval(source, name) : FIELDS[name](source)) as Scalar;
  return {
    ...bound,
    inputTypes: [STRING, ...bound.inputTypes],
    sql: (args, site) => bound.sql(args.slice(1), site),
    columnar: (args, type) => bound.columnar?.(args.slice(1), type),
  };
}

export const DATETIME_FIELDS: Definitions = {
  'extract date_part datepart': extract,
  year: FIELDS.year,
  quarter: FIELDS.quarter,
  month: FIELDS.month,
  weekofyear: FIELDS.week,
  'day dayofmonth': FIELDS.day,
  dayofweek: FIELDS.dayofweek,
  weekday: withColumnar(
    fixed([DATE], INT, (date) => `isodow(${date}) - 1`),
    asWeekday(3, 0),
  ),
  dayofyear: FIELDS.doy,
  hour: FIELDS.hour,
  minute: FIELDS.minute,
  second: clockField('second'),
  dayname: fixed([DATE], STRING, (date) => `strftime(${date}, '%a')`),
  monthname: fixed([DATE], STRING, (date) => `strftime(${date}, '%b')`),
};
