import type { Value } from '../../../core/types';
import { check } from '../arguments';
import { columnOf, expressionOf, type Column, type ColumnOrName, type Literal } from './column';
import type { DataFrame } from './data-frame';
import { FrameHandle } from './frame-handle';
import { functions as F } from './functions';
import { given, isNumber, named, type InputColumn } from './reshaping';

const column = (name: ColumnOrName): Column => columnOf(expressionOf(name));

/** `df.stat`. */
export class DataFrameStatFunctions {
  constructor(private readonly frame: DataFrame) {}

  async approxQuantile(
    name: string,
    probabilities: readonly number[],
    relativeError: number,
  ): Promise<number[]> {
    check(relativeError >= 0, 'approxQuantile', 'a relative error from 0', relativeError);
    const accuracy = Math.min(2 ** 31 - 1, Math.ceil(1 / relativeError));
    const values = F.nanvl(F.col(name).cast('double'), F.lit(null));
    const shares = F.lit(probabilities).cast('array<double>');
    return ((await this.#one('approxQuantile', F.percentile_approx(values, shares, accuracy))) ??
      []) as number[];
  }

  /** As in Spark, a null counts as 0 here. */
  async corr(a: string, b: string): Promise<number> {
    const [x, y] = [a, b].map((name) => F.coalesce(F.col(name).cast('double'), F.lit(0)));
    const spread = F.stddev_pop(x).multiply(F.stddev_pop(y));
    const own = await this.#one('corr', spread);
    return own ? ((await this.#one('corr', F.corr(x, y))) as number) : NaN;
  }

  async cov(a: string, b: string): Promise<number> {
    const [x, y] = [a, b].map((name) => F.coalesce(F.col(name).cast('double'), F.lit(0)));
    return ((await this.#one('cov', F.covar_samp(x, y))) ?? 0) as number;
  }

  crosstab(rows: string, columns: string): DataFrame {
    const text = (name: string): Column => F.coalesce(F.col(name).cast('string'), F.lit('null'));
    return this.frame
      .groupBy(text(rows).alias(`${rows}_${columns}`))
      .pivot(text(columns))
      .count()
      .na.fill(0);
  }

  /** Exactly the values that more than `support` of the rows have. Spark's estimate may list others too. */
  freqItems(names: readonly string[], support = 0.01): DataFrame {
    check(
      names.length > 0 && support >= 1e-4 && support <= 1,
      'freqItems',
      'columns, and a support from 0.0001 to 1',
      support,
    );
    const { frame } = this;
    const total = frame.agg(F.count('*').alias('total'));
    return names
      .map((name) =>
        frame
          .groupBy(F.col(name).alias('item'))
          .count()
          .crossJoin(total)
          .filter(F.col('count').gt(F.col('total').multiply(support)))
          .agg(
            F.transform(F.collect_list(F.struct('item')), (one) => one.getField('item')).alias(
              `${name}_freqItems`,
            ),
          ),
      )
      .reduce((all, next) => all.crossJoin(next));
  }

  sampleBy(key: ColumnOrName, fractions: Iterable<readonly [Literal, number]>, seed?: number): DataFrame {
    const fraction = [...fractions].reduce((rest, [value, share]) => {
      check(share >= 0 && share <= 1, 'sampleBy', 'fractions from 0 to 1', share);
      return F.when(column(key).eqNullSafe(value), share).otherwise(rest);
    }, F.lit(0));
    return this.frame.filter(F.rand(seed).lt(fraction));
  }

  async #one(operator: string, aggregate: Column): Promise<Value> {
    const handle = FrameHandle.of(this.frame.agg(aggregate));
    await handle.connection.background.settled();
    return (await handle.rows(operator)).rows[0][0];
  }
}

/** A row for each statistic, as text, over the columns of numbers and strings. */
export function summary(
  frame: DataFrame,
  statistics: readonly string[],
  subset: readonly string[] = [],
): DataFrame {
  return given(frame, (all) => {
    const columns = (subset.length > 0 ? subset.flatMap((name) => named(all, name)) : all).filter(
      ({ type }) => isNumber(type) || type.kind === 'string',
    );
    const rows = statistics.map((name) =>
      F.struct(
        F.lit(name).alias('summary'),
        ...columns.map((input) => statistic(name, input).cast('string').alias(input.name)),
      ),
    );
    return frame.agg(F.array(rows).alias('rows'), F.count('*')).select(F.inline('rows'));
  });
}

function statistic(name: string, { column, type }: InputColumn): Column {
  const number = type.kind === 'string' ? column.tryCast('double') : column;
  const percent = /^(\d+(\.\d+)?)%$/.exec(name);
  if (percent) return F.percentile_approx(number, F.lit(Number(percent[1]) / 100).cast('double'));
  const known = new Map([
    ['count', F.count(column)],
    ['count_distinct', F.count_distinct(column)],
    ['approx_count_distinct', F.approx_count_distinct(column)],
    ['mean', F.avg(number)],
    ['stddev', F.stddev(number)],
    ['min', F.min(column)],
    ['max', F.max(column)],
  ]);
  check(known.has(name), 'summary', `${[...known.keys()].join(', ')} or a percentile such as 75%`, name);
  return known.get(name) as Column;
}
