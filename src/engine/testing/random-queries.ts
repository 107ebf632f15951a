// Random queries that mean the same in Spark SQL and in DuckDB. Every relation has the columns of `SCHEMA`, so
// any operator can be put on top of any other.
import fc from 'fast-check';
import { BIGINT, INT, STRING, type Schema, type Value } from '../core/types';

export const SCHEMA: Schema = [
  { name: 'a', type: INT },
  { name: 'b', type: INT },
  { name: 'c', type: BIGINT },
  { name: 's', type: STRING },
];

export const TABLES = ['t0', 't1', 't2'];

const small = fc.option(fc.integer({ min: -1, max: 4 }), { freq: 6 });

export const anyRows: fc.Arbitrary<Value[][]> = fc.array(
  fc.tuple(
    small,
    small,
    small.map((value) => (value === null ? null : BigInt(value))),
    fc.constantFrom('', 'x', 'y', '火锅', null),
  ),
  { maxLength: 14, size: 'max' },
);

const ALL_ORDERED = 'a NULLS FIRST, b DESC NULLS LAST, c NULLS LAST, s DESC NULLS FIRST';
const HINTS = [
  'BROADCAST(l)',
  'BROADCAST(r)',
  'MERGE(l)',
  'SHUFFLE_HASH(l)',
  'SHUFFLE_HASH(r)',
  'SHUFFLE_REPLICATE_NL(r)',
];

export interface RandomQuery {
  readonly sql: string;
  /** Whether the order of its rows is defined. */
  readonly ordered: boolean;
}

export function anyQuery(depth: number): fc.Arbitrary<RandomQuery> {
  return fc.noShrink(fc.noBias(fc.infiniteStream(fc.noBias(fc.nat())))).map((stream) => {
    const pick = <T>(...choices: T[]): T => choices[(stream.next().value ?? 0) % choices.length];
    const sql = new Grammar(pick).query(depth);
    return pick(true, false, false)
      ? { sql: `SELECT * FROM (${sql}) q ORDER BY ${ALL_ORDERED}`, ordered: true }
      : { sql, ordered: false };
  });
}

class Grammar {
  constructor(private readonly pick: <T>(...choices: T[]) => T) {}

  query(depth: number): string {
    const { pick } = this;
    const from = (): string => this.#relation(depth - 1);
    return pick(
      () =>
        `SELECT ${this.#number('t')} AS a, ${this.#number('t')} AS b, c, s FROM ${from()} t WHERE ${this.#test('t', 't')}`,
      () => this.#join(depth),
      () => this.#join(depth),
      () =>
        `SELECT l.* FROM ${from()} l ${pick('SEMI', 'ANTI')} JOIN ${pick(...TABLES)} r ON ${this.#nullSafe('l.a', 'r.a')} AND ${this.#residual('l', 'r')}`,
      () =>
        `SELECT x.a, y.b, z.c, x.s FROM ${from()} x, ${pick(...TABLES)} y, ${pick(...TABLES)} z WHERE x.a = z.b AND y.a = z.c AND ${this.#test('x', 'y')}`,
      () =>
        `SELECT a, max(b) AS b, ${this.#total()} AS c, min(s) AS s FROM ${from()} t GROUP BY ${pick('a', 'a, s', 'ROLLUP(a, s)', 'CUBE(a, b)')} HAVING ${pick('count(*) > 0', `count(*) > 0 AND ${this.#total()} > 1`)}`,
      () =>
        `SELECT min(a) AS a, CAST(count(DISTINCT s) AS INT) AS b, ${this.#total()} AS c, max(s) AS s FROM ${from()} t`,
      () => `SELECT a, b, CAST(${this.#window()} AS BIGINT) AS c, s FROM ${from()} t`,
      () =>
        `SELECT a, b, c, s FROM (SELECT *, ${pick('rank', 'dense_rank')}() OVER (PARTITION BY ${pick('a', 's')} ORDER BY b NULLS LAST) AS n FROM ${from()} t) w WHERE n <= ${pick(1, 2)}`,
      () =>
        `SELECT * FROM ${from()} t ${pick('UNION', 'UNION ALL', 'INTERSECT', 'EXCEPT', 'INTERSECT ALL', 'EXCEPT ALL')} SELECT * FROM ${from()} u`,
      () => `SELECT DISTINCT a, b % 2 AS b, c, s FROM ${from()} t`,
      () =>
        `SELECT * FROM ${from()} t ORDER BY ${ALL_ORDERED} LIMIT ${pick(0, 3, 7)} ${pick('', 'OFFSET 2')}`,
      () =>
        `WITH w AS (SELECT * FROM ${from()} t) SELECT l.a, r.b, l.c, r.s FROM w l JOIN w r ON l.a = r.${pick('a', 'b')}`,
      () =>
        `SELECT /*+ ${pick('REPARTITION(3)', 'REPARTITION(a)', 'REPARTITION(2, b)', 'COALESCE(1)', 'REBALANCE(a)', 'REPARTITION_BY_RANGE(3, a)')} */ * FROM ${from()} t`,
      () =>
        `SELECT * FROM ${from()} o WHERE ${this.#subqueryTest()} ${pick('', `OR ${this.#test('o', 'o')}`)}`,
      () => `SELECT a, b, ${this.#scalarSubquery()} AS c, s FROM ${from()} o`,
    )();
  }

  #relation(depth: number): string {
    return depth <= 0 ? this.pick(...TABLES) : `(${this.query(depth)})`;
  }

  #number(table: string): string {
    const { pick } = this;
    const column = `${table}.${pick('a', 'b')}`;
    return pick(
      column,
      column,
      `${column} + 1`,
      `coalesce(${column}, 0)`,
      `CASE WHEN ${table}.s = 'x' THEN ${column} ELSE 1 + 1 END`,
    );
  }

