// The operators that are made of others. Their own functions are text, since a build would rename what they refer to.
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { keyOrder } from '../../../contract/rdd/keys';
import type { Combiner, NarrowOperator, RddStep } from '../../../contract/rdd/program';
import type { RddDefinition } from '../../rdd/lineage';
import { Once } from '../../rdd/once';
import { check } from '../arguments';
import { recordsOf, type Shared } from '../connection';
import type { Given } from './api';
import { Capture } from './closures';
import type { By, RDD } from './rdd';

export const OWN = Symbol('primitives');

export interface Primitives {
  readonly shared: Shared;
  step(operator: string, step: RddStep, uses?: readonly Shared[]): RDD;
  combine(operator: string, combiner: Combiner, by: By | undefined, uses: readonly Shared[]): RDD;
  group(operator: string, other: RDD | undefined, by?: By): RDD;
  pair(kind: 'zip' | 'cartesian', other: RDD): RDD;
}

interface Code {
  readonly functions?: readonly unknown[];
  readonly value?: unknown;
  readonly given?: Given;
}

function applied(
  rdd: DerivedOperators,
  name: string,
  operator: NarrowOperator,
  source: string,
  code: Code = {},
): RDD {
  check(rdd instanceof DerivedOperators, name, 'another RDD', rdd);
  const { shared, step } = rdd[OWN];
  const capture = new Capture(shared.connection, name, code.given);
  const f = capture.around(source, code.functions, code.value);
  return step(name, { kind: 'apply', operator, f }, capture.uses);
}

const keyed = (rdd: DerivedOperators, name: string, f?: unknown, given?: Given): RDD =>
  f === undefined
    ? applied(rdd, name, 'map', '(record) => [record, record]')
    : applied(rdd, name, 'map', '(record) => [$f(record), record]', { functions: [f], given });

export abstract class DerivedOperators {
  abstract get [OWN](): Primitives;

  mapPartitionsWithIndex(f: unknown, given?: Given): RDD {
    const source = '(records, partition) => $f(partition, records)';
    return applied(this, 'mapPartitionsWithIndex', 'mapPartitions', source, { functions: [f], given });
  }

  glom(): RDD {
    return applied(this, 'glom', 'mapPartitions', '(records) => [records]');
  }

  keyBy(f: unknown, given?: Given): RDD {
    return keyed(this, 'keyBy', f ?? null, given);
  }

  groupBy(f: unknown, by?: By, given?: Given): RDD {
    return keyed(this, 'groupBy', f ?? null, given)[OWN].group('groupBy', undefined, by);
  }

  sortBy(f: unknown, ascending?: boolean, partitions?: number, given?: Given): RDD {
    return keyed(this, 'sortBy', f ?? null, given)
      .sortByKey(ascending, partitions)
      .values();
  }

  zipWithIndex(): RDD {
    const name = 'zipWithIndex';
    const numbered = (starts: readonly number[]): RDD =>
      applied(
        this,
        name,
        'mapPartitions',
        '(records, p) => records.map((record, i) => [record, $value[p] + i])',
        {
          value: starts,
        },
      );
    const [input, result] = [this[OWN].shared, numbered([])];
    const { shared } = result[OWN];
    const counting = new Once<void>();
    shared.prepare = () =>
      counting.get(async () => {
        const reply = await input.connection.runNow(input, name, {
          kind: 'collect',
          last: { kind: 'count' },
        });
        let total = 0;
        const starts = (recordsOf(reply) as number[]).map((count) => (total += count) - count);
        const { operation } = numbered(starts)[OWN].shared.definition as RddDefinition;
        shared.definition = { ...(shared.definition as RddDefinition), operation };
      });
    return result;
  }

  cartesian(other: RDD): RDD {
    const [left, right] = [this, other].map((side) =>
      applied(side, 'cartesian', 'mapPartitions', '(records) => [records]'),
    );
    const source = 'function* ([left, right]) { for (const a of left) for (const b of right) yield [a, b]; }';
    return applied(left[OWN].pair('cartesian', right), 'cartesian', 'mapPartitions', source);
  }

