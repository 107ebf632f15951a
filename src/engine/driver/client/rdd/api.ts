// The RDD API. Transformations only describe work; actions run it on the executors, and so are async.
import type { StorageLevel } from '../../../contract/storage-level';
import type { SparkType } from '../../../core/spark-type';
import type { DataFrame } from '../dataframe/data-frame';

export type { StorageLevel };

/**
 * The variables that a function uses, by name: plain data, other functions, broadcasts and accumulators.
 * A function is sent as text, so it can reach nothing else around it.
 */
export type Given = Readonly<Record<string, unknown>>;

export interface SparkContext {
  parallelize<T>(records: Iterable<T>, partitions?: number): Rdd<T>;
  /** A query's rows, as objects with a field for each column. They stay on the executors. */
  sql<Row = Record<string, unknown>>(query: string): Rdd<Row>;
  /** The lines of files that were dropped on the page, or in Node of local ones. */
  textFile(path: string, minPartitions?: number): Rdd<string>;
  /** The records that `checkpoint(name)` stored, here or before a reload. */
  checkpointFile<T>(name: string): Rdd<T>;
  /** A value that goes to each executor once, and not with each task. */
  broadcast<T>(value: T): Broadcast<T>;
  /** A sum of numbers, or a value of your own kind. */
  accumulator(): Accumulator<number, number>;
  accumulator<In, Value>(rule: AccumulatorRule<In, Value>, given?: Given): Accumulator<In, Value>;
  /** Places each key in the partition that `place` returns, from 0. */
  partitioner<K>(
    partitions: number,
    place: (key: K, partitions: number) => number,
    given?: Given,
  ): Partitioner<K>;
  /** Lets the compact serializer leave out the field names of objects with these fields, in this order. */
  registerShapes(...shapes: readonly (readonly string[])[]): void;
  /** Rejects the running actions and ends their tasks. The context stays usable. */
  cancelAllJobs(): Promise<void>;
  /** Also frees the context's shuffles, caches and broadcasts. */
  stop(): Promise<void>;
}

export interface Broadcast<T> {
  readonly value: T;
}

export interface AccumulatorRule<In, Value> {
  readonly zero: Value;
  readonly add: (total: Value, input: In) => Value;
  readonly merge: (a: Value, b: Value) => Value;
}

export interface Accumulator<In, Value> {
  /** Only in a task. */
  add(input: In): void;
  /** Only outside tasks: the total after the last action that succeeded. */
  readonly value: Value;
}

export interface Partitioner<K> {
  readonly partitions: number;
  /** Only a type, which keeps a partitioner to its kind of key. */
  readonly key?: (key: K) => void;
}

/** A number of hash partitions, or a partitioner. */
export type Partitioning<K> = number | Partitioner<K>;

export type PairRdd<K, V> = Rdd<readonly [K, V]>;

export interface Rdd<T> {
  map<const U>(f: (record: T) => U | Promise<U>, given?: Given): Rdd<U>;
  flatMap<const U>(f: (record: T) => Iterable<U> | Promise<Iterable<U>>, given?: Given): Rdd<U>;
  filter(f: (record: T) => unknown, given?: Given): Rdd<T>;
  mapPartitions<const U>(
    f: (records: T[], partition: number) => Iterable<U> | AsyncIterable<U> | Promise<Iterable<U>>,
    given?: Given,
  ): Rdd<U>;
  mapPartitionsWithIndex<const U>(f: (partition: number, records: T[]) => Iterable<U>, given?: Given): Rdd<U>;
  /** Each partition as one array. */
  glom(): Rdd<T[]>;
  keyBy<const K>(f: (record: T) => K, given?: Given): PairRdd<K, T>;
  groupBy<const K>(f: (record: T) => K, by?: Partitioning<K>, given?: Given): PairRdd<K, T[]>;
  sortBy(f: (record: T) => unknown, ascending?: boolean, partitions?: number, given?: Given): Rdd<T>;
  /** It counts each partition first, in a job of its own. */
  zipWithIndex(): PairRdd<T, number>;
  cartesian<U>(other: Rdd<U>): PairRdd<T, U>;
  intersection(other: Rdd<T>): Rdd<T>;
  subtract(other: Rdd<T>): Rdd<T>;
  sample(withReplacement: boolean, fraction: number, seed?: number): Rdd<T>;
  union(other: Rdd<T>): Rdd<T>;
  distinct(partitions?: number): Rdd<T>;
  /** Merges neighbouring partitions, without a shuffle. */
  coalesce(partitions: number): Rdd<T>;
  repartition(partitions: number): Rdd<T>;

