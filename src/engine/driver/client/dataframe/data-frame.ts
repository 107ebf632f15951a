import type * as Ast from '../../../contract/ast';
import { NOWHERE, type FrameOperation, type UnaryOperation } from '../../../contract/frames';
import { check, entriesOf, optionalCount, partitionCount, type ByName } from '../arguments';
import type { Rdd } from '../rdd/api';
import {
  Column,
  columnOf,
  expressionOf,
  keyOf,
  selectItemOf,
  sortItemOf,
  subquery,
  valueOf,
  type ColumnOrName,
  type Literal,
} from './column';
import { FrameActions, type Row } from './frame-actions';
import { FrameHandle } from './frame-handle';
import { functions as F, randomSeed } from './functions';
import { cubeSets, GroupedData, rollupSets, type Aggregates } from './grouped-data';
import { joinOf, type JoinOn } from './joins';
import { DataFrameNaFunctions } from './missing-values';
import { rddOf } from './rdd-conversions';
import * as reshaping from './reshaping';
import { sessionOf, type SparkSession } from './session';
import { DataFrameStatFunctions, summary } from './statistics';
import { expression, frameOf, nameParts, parsed, queryOf, reference } from './syntax';
import { DataFrameWriter } from './writer';

/** Columns and their names, singly or in arrays. */
export type Columns = readonly (ColumnOrName | readonly ColumnOrName[])[];

/** A query that is built a step at a time, and planned as SQL is. Nothing runs before an action. */
export class DataFrame extends FrameActions {
  readonly #handle: FrameHandle;

  constructor(handle: FrameHandle) {
    super();
    this.#handle = handle;
    handle.attach(this);
  }

  get sparkSession(): SparkSession {
    return sessionOf(this.#handle.connection);
  }
  get rdd(): Rdd<Row> {
    return rddOf(this.#handle, 'object') as unknown as Rdd<Row>;
  }
  get na(): DataFrameNaFunctions {
    return new DataFrameNaFunctions(this);
  }
  get stat(): DataFrameStatFunctions {
    return new DataFrameStatFunctions(this);
  }
  get write(): DataFrameWriter {
    return new DataFrameWriter(this.#handle);
  }

  /** This DataFrame's column, which tells it from another of that name after a join. */
  col(name: string): Column {
    const frame = frameOf(this.#handle.shared);
    if (name === '*') return columnOf(expression(name, { kind: 'star', qualifier: [], except: [], frame }));
    return columnOf(reference(name, nameParts(name).length === 1 ? { frame } : undefined));
  }

  /** The columns whose names match a regular expression in backticks. */
  colRegex(name: string): Column {
    const pattern = /^`(.+)`$/s.exec(name)?.[1];
    return pattern
      ? columnOf(expression(name, { kind: 'star', qualifier: [], except: [], pattern }))
      : this.col(name);
  }

  select(...columns: Columns): DataFrame {
    return this.#then({ kind: 'select', items: columns.flat().map(selectItemOf) });
  }

  selectExpr(...texts: readonly (string | readonly string[])[]): DataFrame {
    return this.select(texts.flat().map((text) => F.expr(text)));
  }

  withColumn(name: string, column: Column): DataFrame {
    return this.withColumns(new Map([[name, column]]));
  }

  withColumns(columns: ByName<Column>): DataFrame {
    const items = entriesOf(columns).map(([name, column]) => {
      check(column instanceof Column, 'withColumn', 'a Column, such as lit(1) or col("a")', column);
      return selectItemOf(column.alias(name));
    });
    return this.#then({ kind: 'with-columns', items });
  }

  withColumnRenamed(from: string, to: string): DataFrame {
    return reshaping.renamed(this, [[from, to]]);
  }

  withColumnsRenamed(names: ByName<string>): DataFrame {
    return reshaping.renamed(this, entriesOf(names));
  }

  toDF(...names: readonly string[]): DataFrame {
    return reshaping.withNames(this, names);
  }

  drop(...columns: Columns): DataFrame {
    const all = columns.flat();
    const names = all.filter((column) => typeof column === 'string');
    return this.#then({
      kind: 'drop',
      names,
      columns: all.filter((column) => typeof column !== 'string').map(expressionOf),
    });
  }

  /** Text is a condition in SQL. */
  filter(condition: Column | string): DataFrame {
    return this.#then({
      kind: 'filter',
      condition: typeof condition === 'string' ? parsed(condition) : expressionOf(condition),
    });
  }
  where(condition: Column | string): DataFrame {
    return this.filter(condition);
  }