  intersection(other: RDD): RDD {
    const name = 'intersection';
    const groups = keyed(this, name)[OWN].group(name, keyed(other, name));
    return applied(
      groups,
      name,
      'flatMap',
      '([key, [left, right]]) => (left.length && right.length ? [key] : [])',
    );
  }

  subtract(other: RDD): RDD {
    return keyed(this, 'subtract').subtractByKey(keyed(other, 'subtract')).values();
  }

  subtractByKey(other: RDD, by?: By): RDD {
    const name = 'subtractByKey';
    const source = '([left, right]) => (right.length ? [] : left)';
    return applied(this[OWN].group(name, other, by), name, 'flatMapValues', source);
  }

  combineByKey(create: unknown, add: unknown, merge: unknown, by?: By, given?: Given): RDD {
    const { shared, combine } = this[OWN];
    const capture = new Capture(shared.connection, 'combineByKey', given);
    const [first, next, both] = [create, add, merge].map((f) => capture.closure(f));
    return combine(
      'combineByKey',
      { kind: 'create', create: first, add: next, merge: both },
      by,
      capture.uses,
    );
  }

  foldByKey(this: RDD, zero: unknown, f: unknown, by?: By, given?: Given): RDD {
    return this.aggregateByKey(zero, f, f, by, given);
  }

  async first(this: RDD): Promise<unknown> {
    const records = await this.take(1);
    if (records.length > 0) return records[0];
    throw new ShufflebookError('execution', reason('EMPTY_COLLECTION', 'first needs at least one record.'));
  }

  async isEmpty(this: RDD): Promise<boolean> {
    return (await this.take(1)).length === 0;
  }

  top(count: number, key?: unknown, given?: Given): Promise<unknown[]> {
    return ordered(keyed(this, 'top', key, given), 'top', count, false);
  }

  takeOrdered(count: number, key?: unknown, given?: Given): Promise<unknown[]> {
    return ordered(keyed(this, 'takeOrdered', key, given), 'takeOrdered', count, true);
  }

  fold(zero: unknown, f: unknown, given?: Given): Promise<unknown> {
    return this.aggregate(zero, f, f, given);
  }

  /** As in Spark, each partition starts from `zero`, and so does the merge of their results. */
  async aggregate(zero: unknown, add: unknown, merge: unknown, given?: Given): Promise<unknown> {
    check(typeof merge === 'function', 'aggregate', 'a function that merges two results', merge);
    const source =
      '(records) => [records.reduce((total, record) => $f(total, record), globalThis.structuredClone($value[0]))]';
    const partials = applied(this, 'aggregate', 'mapPartitions', source, {
      functions: [add],
      value: [zero],
      given,
    });
    const both = merge as (a: unknown, b: unknown) => unknown;
    return (await partials.collect()).reduce((a, b) => both(a, b), structuredClone(zero));
  }

  async sum(): Promise<number> {
    const source = `(records) => [records.reduce((total, record) => {
      if (typeof record !== 'number') throw new TypeError('it adds numbers, but got a ' + typeof record);
      return total + record;
    }, 0)]`;
    const partials = (await applied(this, 'sum', 'mapPartitions', source).collect()) as number[];
    return partials.reduce((a, b) => a + b, 0);
  }

  countByValue(): Promise<Map<unknown, number>> {
    return this[OWN].step('countByValue', { kind: 'as-key' }).countByKey();
  }

  async collectAsMap(this: RDD): Promise<Map<unknown, unknown>> {
    return new Map((await this.collect()) as [unknown, unknown][]);
  }
}

/** Each partition gives its first records by key, and the caller merges those. */
async function ordered(pairs: RDD, name: string, count: number, ascending: boolean): Promise<unknown[]> {
  check(Number.isInteger(count) && count >= 0, name, 'a whole number from 0', count);
  const sorted = pairs[OWN].step(name, { kind: 'sort', ascending: [ascending] });
  const best = (await sorted[OWN].step(name, { kind: 'limit', count }).collect()) as [unknown, unknown][];
  const order = keyOrder([ascending]);
  return best
    .sort((a, b) => order(a[0], b[0]))
    .slice(0, count)
    .map(([, record]) => record);
}