  #test(left: string, right: string): string {
    const { pick } = this;
    const simple = (): string =>
      pick(
        `${this.#number(left)} ${pick('<', '>=', '<>', '=')} ${this.#number(right)}`,
        `${pick(left, right)}.${pick('a', 'b', 'c')} ${pick('> 0', '<= 2', 'IN (1, 2, NULL)', 'IS NULL', 'IS NOT NULL', 'BETWEEN 0 AND 3')}`,
        `${pick(left, right)}.s <> 'y'`,
      );
    return pick(
      simple(),
      simple(),
      `(${simple()} OR ${simple()})`,
      `${simple()} AND ${simple()}`,
      `NOT (${simple()})`,
    );
  }

  #nullSafe(left: string, right: string): string {
    const type = this.pick('', '', 'DECIMAL(5, 2)', 'DECIMAL(38, 10)');
    return [left, right]
      .map((key) => (type ? `CAST(${key} AS ${type})` : key))
      .join(' IS NOT DISTINCT FROM ');
  }

  /** A condition on both sides of a join that is no key. */
  #residual(left: string, right: string): string {
    const { pick } = this;
    return pick(
      `${left}.c ${pick('<', '>=', '<>', 'IS DISTINCT FROM')} ${right}.c`,
      `${left}.b ${pick('<=', '>', '<>')} ${right}.b`,
      `${left}.c ${pick('<=', '>')} ${right}.b AND ${right}.s <> 'y'`,
      `${left}.c + ${right}.c > 2`,
      `(${left}.c < ${right}.c OR ${left}.s = ${right}.s)`,
    );
  }

  #join(depth: number): string {
    const { pick } = this;
    const type = pick('INNER', 'INNER', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI');
    const right = type === 'SEMI' || type === 'ANTI' ? 'l' : 'r';
    const key = pick(
      'l.a = r.a',
      'l.a = r.a',
      'l.b = r.c',
      'l.a = r.a AND l.s = r.s',
      'l.a IS NOT DISTINCT FROM r.b',
      `${this.#nullSafe('l.a', 'r.a')} AND ${this.#residual('l', 'r')}`,
      `${this.#nullSafe('l.b', 'r.a')} AND ${this.#residual('l', 'r')}`,
      'l.a < r.b',
    );
    return `SELECT ${pick('', `/*+ ${pick(...HINTS)} */`)} ${pick('l', right)}.a, ${right}.b, l.c, ${right}.s
      FROM ${this.#relation(depth - 1)} l ${type} JOIN ${this.#relation(depth - 2)} r
      ON ${key} ${pick('', `AND ${this.#test('l', 'r')}`)} ${pick('', `WHERE ${this.#test('l', right)}`)}`;
  }

  #total(): string {
    const call = this.pick(
      'count(*)',
      'count(b)',
      'sum(c)',
      'sum(CAST(c AS DECIMAL(36, 2)) * 2)',
      'count(DISTINCT b)',
      'sum(DISTINCT c)',
      'sum(b) FILTER (WHERE c > 0)',
      'count(DISTINCT c) FILTER (WHERE b > 1)',
    );
    return `CAST(${call} AS BIGINT)`;
  }

  #window(): string {
    const { pick } = this;
    const partition = pick('PARTITION BY a', 'PARTITION BY s, b', '');
    return pick(
      `rank() OVER (${partition} ORDER BY c DESC NULLS LAST)`,
      `${pick('rank', 'dense_rank')}() OVER (${partition} ORDER BY c NULLS FIRST)`,
      `sum(c) OVER (${partition})`,
      `median(c) OVER (${partition} ${pick('', 'ORDER BY b NULLS FIRST')}) * 2`,
      `count(*) OVER (${partition} ORDER BY b NULLS FIRST RANGE BETWEEN 1 PRECEDING AND CURRENT ROW)`,
      `lag(c) OVER (${partition} ORDER BY ${ALL_ORDERED})`,
    );
  }

  #correlated(): string {
    const { pick } = this;
    const condition = pick(
      'i.a = o.a',
      'i.a = o.b AND i.s = o.s',
      'i.b > o.a',
      'i.a = o.a AND i.c <> o.c',
      `${this.#nullSafe('i.a', 'o.a')} AND ${this.#residual('i', 'o')}`,
      `${this.#nullSafe('i.a', 'o.b')} AND ${this.#residual('o', 'i')}`,
      `i.a = o.a AND ${this.#residual('i', 'o')}`,
      'i.b > 1',
      '(i.a = o.a OR o.b = 2)',
    );
    return `FROM ${pick(...TABLES)} i WHERE ${condition}`;
  }

  #subqueryTest(): string {
    const { pick } = this;
    return pick(
      `${pick('', 'NOT')} EXISTS (SELECT 1 ${this.#correlated()} ${pick('', 'GROUP BY i.s HAVING count(*) > 1')})`,
      `o.b ${pick('', 'NOT')} IN (SELECT ${pick('i.b', 'max(i.b)')} ${this.#correlated()})`,
      `o.c >= ${this.#scalarSubquery()}`,
    );
  }

  #scalarSubquery(): string {
    const { pick } = this;
    return pick(
      `(SELECT CAST(${pick('count(*)', 'sum(i.c)', 'count(i.b) + o.a', 'count(DISTINCT i.s)')} AS BIGINT) ${this.#correlated()})`,
      `(SELECT i.c ${this.#correlated()} ORDER BY i.c DESC NULLS LAST LIMIT 1)`,
    );
  }
}