  sort(...columns: Columns): DataFrame {
    return this.#sorted(columns, true);
  }
  orderBy(...columns: Columns): DataFrame {
    return this.#sorted(columns, true);
  }
  sortWithinPartitions(...columns: Columns): DataFrame {
    return this.#sorted(columns, false);
  }

  limit(count: number): DataFrame {
    check(Number.isInteger(count) && count >= 0, 'limit', 'a whole number from 0', count);
    return this.#then({ kind: 'limit', count, offset: 0 });
  }

  offset(offset: number): DataFrame {
    check(Number.isInteger(offset) && offset >= 0, 'offset', 'a whole number from 0', offset);
    return this.#then({ kind: 'limit', offset });
  }

  distinct(): DataFrame {
    return this.#then({ kind: 'distinct' });
  }

  dropDuplicates(...subset: readonly (string | readonly string[])[]): DataFrame {
    return this.#then({ kind: 'distinct', subset: subset.length > 0 ? subset.flat() : undefined });
  }

  alias(name: string): DataFrame {
    check(typeof name === 'string', 'alias', 'a name', name);
    return this.#then({ kind: 'alias', name });
  }

  groupBy(...keys: Columns): GroupedData {
    return new GroupedData(this, { keys: keys.flat() });
  }
  rollup(...keys: Columns): GroupedData {
    return new GroupedData(this, { keys: keys.flat(), sets: rollupSets(keys.flat().length) });
  }
  cube(...keys: Columns): GroupedData {
    return new GroupedData(this, { keys: keys.flat(), sets: cubeSets(keys.flat().length) });
  }

  groupingSets(sets: readonly (readonly ColumnOrName[])[], ...keys: Columns): GroupedData {
    const texts = keys.flat().map((key) => expressionOf(key).text);
    const placeOf = (member: ColumnOrName): number => {
      const { text } = expressionOf(member);
      check(texts.includes(text), 'groupingSets', 'sets of the columns that follow them', text);
      return texts.indexOf(text);
    };
    return new GroupedData(this, { keys: keys.flat(), sets: sets.map((set) => set.map(placeOf)) });
  }

  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /** `how` is one of Spark's names: inner, cross, left, right, full, semi, anti and their variants. */
  join(other: DataFrame, on?: JoinOn, how = 'inner'): DataFrame {
    return this.#over(joinOf(this, other, on, how, false));
  }
  crossJoin(other: DataFrame): DataFrame {
    return this.join(other, undefined, 'cross');
  }
  lateralJoin(other: DataFrame, on?: Column, how = 'inner'): DataFrame {
    return this.#over(joinOf(this, other, on, how, true));
  }

  /** By position, and it keeps duplicates. */
  union(other: DataFrame): DataFrame {
    return this.#combined('union', true, other);
  }
  unionByName(other: DataFrame, allowMissingColumns = false): DataFrame {
    return reshaping.unionByName(this, other, allowMissingColumns);
  }
  intersect(other: DataFrame): DataFrame {
    return this.#combined('intersect', false, other);
  }
  intersectAll(other: DataFrame): DataFrame {
    return this.#combined('intersect', true, other);
  }
  except(other: DataFrame): DataFrame {
    return this.#combined('except', false, other);
  }
  exceptAll(other: DataFrame): DataFrame {
    return this.#combined('except', true, other);
  }

  /** Without `values`, every column but the ids. */
  unpivot(
    ids: readonly ColumnOrName[],
    values: readonly ColumnOrName[] | undefined,
    variableName: string,
    valueName: string,
  ): DataFrame {
    return reshaping.unpivot(this, ids, values, variableName, valueName);
  }
  transpose(index?: ColumnOrName): DataFrame {
    return reshaping.transpose(this, index);
  }
  zipWithIndex(name = 'index'): DataFrame {
    return reshaping.zipWithIndex(this, name);
  }

  describe(...names: readonly string[]): DataFrame {
    return summary(this, ['count', 'mean', 'stddev', 'min', 'max'], names);
  }
  summary(...statistics: readonly string[]): DataFrame {
    return summary(
      this,
      statistics.length > 0 ? statistics : ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'],
    );
  }

