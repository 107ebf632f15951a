// Variance, covariance, correlation and regression, all from one buffer of central moments.
import { arrayOf, BIGINT, DOUBLE } from '../../core/types';
import type { AggregateBuffer } from '../binding/binding';
import { signature, type Definition, type Definitions } from '../binding/call';
import { field, raise, evaluateOnce, struct, when } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { aggregate, allPresent, collector, counter, framesOf, tupleOf, withAccumulators } from './define';
import { double, fieldAt, kernel } from '../columnar/expression';

const NAMES = ['n', 'meanX', 'meanY', 'xx', 'yy', 'xy'] as const;
type Moments = Readonly<Record<(typeof NAMES)[number], string>>;

const MOMENTS = tupleOf(NAMES.map(() => DOUBLE));

/** The arguments are y and then x, as in `regr_slope`, or x alone. */
const BUFFER: AggregateBuffer = {
  type: MOMENTS,
  update(args, over) {
    const [y, x = y] = args;
    const present = allPresent(args);
    const n = over('count(*)', present);
    // DuckDB fails on NaN and infinity. They are left out, and `v - v` then makes the result NaN, as in Spark.
    const central = (a: string, b: string): string => {
      const finite = `${present} AND isfinite(${a}) AND isfinite(${b})`;
      return `coalesce(${over(`covar_pop(${a}, ${b})`, finite)}, 0) * ${n} + ${over(`sum((${a} - ${a}) + (${b} - ${b}))`, present)}`;
    };
    const sums = [central(x, x), central(y, y), central(x, y)];
    return struct([`CAST(${n} AS DOUBLE)`, over(`avg(${x})`, present), over(`avg(${y})`, present), ...sums]);
  },
  merge: (buffer, over) => js('mergeMoments', MOMENTS, typed(over(`list(${buffer})`), arrayOf(MOMENTS))),
};

/** Null for fewer than `minimum` rows. */
function statistic(count: number, minimum: number, formula: (moments: Moments) => string): Definition {
  return (call) =>
    aggregate(DOUBLE, signature(call, [DOUBLE, DOUBLE].slice(0, count)), [BUFFER], (buffer) =>
      evaluateOnce([buffer], (all) => {
        const moments = Object.fromEntries(NAMES.map((name, i) => [name, field(all, i)])) as Moments;
        return when(`${moments.n} >= ${minimum}`, formula(moments));
      }),
    );
}

/** A variance or a standard deviation. That of a sample has one degree of freedom less. */
function spread(lost: 0 | 1, root: boolean): Definition {
  const definition = statistic(1, 1 + lost, ({ n, xx }) => `${root ? 'sqrt' : ''}(${xx} / (${n} - ${lost}))`);
  return withAccumulators(definition, () => ({
    accumulators: [{ name: 'moments', type: MOMENTS }],
    finish([moments]) {
      const [n, xx] = (['n', 'xx'] as const).map((name) => fieldAt(moments, NAMES.indexOf(name)));
      const variance = kernel('try_divide', DOUBLE, xx, kernel('-', DOUBLE, n, double(lost)));
      return root ? kernel('sqrt', DOUBLE, variance) : variance;
    },
  }));
}

function shape(measure: 'skewness' | 'kurtosis'): Definition {
  return (call) => ({
    ...aggregate(DOUBLE, signature(call, [DOUBLE]), [collector(DOUBLE)], (all) =>
      js('shape', DOUBLE, typed(all, arrayOf(DOUBLE)), constant(measure)),
    ),
    sliding: ([x], partition) =>
      js(
        'slidingShape',
        arrayOf(DOUBLE),
        ...framesOf(partition),
        typed(partition.gather(x), arrayOf(DOUBLE)),
        constant(measure),
      ),
  });
}

const NO_SPREAD = raise('DIVIDE_BY_ZERO', 'Division by zero: corr needs values that vary in both arguments.');

export const MOMENT_AGGREGATES: Definitions = {
  'variance var_samp': spread(1, false),
  var_pop: spread(0, false),
  'stddev stddev_samp std': spread(1, true),
  stddev_pop: spread(0, true),
  covar_samp: statistic(2, 2, ({ n, xy }) => `${xy} / (${n} - 1)`),
  covar_pop: statistic(2, 1, ({ n, xy }) => `${xy} / ${n}`),
  corr: (call) =>
    statistic(2, 2, ({ xx, yy, xy }) =>
      when(`${xx} * ${yy} = 0`, call.env.ansi ? NO_SPREAD : 'NULL', `${xy} / sqrt(${xx} * ${yy})`),
    )(call),
  regr_count: (call) =>
    aggregate(BIGINT, signature(call, [DOUBLE, DOUBLE]), [
      counter((args, over) => over('count(*)', allPresent(args))),
    ]),
  regr_sxx: statistic(2, 1, ({ xx }) => xx),
  regr_syy: statistic(2, 1, ({ yy }) => yy),
  regr_sxy: statistic(2, 1, ({ xy }) => xy),
  regr_slope: statistic(2, 1, ({ xx, xy }) => when(`${xx} <> 0`, `${xy} / ${xx}`)),
  regr_intercept: statistic(2, 1, ({ meanX, meanY, xx, xy }) =>
    when(`${xx} <> 0`, `${meanY} - ${xy} / ${xx} * ${meanX}`),
  ),
  regr_r2: statistic(2, 1, ({ xx, yy, xy }) =>
    when(`${xx} <> 0`, when(`${yy} = 0`, '1', `${xy} * ${xy} / (${xx} * ${yy})`)),
  ),
  skewness: shape('skewness'),
  kurtosis: shape('kurtosis'),
};
