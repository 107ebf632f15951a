// On the caller's side: the operators, which only add to the lineage, and the actions. `api.ts` types them.
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { checkpointName } from '../../../storage/checkpoints';
import { parseStorageLevel } from '../../../contract/storage-level';
import type { Given, Rdd } from './api';
import { check, optionalCount, partitionCount } from '../arguments';
import { Capture, serialized } from './closures';
import { DerivedOperators, OWN, type Primitives } from './derived-operators';
import type { DataFrame } from '../dataframe/data-frame';
import { frameOfRdd } from '../dataframe/rdd-conversions';
import type { SparkType } from '../../../core/spark-type';
import type { Connection, Shared } from '../connection';
import type { Action, Operation, Requested } from '../../rdd/lineage';
import type { Closure, Combiner, NarrowOperator, RddStep } from '../../../contract/rdd/program';

export class CustomPartitioner {
  constructor(
    readonly connection: Connection,
    readonly id: number,
    readonly partitions: number,
    readonly place: Closure,
    readonly uses: readonly Shared[],
  ) {}
}

export type By = number | CustomPartitioner;

export class RDD extends DerivedOperators implements Record<keyof Rdd<unknown>, unknown> {
  readonly #connection: Connection;
  readonly #shared: Shared;

  constructor(
    connection: Connection,
    operator: string,
    operation: Operation,
    parents: readonly unknown[],
    uses: readonly Shared[] = [],
  ) {
    super();
    const above = parents.flatMap((parent) => {
      check(parent instanceof RDD, operator, 'another RDD', parent);
      return connection.sharedOf(parent) ?? [];
    });
    const ids = above.map(({ definition }) => definition.id);
    this.#connection = connection;
    this.#shared = connection.share(
      this,
      { kind: 'rdd', id: connection.nextId(), operator, parents: ids, operation },
      [...above, ...uses],
    );
  }

  override get [OWN](): Primitives {
    return {
      shared: this.#shared,
      step: (operator, step, uses) => this.#step(operator, step, false, uses),
      combine: (operator, combiner, by, uses) => this.#combine(operator, combiner, by, uses),
      group: (operator, other, by) => this.#group(operator, other ? [this, other] : [this], by),
      pair: (kind, other) => new RDD(this.#connection, kind, { kind }, [this, other]),
    };
  }

  toDF(schema?: SparkType | readonly string[]): DataFrame {
    return frameOfRdd(this.#shared, schema, 'object');
  }

  map(f: unknown, given?: Given): RDD {
    return this.#apply('map', f, given);
  }

  flatMap(f: unknown, given?: Given): RDD {
    return this.#apply('flatMap', f, given);
  }

  filter(f: unknown, given?: Given): RDD {
    return this.#apply('filter', f, given);
  }

  mapPartitions(f: unknown, given?: Given): RDD {
    return this.#apply('mapPartitions', f, given);
  }

  mapValues(f: unknown, given?: Given): RDD {
    return this.#apply('mapValues', f, given);
  }

  flatMapValues(f: unknown, given?: Given): RDD {
    return this.#apply('flatMapValues', f, given);
  }

  keys(): RDD {
    return this.#step('keys', { kind: 'pick', part: 0 }, false);
  }

  values(): RDD {
    return this.#step('values', { kind: 'pick', part: 1 }, false);
  }

  sample(replace: boolean, fraction: number, seed = Math.floor(Math.random() * 2 ** 31)): RDD {
    check(
      typeof replace === 'boolean',
      'sample',
      'true or false first, for whether to draw a record again',
      replace,
    );
    const valid = Number.isFinite(fraction) && fraction >= 0 && (replace || fraction <= 1);
    check(valid, 'sample', replace ? 'a fraction from 0' : 'a fraction from 0 to 1', fraction);
    check(Number.isInteger(seed), 'sample', 'a whole number as its seed', seed);
    return this.#step('sample', { kind: 'sample', replace, fraction, seed }, true);
  }

  union(other: unknown): RDD {
    return new RDD(this.#connection, 'union', { kind: 'union' }, [this, other]);
  }

  distinct(partitions?: number): RDD {
    return this.#step('distinct', { kind: 'as-key' }, false)
      .#combine('distinct', { kind: 'count' }, optionalCount(partitions, 'distinct'))
      .#step('distinct', { kind: 'pick', part: 0 }, false);
  }

  coalesce(partitions: number): RDD {
    return this.#then('coalesce', { kind: 'coalesce', partitions: partitionCount(partitions, 'coalesce') });
  }

  repartition(partitions: number): RDD {
    return this.#then('repartition', {
      kind: 'repartition',
      partitions: partitionCount(partitions, 'repartition'),
    });
  }

  partitionBy(by: By): RDD {
    return this.#then(
      'partitionBy',
      { kind: 'partition', by: this.#requested(by, 'partitionBy') },
      usedBy(by),
    );
  }

  groupByKey(by?: By): RDD {
    return this.#group('groupByKey', [this], by);
  }

  cogroup(other: unknown, by?: By): RDD {
    return this.#group('cogroup', [this, other], by);
  }

  join(other: unknown, by?: By): RDD {
    return this.#join('join', other, by, [false, false]);
  }

  leftOuterJoin(other: unknown, by?: By): RDD {
    return this.#join('leftOuterJoin', other, by, [true, false]);
  }

  rightOuterJoin(other: unknown, by?: By): RDD {
    return this.#join('rightOuterJoin', other, by, [false, true]);
  }

  fullOuterJoin(other: unknown, by?: By): RDD {
    return this.#join('fullOuterJoin', other, by, [true, true]);
  }

  reduceByKey(f: unknown, by?: By, given?: Given): RDD {
    if (by !== undefined) this.#requested(by, 'reduceByKey');
    const capture = new Capture(this.#connection, 'reduceByKey', given);
    return this.#combine('reduceByKey', { kind: 'reduce', merge: capture.closure(f) }, by, capture.uses);
  }

  aggregateByKey(zero: unknown, add: unknown, merge: unknown, by?: By, given?: Given): RDD {
    const capture = new Capture(this.#connection, 'aggregateByKey', given);
    const combiner: Combiner = {
      kind: 'aggregate',
      zero: serialized(zero, 'the zero given to aggregateByKey'),
      add: capture.closure(add),
      merge: capture.closure(merge),
    };
    return this.#combine('aggregateByKey', combiner, by, capture.uses);
  }

  sortByKey(directions: boolean | readonly boolean[] = true, partitions?: number): RDD {
    const ascending = [directions].flat();
    const valid = ascending.length > 0 && ascending.every((up) => typeof up === 'boolean');
    check(valid, 'sortByKey', 'true for ascending, false for descending, or an array of those', directions);
    return this.#then('sortByKey', {
      kind: 'sort',
      ascending,
      partitions: optionalCount(partitions, 'sortByKey'),
    });
  }

  collect(): Promise<unknown[]> {
    return this.#run('collect', { kind: 'collect' });
  }

  async count(): Promise<number> {
    const counts = (await this.#run('count', { kind: 'collect', last: { kind: 'count' } })) as number[];
    return counts.reduce((a, b) => a + b, 0);
  }

  async take(count: number): Promise<unknown[]> {
    check(Number.isInteger(count) && count >= 0, 'take', 'a whole number from 0', count);
    return (await this.#run('take', { kind: 'take', count })).slice(0, count);
  }

  async reduce(f: unknown, given?: Given): Promise<unknown> {
    const capture = new Capture(this.#connection, 'reduce', given);
    const results = await this.#run('reduce', { kind: 'reduce', f: capture.closure(f) }, capture.uses);
    if (results.length === 0)
      throw new ShufflebookError(
        'execution',
        reason('EMPTY_COLLECTION', 'reduce needs at least one record.'),
      );
    return results[0];
  }

  async countByKey(): Promise<Map<unknown, number>> {
    const counts = await this.#combine('countByKey', { kind: 'count' }).#run('countByKey', {
      kind: 'collect',
    });
    return new Map(counts as [unknown, number][]);
  }

  foreach(f: unknown, given?: Given): Promise<void> {
    return this.#forEffect('foreach', f, given);
  }

  foreachPartition(f: unknown, given?: Given): Promise<void> {
    return this.#forEffect('foreachPartition', f, given);
  }

  async createOrReplaceTempView(name: string, columns: string): Promise<void> {
    const operator = 'createOrReplaceTempView';
    check(
      typeof name === 'string' && /^[\p{L}\d_]+$/u.test(name),
      operator,
      'a name of letters, digits and _',
      name,
    );
    check(typeof columns === 'string', operator, "the columns, like 'word STRING, n INT'", columns);
    await this.#run(operator, { kind: 'view', name, columns });
  }

  persist(name = 'MEMORY_ONLY'): this {
    const level = parseStorageLevel(name);
    if (level === 'NONE') return this;
    const { marks } = this.#shared;
    if (marks.level && marks.level !== level) {
      throw new ShufflebookError(
        'parameter',
        reason('STORAGE_LEVEL_CHANGED', 'This RDD is kept as {level}. Unpersist it first.', {
          level: marks.level,
        }),
      );
    }
    marks.level = level;
    return this;
  }

  cache(): this {
    return this.persist();
  }

  async unpersist(): Promise<void> {
    this.#shared.marks.level = undefined;
    await this.#connection.link({ kind: 'unpersist', id: this.#shared.definition.id });
  }

  checkpoint(name?: string): this {
    if (name !== undefined) checkpointName(name);
    this.#shared.marks.checkpoint = { name };
    return this;
  }

  async getNumPartitions(): Promise<number> {
    return (await this.#run('getNumPartitions', { kind: 'partitions' }))[0] as number;
  }

  async toDebugString(): Promise<string> {
    return (await this.#run('toDebugString', { kind: 'describe' }))[0] as string;
  }

  #run(operator: string, action: Action, uses?: readonly Shared[]): Promise<unknown[]> {
    return this.#connection.run(this.#shared, operator, action, uses);
  }

  async #forEffect(kind: 'foreach' | 'foreachPartition', f: unknown, given?: Given): Promise<void> {
    const capture = new Capture(this.#connection, kind, given);
    await this.#run(kind, { kind: 'collect', last: { kind, f: capture.closure(f) } }, capture.uses);
  }

  #then(operator: string, operation: Operation, uses?: readonly Shared[]): RDD {
    return new RDD(this.#connection, operator, operation, [this], uses);
  }

  #step(operator: string, step: RddStep, keepsKeys: boolean, uses?: readonly Shared[]): RDD {
    return this.#then(operator, { kind: 'step', step, keepsKeys }, uses);
  }

  #apply(operator: NarrowOperator, f: unknown, given?: Given): RDD {
    const capture = new Capture(this.#connection, operator, given);
    const keepsKeys = operator === 'filter' || operator.endsWith('Values');
    return this.#step(operator, { kind: 'apply', operator, f: capture.closure(f) }, keepsKeys, capture.uses);
  }

  #combine(operator: string, combiner: Combiner, by?: By, uses: readonly Shared[] = []): RDD {
    const requested = by === undefined ? undefined : this.#requested(by, operator);
    return this.#then(operator, { kind: 'combine', combiner, by: requested }, [...uses, ...usedBy(by)]);
  }

  #group(operator: string, parents: readonly unknown[], by?: By): RDD {
    const requested = by === undefined ? undefined : this.#requested(by, operator);
    return new RDD(this.#connection, operator, { kind: 'group', by: requested }, parents, usedBy(by));
  }

  #join(operator: string, other: unknown, by: By | undefined, keeps: [boolean, boolean]): RDD {
    return this.#group(operator, [this, other], by).#step(operator, { kind: 'join', keeps }, true);
  }

  #requested(by: By, operator: string): Requested {
    if (!(by instanceof CustomPartitioner)) return { kind: 'hash', partitions: partitionCount(by, operator) };
    if (by.connection !== this.#connection) {
      throw new ShufflebookError(
        'parameter',
        reason('FOREIGN_CONTEXT', 'This partitioner belongs to another SparkContext.'),
      );
    }
    return { kind: 'custom', id: by.id, partitions: by.partitions, place: by.place };
  }
}

function usedBy(by?: By): readonly Shared[] {
  return by instanceof CustomPartitioner ? by.uses : [];
}