  sample(fraction: number, seed = randomSeed(), withReplacement = false): DataFrame {
    if (withReplacement) return reshaping.sampleWithReplacement(this, fraction, seed);
    check(fraction >= 0 && fraction <= 1, 'sample', 'a fraction from 0 to 1', fraction);
    return this.#then({ kind: 'sample', from: 0, to: fraction, seed: BigInt(seed) });
  }

  /** Each partition is sorted first, as in Spark, so that every part draws the same number for a row. */
  randomSplit(weights: readonly number[], seed = randomSeed()): DataFrame[] {
    const total = weights.reduce((a, b) => a + b, 0);
    check(total > 0 && weights.every((weight) => weight >= 0), 'randomSplit', 'weights from 0', weights);
    const sorted = reshaping.given(this, (columns) => {
      const keys = columns.filter(({ type }) => !JSON.stringify(type).includes('"kind":"map"'));
      return keys.length > 0 ? this.sortWithinPartitions(keys.map(({ column }) => column)) : this;
    });
    let sum = 0;
    return weights.map((weight) =>
      sorted.#then({ kind: 'sample', from: sum / total, to: (sum += weight) / total, seed: BigInt(seed) }),
    );
  }

  /** Takes a number of partitions, columns to hash, or both. */
  repartition(first: number | ColumnOrName, ...columns: Columns): DataFrame {
    return this.#repartitioned('shuffle', first, columns);
  }
  repartitionByRange(first: number | ColumnOrName, ...columns: Columns): DataFrame {
    return this.#repartitioned('range', first, columns);
  }

  /** Merges partitions, without a shuffle. */
  coalesce(partitions: number): DataFrame {
    return this.#then({
      kind: 'repartition',
      method: 'coalesce',
      keys: [],
      partitions: partitionCount(partitions, 'coalesce'),
    });
  }

  /** One of SQL's hints, such as `broadcast`, `merge` or `rebalance`. A string among its parameters names a column. */
  hint(name: string, ...parameters: readonly (Column | Literal)[]): DataFrame {
    const args = parameters.map((one) => (typeof one === 'string' ? reference(one) : valueOf(one)));
    return this.#then({
      kind: 'hint',
      hint: { position: NOWHERE, text: name, name: name.toUpperCase(), args },
    });
  }

  /** Stores the rows, and gives a DataFrame that reads them and has no lineage. */
  checkpoint(eager = true): DataFrame {
    const { connection, id, shared } = this.#handle;
    const stored = new FrameHandle(connection, { kind: 'checkpoint', frame: id }, [shared]);
    if (eager) void connection.background.add(() => stored.describe());
    return new DataFrame(stored);
  }

  /** Its one value, as a subquery. */
  scalar(): Column {
    return subquery({ kind: 'subquery', query: queryOf(this.#handle.shared) });
  }
  exists(): Column {
    return subquery({ kind: 'exists', query: queryOf(this.#handle.shared) });
  }

  transform<T>(f: (frame: DataFrame) => T): T {
    return f(this);
  }

  #then(operation: UnaryOperation): DataFrame {
    return new DataFrame(this.#handle.followedBy(operation));
  }

  #over(operation: FrameOperation): DataFrame {
    return new DataFrame(FrameHandle.over(this.#handle.connection, operation));
  }

  #sorted(columns: Columns, global: boolean): DataFrame {
    check(columns.flat().length > 0, 'sort', 'a column', columns);
    return this.#then({ kind: 'sort', orders: columns.flat().map(sortItemOf), global });
  }

  #combined(operator: Ast.SetOperation['kind'], all: boolean, other: DataFrame): DataFrame {
    const inputs = [this, other].map((frame) => frameOf(FrameHandle.of(frame, operator).shared));
    return this.#over({ kind: 'set', operator, all, inputs });
  }

  #repartitioned(method: 'shuffle' | 'range', first: number | ColumnOrName, rest: Columns): DataFrame {
    const [count, columns] =
      typeof first === 'number' ? [first, rest.flat()] : [undefined, [first, ...rest].flat()];
    for (const column of columns)
      check(!sortItemOf(column).descending, 'repartition', 'ascending columns', String(column));
    return this.#then({
      kind: 'repartition',
      method,
      keys: columns.map(keyOf),
      partitions: optionalCount(count, 'repartition'),
    });
  }
}
