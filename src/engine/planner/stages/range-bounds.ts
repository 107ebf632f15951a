// Range partitioning. DuckDB turns a row's sort keys into bytes that order as the keys do, so the driver can
// choose bounds from a sample without knowing the keys' types.
import { compareBytes } from '../../batch/compare-bytes';
import { BIGINT, BINARY, INT } from '../../core/types';
import type { Fragment, StageSpec } from '../../contract/stage';
import type { SortOrder } from '../../contract/plan/expression';
import { renderLiteral } from '../../functions/binding/render-literal';
import type { Operator } from '../../contract/steps';
import { isNested } from '../../core/type-classes';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { columnRefs } from '../columnar/expressions';
import { applied } from '../columnar/operators';
import { need } from '../columnar/unsupported';
import { direction, orderKeySql, type SqlSite } from './expression-sql';
import { selectFrom } from './select-sql';
import type { ExtraColumn } from './stage-builder';

const MAX_SAMPLE = 1_000_000;

export interface SampledKey {
  readonly key: Uint8Array;
  /** How many rows it stands for. */
  readonly weight: number;
}

/** It is cut to so many `bytes`. */
export function sortKey(orders: readonly SortOrder[], bytes = Infinity): ExtraColumn {
  // Without a string among them, DuckDB packs short keys into a BIGINT.
  const sql = (site: SqlSite): string =>
    `create_sort_key(${orders.map((order) => `${orderKeySql(order, site)}, '${direction(order)}'`).join(', ')}, '', 'ASC NULLS FIRST')`;
  return {
    type: BINARY,
    sql: bytes < Infinity ? (site) => `array_slice(${sql(site)}, 1, ${bytes})` : sql,
    columnar(compiler) {
      need(!orders.some(({ expr }) => isNested(expr.type)), 'Range partitioning by a struct');
      return { kind: 'sort-key', type: BINARY, orders: orders.map(compiler.order), bytes };
    },
  };
}

/** From a stage whose last column is the sort key, one that gives some keys and each task's row count. */
export function samplingStage(
  { name, tasks, types }: StageSpec<Fragment>,
  wanted: number,
): StageSpec<Fragment> {
  const each = Math.ceil((3 * Math.min(wanted, MAX_SAMPLE)) / tasks.length);
  const numbered = (sql: string): string =>
    selectFrom([`c${types.length - 1} AS sort_key`, 'row_number() OVER () AS position'], sql);
  const sampled = (sql: string, task: number): string =>
    selectFrom(
      [
        `unnest(min_by(sort_key, hash(position, ${task}), ${Math.min(each, MAX_SAMPLE - 1)})) AS c0`,
        'count(*) AS c1',
      ],
      numbered(sql),
    );
  return {
    name,
    types: [BINARY, BIGINT],
    tasks: tasks.map((fragment, task) =>
      wrapped(fragment, (sql) => sampled(sql, task), [
        { kind: 'project', columns: columnRefs([{ type: BINARY }], types.length - 1) },
        { kind: 'sample', count: each, seed: task },
      ]),
    ),
  };
}

/** The weighted quantiles of the sample, without duplicates. */
export function chooseBounds(sample: readonly SampledKey[], partitions: number): Uint8Array[] {
  const step = sample.reduce((total, { weight }) => total + weight, 0) / partitions;
  const bounds: Uint8Array[] = [];
  let reached = 0;
  for (const { key, weight } of sample.toSorted((a, b) => compareBytes(a.key, b.key))) {
    reached += weight;
    const last = bounds.at(-1);
    if (
      bounds.length < partitions - 1 &&
      reached >= step * (bounds.length + 1) &&
      (!last || compareBytes(key, last) > 0)
    )
      bounds.push(key);
  }
  return bounds;
}

/** Replaces the stage's last column, the sort key, with the first partition whose bound is not below it. */
export function placeByBounds(
  { name, tasks, types }: StageSpec<Fragment>,
  bounds: readonly Uint8Array[],
): StageSpec<Fragment> {
  const key = `c${types.length - 1}`;
  const search = (low: number, high: number): string => {
    if (low === high) return String(low);
    const middle = (low + high) >> 1;
    return `CASE WHEN ${key} <= ${renderLiteral(bounds[middle], BINARY)} THEN ${search(low, middle)} ELSE ${search(middle + 1, high)} END`;
  };
  const columns = [`* REPLACE (CAST(${search(0, bounds.length)} AS INTEGER) AS ${key})`];
  const given = columnRefs(types.map((type) => ({ type })));
  const literals = bounds.map((value): ColumnarExpr => ({ kind: 'literal', type: BINARY, value }));
  const placed = given.with(-1, {
    kind: 'call',
    name: 'range_partition',
    type: INT,
    args: [...given.slice(-1), ...literals],
  });
  return {
    name,
    types: [...types.slice(0, -1), INT],
    tasks: tasks.map((fragment) =>
      wrapped(fragment, (sql) => selectFrom(columns, sql), [{ kind: 'project', columns: placed }]),
    ),
  };
}

/** Puts a statement around a task's, or the same as operators after its steps. It must be one that may be run on pieces of its rows. */
function wrapped(
  { sql, inputs, division, columnar, whyNotColumnar }: Fragment,
  wrap: (sql: string) => string,
  operators: readonly Operator[],
): Fragment {
  return {
    sql: wrap(sql),
    inputs,
    columnar:
      columnar &&
      ('step' in columnar
        ? { step: applied(operators)(columnar.step) }
        : { ...columnar, sql: wrap(columnar.sql) }),
    whyNotColumnar,
    division: division?.kind === 'range' ? { ...division, sql: wrap(division.sql) } : division,
  };
}