  keys<K, V>(this: PairRdd<K, V>): Rdd<K>;
  values<K, V>(this: PairRdd<K, V>): Rdd<V>;
  /** Unlike `map`, it keeps the partitioner. */
  mapValues<K, V, U>(this: PairRdd<K, V>, f: (value: V) => U | Promise<U>, given?: Given): PairRdd<K, U>;
  flatMapValues<K, V, U>(this: PairRdd<K, V>, f: (value: V) => Iterable<U>, given?: Given): PairRdd<K, U>;
  partitionBy<K, V>(this: PairRdd<K, V>, by: Partitioning<K>): PairRdd<K, V>;
  groupByKey<K, V>(this: PairRdd<K, V>, by?: Partitioning<K>): PairRdd<K, V[]>;
  reduceByKey<K, V>(
    this: PairRdd<K, V>,
    f: (a: Widened<V>, b: Widened<V>) => Widened<V>,
    by?: Partitioning<K>,
    given?: Given,
  ): PairRdd<K, Widened<V>>;
  aggregateByKey<K, V, U>(
    this: PairRdd<K, V>,
    zero: U,
    add: (total: U, value: V) => U,
    merge: (a: U, b: U) => U,
    by?: Partitioning<K>,
    given?: Given,
  ): PairRdd<K, U>;
  combineByKey<K, V, U>(
    this: PairRdd<K, V>,
    create: (value: V) => U,
    add: (total: U, value: V) => U,
    merge: (a: U, b: U) => U,
    by?: Partitioning<K>,
    given?: Given,
  ): PairRdd<K, U>;
  foldByKey<K, V>(
    this: PairRdd<K, V>,
    zero: Widened<V>,
    f: (a: Widened<V>, b: Widened<V>) => Widened<V>,
    by?: Partitioning<K>,
    given?: Given,
  ): PairRdd<K, Widened<V>>;
  subtractByKey<K, V, W>(this: PairRdd<K, V>, other: PairRdd<K, W>, by?: Partitioning<K>): PairRdd<K, V>;
  cogroup<K, V, W>(this: PairRdd<K, V>, other: PairRdd<K, W>, by?: Partitioning<K>): PairRdd<K, [V[], W[]]>;
  join<K, V, W>(this: PairRdd<K, V>, other: PairRdd<K, W>, by?: Partitioning<K>): PairRdd<K, [V, W]>;
  leftOuterJoin<K, V, W>(
    this: PairRdd<K, V>,
    other: PairRdd<K, W>,
    by?: Partitioning<K>,
  ): PairRdd<K, [V, W | null]>;
  rightOuterJoin<K, V, W>(
    this: PairRdd<K, V>,
    other: PairRdd<K, W>,
    by?: Partitioning<K>,
  ): PairRdd<K, [V | null, W]>;
  fullOuterJoin<K, V, W>(
    this: PairRdd<K, V>,
    other: PairRdd<K, W>,
    by?: Partitioning<K>,
  ): PairRdd<K, [V | null, W | null]>;
  /** An array key sorts part by part, and `ascending` may give each part a direction. */
  sortByKey<K, V>(
    this: PairRdd<K, V>,
    ascending?: boolean | readonly boolean[],
    partitions?: number,
  ): PairRdd<K, V>;

  collect(): Promise<T[]>;
  count(): Promise<number>;
  take(count: number): Promise<T[]>;
  first(): Promise<T>;
  isEmpty(): Promise<boolean>;
  /** The greatest records, by what `key` gives or else by themselves. */
  top(count: number, key?: (record: T) => unknown, given?: Given): Promise<T[]>;
  takeOrdered(count: number, key?: (record: T) => unknown, given?: Given): Promise<T[]>;
  fold(zero: Widened<T>, f: (a: Widened<T>, b: Widened<T>) => Widened<T>, given?: Given): Promise<Widened<T>>;
  aggregate<U>(zero: U, add: (total: U, record: T) => U, merge: (a: U, b: U) => U, given?: Given): Promise<U>;
  sum(this: Rdd<number>): Promise<number>;
  countByValue(): Promise<Map<T, number>>;
  collectAsMap<K, V>(this: PairRdd<K, V>): Promise<Map<K, V>>;
  /** `schema` is column names or a type. Types that it leaves out are inferred from the first records. */
  toDF(schema?: SparkType | readonly string[]): DataFrame;
  reduce(f: (a: Widened<T>, b: Widened<T>) => Widened<T>, given?: Given): Promise<Widened<T>>;
  countByKey<K, V>(this: PairRdd<K, V>): Promise<Map<K, number>>;
  foreach(f: (record: T) => unknown, given?: Given): Promise<void>;
  foreachPartition(f: (records: T[], partition: number) => unknown, given?: Given): Promise<void>;
  /** Computes the records now, for SQL to read. `columns` is like `word STRING, n INT`. */
  createOrReplaceTempView(name: string, columns: string): Promise<void>;

  /** Keeps each partition once an action has computed it. */
  persist(level?: StorageLevel): this;
  cache(): this;
  unpersist(): Promise<void>;
  /** Has the next action store the records and cut the lineage. */
  checkpoint(name?: string): this;
  getNumPartitions(): Promise<number>;
  toDebugString(): Promise<string>;
}

/** `map` infers `[word, 1]` as a pair with the literal 1, and sums of those are any number. */
export type Widened<T> = T extends number
  ? number
  : T extends string
    ? string
    : T extends bigint
      ? bigint
      : T extends boolean
        ? boolean
        : T extends readonly unknown[] | Record<string, unknown>
          ? { [K in keyof T]: Widened<T[K]> }
          : T;
