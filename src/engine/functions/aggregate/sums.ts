// Sums and averages.
import {
  BIGINT,
  DAY_TIME_INTERVAL,
  decimal,
  DOUBLE,
  duckdbType,
  YEAR_MONTH_INTERVAL,
  type DataType,
  type DecimalType,
} from '../../core/types';
import { boundedDecimal, isIntegral, isInterval, MAX_PRECISION } from '../../core/type-classes';
import type { AggregateBuffer } from '../binding/binding';
import { arity, numeric, withArguments, type Call, type Definition, type Definitions } from '../binding/call';
import { raise, evaluateOnce, when, wrapAround } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { aggregate, allPresent, counter, selfMerging, type Aggregate, withAccumulators } from './define';
import { decimalOperation } from '../columnar/decimals';
import { kernel } from '../columnar/expression';
import type { AggregateForm } from '../columnar/forms';

const SUM_HEADROOM = 10;
const AVERAGE_EXTRA_DIGITS = 4;
const WIDEST_INTEGER = decimal(MAX_PRECISION, 0);
const LOW_DIGITS = MAX_PRECISION / 2;

const OVERFLOW = raise(
  'ARITHMETIC_OVERFLOW',
  'The sum of decimals needs more than 38 digits. Use try_sum or try_avg to get NULL.',
);

/** The aggregation buffers of a sum, and how to get its value from them. */
interface SumBuffers {
  readonly type: DataType;
  readonly buffers: readonly AggregateBuffer[];
  value(buffers: readonly string[]): string;
}

const WRAPPING_SUM: AggregateBuffer = {
  type: BIGINT,
  update: ([x], over) => wrapAround(over(`sum(${x})`), BIGINT),
  merge: (buffer, over) => wrapAround(over(`sum(${buffer})`), BIGINT),
};

function plainSum(type: DataType): SumBuffers {
  return { type, buffers: [selfMerging('sum', type)], value: ([total]) => total };
}

/** DuckDB does not notice when a sum exceeds 38 digits, and fails only beyond 127 bits. */
function decimalSum({ precision, scale }: DecimalType, nullOnError: boolean): SumBuffers {
  const type = boundedDecimal(precision + SUM_HEADROOM, scale);
  if (precision + SUM_HEADROOM <= MAX_PRECISION) return plainSum(type);
  if (!nullOnError) {
    const greatest = `CAST('${'9'.repeat(MAX_PRECISION - scale)}.${'9'.repeat(scale)}' AS ${duckdbType(type)})`;
    return {
      ...plainSum(type),
      value: ([sum]) => evaluateOnce([sum], (total) => when(`abs(${total}) > ${greatest}`, OVERFLOW, total)),
    };
  }
  // The high and the low digits are summed apart, so that nothing can fail before the end.
  const half = (operator: '//' | '%'): AggregateBuffer => ({
    ...selfMerging('sum', WIDEST_INTEGER),
    update: ([x], over) =>
      over(
        `sum(CAST(replace(CAST(${x} AS VARCHAR), '.', '') AS HUGEINT) ${operator} CAST(${10n ** BigInt(LOW_DIGITS)} AS HUGEINT))`,
      ),
  });
  return {
    type,
    buffers: [half('//'), half('%')],
    value: (halves) =>
      js(
        'try:joinDigits',
        type,
        ...halves.map((sql) => typed(sql, WIDEST_INTEGER)),
        constant(LOW_DIGITS),
        constant(type),
      ),
  };
}

function summable(call: Call): DataType {
  arity(call, 1);
  const [type] = call.types;
  // Spark sums and averages timestamps as seconds since 1970.
  if (type.kind === 'timestamp') return DOUBLE;
  return isInterval(type) ? type : numeric(call, 0);
}

function sum(nullOnError: boolean): Definition {
  return (call) => {
    const type = summable(call);
    if (type.kind === 'decimal') {
      const total = decimalSum(type, nullOnError || !call.env.ansi);
      return aggregate(total.type, [type], total.buffers, (...buffers) => total.value(buffers));
    }
    if (!isIntegral(type) && !isInterval(type))
      return aggregate(DOUBLE, [DOUBLE], [selfMerging('sum', DOUBLE)]);
    const result = isInterval(type) ? type : BIGINT;
    if (!nullOnError && !call.env.ansi && isIntegral(type)) return aggregate(result, [type], [WRAPPING_SUM]);
    if (!nullOnError) return aggregate(result, [type], [selfMerging('sum', result)]);
    return aggregate(
      result,
      [type],
      [selfMerging('sum', WIDEST_INTEGER)],
      (total) => `TRY_CAST(${total} AS ${duckdbType(result)})`,
    );
  };
}

function average(tries: boolean): Definition {
  return (call) => {
    const type = summable(call);
    const nullOnError = tries || (!call.env.ansi && type.kind === 'decimal');
    const count = counter(([x], over) => over(`count(${x})`));
    if (type.kind !== 'decimal' && !isInterval(type)) {
      return aggregate(
        DOUBLE,
        [DOUBLE],
        [selfMerging('sum', DOUBLE), count],
        (total, n) => `${total} / ${n}`,
      );
    }
    const [total, result] =
      type.kind === 'decimal'
        ? [
            decimalSum(type, nullOnError),
            boundedDecimal(type.precision + AVERAGE_EXTRA_DIGITS, type.scale + AVERAGE_EXTRA_DIGITS),
          ]
        : [
            plainSum(WIDEST_INTEGER),
            type.kind === 'year-month-interval' ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL,
          ];
    return aggregate(result, [type], [...total.buffers, count], (...buffers) =>
      js(
        nullOnError ? 'try:exactArithmetic' : 'exactArithmetic',
        result,
        typed(total.value(buffers.slice(0, -1)), total.type),
        typed(buffers[total.buffers.length], BIGINT),
        constant('/'),
        constant([total.type, BIGINT, result]),
      ),
    );
  };
}

/** The average of one argument over the rows where both are present. */
function pairAverage(index: number): Definition {
  return (call) => {
    arity(call, 2);
    const plain = average(false)(withArguments(call, [{ type: numeric(call, index) }])) as Aggregate;
    const buffers = plain.buffers.map((buffer): AggregateBuffer => ({
      ...buffer,
      update: (args, over) => buffer.update([when(allPresent(args), args[index])], over),
    }));
    return {
      ...plain,
      buffers,
      inputTypes: call.args.map((_, i) => (i === index ? plain.inputTypes[0] : numeric(call, i))),
    };
  };
}

function sumOverCount(
  type: DataType,
  [total, ...others]: readonly AggregateBuffer[],
): AggregateForm | undefined {
  if (others.length > 1 || (type.kind !== 'double' && type.kind !== 'decimal')) return undefined;
  return {
    accumulators: [
      { name: 'sum', type: total.type },
      { name: 'count', type: BIGINT },
    ],
    finish: (buffers) =>
      type.kind === 'double' ? kernel('/', type, ...buffers) : decimalOperation('/', buffers, type),
  };
}

export const SUM_AGGREGATES: Definitions = {
  sum: withAccumulators(sum(false), (type, buffers) =>
    buffers.length === 1 && !isInterval(type) ? { accumulators: [{ name: 'sum', type }] } : undefined,
  ),
  try_sum: sum(true),
  'avg mean': withAccumulators(average(false), sumOverCount),
  try_avg: average(true),
  regr_avgy: pairAverage(0),
  regr_avgx: pairAverage(1),
};
