// Aggregates over how values are distributed.
import {
  arrayOf,
  BIGINT,
  BINARY,
  BOOLEAN,
  DAY_TIME_INTERVAL,
  DOUBLE,
  INT,
  structOf,
  YEAR_MONTH_INTERVAL,
  type DataType,
} from '../../core/types';
import { isDatetime, isFloating, isInterval, isTimestamp } from '../../core/type-classes';
import type { AggregateBuffer, FunctionBinding } from '../binding/binding';
import {
  arity,
  implicit,
  invalid,
  literal,
  numeric,
  orderable,
  signature,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import {
  cast,
  EPOCH_DATE,
  field,
  orderKey,
  raise,
  evaluateOnce,
  sortList,
  struct,
  transform,
  when,
} from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { aggregate, allPresent, collector, framesOf, parameter, tupleOf } from './define';
import { double, kernel } from '../columnar/expression';
import type { AggregateForm } from '../columnar/forms';

const COUNTED = tupleOf([DOUBLE, BIGINT]);
const DEFAULT_RELATIVE_ERROR = 0.05;

function measurable(call: Call, index: number): DataType {
  return isInterval(call.types[index]) ? call.types[index] : numeric(call, index);
}

function fractionType(call: Call, index: number): DataType {
  return implicit(call, index, call.types[index].kind === 'array' ? arrayOf(DOUBLE) : DOUBLE);
}

/** One fraction or an array of them, as a checked list. */
function fractionList(type: DataType, fractions: string): string {
  const outside = raise('VALUE_OUT_OF_RANGE', 'A percentage must be between 0.0 and 1.0.');
  return transform(type.kind === 'array' ? fractions : `[${fractions}]`, (p) =>
    when(`${p} BETWEEN 0 AND 1`, p, outside),
  );
}

/** Unwraps a list of results if there was only the one fraction. */
function unwrapped(fractions: DataType, results: string): string {
  return fractions.kind === 'array' ? results : `list_extract(${results}, 1)`;
}

interface PercentileForm {
  /** The indexes of the arguments. Without a fraction it is the median. */
  readonly value: number;
  readonly fraction?: number;
  readonly frequency?: number;
  readonly discrete?: boolean;
}

/** As in Spark, the buffer holds each distinct value once, with its count. */
function asFrequencies(value: number, fraction: number | undefined, discrete: boolean): AggregateForm {
  const wanted = fraction === undefined ? [] : [fraction];
  return {
    accumulators: [
      { name: 'frequencies', type: arrayOf(COUNTED), value: (args) => args[value] },
      ...wanted.map((index): AggregateForm['accumulators'][number] => ({
        name: 'first',
        type: DOUBLE,
        value: (args) => args[index],
      })),
    ],
    finish: ([counted, share = double(0.5)]) =>
      kernel(discrete ? 'percentile_disc' : 'percentile', DOUBLE, counted, share),
  };
}

function percentile(
  call: Call,
  { value, fraction, frequency, discrete = false }: PercentileForm,
): FunctionBinding {
  const type = measurable(call, value);
  const element =
    type.kind === 'year-month-interval' ? YEAR_MONTH_INTERVAL : isInterval(type) ? DAY_TIME_INTERVAL : DOUBLE;
  const inputs = call.types.map((_, i) =>
    i === value ? element : i === fraction ? fractionType(call, i) : implicit(call, i, BIGINT),
  );
  const fractions = fraction === undefined ? DOUBLE : inputs[fraction];
  const negative = raise('NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION', 'A frequency cannot be negative.');
  const count = (args: readonly string[]): string =>
    frequency === undefined
      ? '1'
      : evaluateOnce([args[frequency]], (n) => when(`${n} < 0`, negative, `coalesce(${n}, 0)`));
  const counted = (args: readonly string[]): string => struct([cast(args[value], DOUBLE), count(args)]);
  const values = collector(COUNTED, counted, false, value);
  const buffers = fraction === undefined ? [values] : [values, parameter(fractions, fraction)];
  const descending = call.options.withinGroup?.[0].descending === true;
  const result = (found: string): string =>
    unwrapped(fractions, isInterval(type) ? transform(found, (x) => `trunc(${x})`) : found);
  return {
    ...aggregate(
      fractions.kind === 'array' ? arrayOf(element) : element,
      inputs,
      buffers,
      (all, wanted = '0.5') =>
        result(
          when(
            `${all} IS NOT NULL`,
            js(
              'percentiles',
              arrayOf(DOUBLE),
              typed(`list_sort(${all}, '${descending ? 'DESC' : 'ASC'}')`, arrayOf(COUNTED)),
              typed(fractionList(fractions, wanted), arrayOf(DOUBLE)),
              constant(discrete),
            ),
          ),
        ),
    ),
    columnar:
      frequency === undefined && fractions.kind !== 'array' && !descending && !isInterval(type)
        ? asFrequencies(value, fraction, discrete)
        : undefined,
    sliding: (args, partition) =>
      transform(
        js(
          'slidingPercentiles',
          arrayOf(arrayOf(DOUBLE)),
          ...framesOf(partition),
          typed(partition.gather(when(allPresent([args[value]]), counted(args))), arrayOf(COUNTED)),
          typed(
            fractionList(fractions, fraction === undefined ? '0.5' : `any_value(${args[fraction]})`),
            arrayOf(DOUBLE),
          ),
          constant(discrete),
          constant(descending),
        ),
        result,
      ),
  };
}

function orderedPercentile(discrete: boolean): Definition {
  return (call) => {
    if (call.options.withinGroup?.length !== 1)
      throw invalid(call, 'needs WITHIN GROUP (ORDER BY ...) with one key');
    arity(call, 2);
    return percentile(call, { value: 1, fraction: 0, discrete });
  };
}

/** The exact answer, which is the one Spark gives until a group has more values than its accuracy. */
function approximatePercentile(call: Call): FunctionBinding {
  arity(call, 2, 3);
  const type = isDatetime(call.types[0]) ? call.types[0] : measurable(call, 0);
  const fractions = fractionType(call, 1);
  const inputs = signature(call, [type, fractions, BIGINT], 2);
  const finish = (all: string, wanted: string): string =>
    evaluateOnce([sortList(all, type), wanted], (sorted, given) => {
      const at = (p: string): string =>
        `list_extract(${sorted}, greatest(1, ${cast(`ceil(${p} * len(${sorted}))`, BIGINT)}))`;
      return unwrapped(
        fractions,
        when(`${sorted} IS NOT NULL`, transform(fractionList(fractions, given), at)),
      );
    });
  return {
    ...aggregate(
      fractions.kind === 'array' ? arrayOf(type) : type,
      inputs,
      [collector(type), parameter(fractions, 1)],
      finish,
    ),
    sliding: ([x, wanted], partition) =>
      transform(
        js(
          'slidingQuantiles',
          arrayOf(arrayOf(type)),
          ...framesOf(partition),
          typed(partition.gather(x), arrayOf(type)),
          typed(fractionList(fractions, `any_value(${wanted})`), arrayOf(DOUBLE)),
        ),
        (found) => unwrapped(fractions, found),
      ),
  };
}

const BINS = arrayOf(tupleOf([DOUBLE, DOUBLE]));

/** The centres of the bins have the type of the values. */
function histogram(call: Call): FunctionBinding {
  arity(call, 2);
  const type = isDatetime(call.types[0]) ? call.types[0] : measurable(call, 0);
  const size = literal(call, 1, INT) as number | null;
  if (size === null || size < 2) throw invalid(call, 'needs at least 2 bins');
  const toNumber = ([x]: readonly string[]): string =>
    cast(type.kind === 'date' ? `${x} - ${EPOCH_DATE}` : isTimestamp(type) ? `epoch_us(${x})` : x, DOUBLE);
  const fromNumber = (x: string): string => {
    if (isFloating(type) || type.kind === 'decimal') return cast(x, type);
    if (type.kind === 'date') return `${EPOCH_DATE} + ${cast(`trunc(${x})`, INT)}`;
    return isTimestamp(type) ? `make_timestamp(${cast(`trunc(${x})`, BIGINT)})` : cast(`trunc(${x})`, type);
  };
  const bin = structOf([
    { name: 'x', type },
    { name: 'y', type: DOUBLE },
  ]);
  const values = collector(DOUBLE, toNumber);
  const buffer: AggregateBuffer = {
    type: BINS,
    holdsRows: true,
    update: (args, over) =>
      js('histogram', BINS, typed(values.update(args, over), values.type), constant(size)),
    merge: (bins, over) =>
      js('mergeHistograms', BINS, typed(over(`list(${bins})`), arrayOf(BINS)), constant(size)),
  };
  return aggregate(arrayOf(bin), [type, INT], [buffer], (bins) =>
    transform(bins, (one) => struct([fromNumber(field(one, 0)), field(one, 1)])),
  );
}

export const DISTRIBUTION_AGGREGATES: Definitions = {
  histogram_numeric: histogram,
  percentile: (call) => {
    arity(call, 2, 3);
    return percentile(call, { value: 0, fraction: 1, frequency: call.args.length === 3 ? 2 : undefined });
  },
  median: (call) => {
    arity(call, 1);
    return percentile(call, { value: 0 });
  },
  percentile_cont: orderedPercentile(false),
  percentile_disc: orderedPercentile(true),
  'percentile_approx approx_percentile': approximatePercentile,
  mode: (call) => {
    const order = call.options.withinGroup?.[0];
    arity(call, 1, order ? 1 : 2);
    const type = orderable(call, call.types[0]);
    // Of equally frequent values DuckDB takes the first.
    return {
      ...aggregate(
        type,
        signature(call, [type, BOOLEAN], 1),
        [collector(type)],
        (all) => `list_mode(${sortList(all, type, order?.descending)})`,
      ),
      sliding([x], partition): string {
        // Bytes that sort as the values do. Without the empty string, DuckDB would pack a short key into an integer.
        const key = `create_sort_key(${orderKey(x, type)}, '${order?.descending ? 'DESC' : 'ASC'} NULLS LAST', '', 'ASC NULLS LAST')`;
        const keys = typed(partition.gather(when(allPresent([x]), key)), arrayOf(BINARY));
        return `list_select(${partition.gather(x)}, ${js('slidingModeRow', arrayOf(INT), ...framesOf(partition), keys)})`;
      },
    };
  },
  approx_count_distinct: (call) => {
    arity(call, 1, 2);
    const [type] = call.types;
    const error = call.args.length === 2 ? (literal(call, 1, DOUBLE) as number) : DEFAULT_RELATIVE_ERROR;
    const precision = Math.ceil(2 * Math.log2(1.106 / error));
    if (!(precision >= 4 && precision <= 24))
      throw invalid(call, 'needs a relative error between 0.0003 and 0.39');
    const entry = ([x]: readonly string[]): string =>
      js('sketchEntry', INT, typed(x, type), constant(type), constant(precision));
    return {
      ...aggregate(BIGINT, signature(call, [type, DOUBLE], 1), [collector(INT, entry, true)], (all) =>
        js('sketchEstimate', BIGINT, typed(`coalesce(${all}, [])`, arrayOf(INT)), constant(precision)),
      ),
      sliding: (args, partition) =>
        js(
          'slidingSketchEstimate',
          arrayOf(BIGINT),
          ...framesOf(partition),
          typed(partition.gather(entry(args)), arrayOf(INT)),
          constant(precision),
        ),
    };
  },
};
