import { clause, sql, subquery } from '../script/sql-text';
import type { Strategy } from '../script/strategy';
import { placed, saltOf } from './hot-keys';
import type { Script } from '../script/script';

export interface Measure {
  readonly name: string;
  /** The aggregate over rows. */
  readonly of: string;
  /** The function that combines its partial results. */
  readonly merge: 'sum' | 'min' | 'max' | 'bool_or';
}

export interface Grouping {
  /** A view with `seq`. */
  readonly rows: string;
  /** The first is the one that may be hot. */
  readonly keys: readonly string[];
  readonly measures: readonly Measure[];
  /** Conditions on the measures' names. */
  readonly having?: readonly string[];
}

/** A GROUP BY whose rows reach their reducers as the strategy says. */
export function grouped(
  script: Script,
  { rows, keys, measures, having = [] }: Grouping,
  how: Strategy['grouping'] = script.context.strategy.grouping,
): string {
  const list = keys.join(', ');
  const query = (
    from: string,
    aggregates: readonly string[],
    groupBy: string,
    conditions: readonly string[],
  ): string => sql`
    SELECT
      ${[...keys, ...aggregates].join(',\n')}
    FROM ${from}
    GROUP BY ${groupBy}
    ${clause('HAVING', conditions)}`;
  const whole = measures.map(({ name, of }) => `${of} AS ${name}`);
  switch (how) {
    case 'combined':
      return query(rows, whole, list, having);
    case 'raw':
      return query(`(SELECT * FROM ${rows} DISTRIBUTE BY ${list})`, whole, list, having);
    case 'placed':
      return query(subquery(placed(script, rows, keys[0])), whole, `slot, ${list}`, having);
    case 'salted': {
      const first = query(
        `(SELECT *, ${saltOf()} AS salt FROM ${rows} DISTRIBUTE BY ${list}, salt)`,
        whole,
        `${list}, salt`,
        [],
      );
      return query(
        subquery(first),
        measures.map(({ name, merge }) => `${merge}(${name}) AS ${name}`),
        list,
        having,
      );
    }
  }
}
