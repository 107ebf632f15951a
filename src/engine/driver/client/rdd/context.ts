// On the caller's side: the SparkContext.
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import type { Accumulator, AccumulatorRule, Broadcast, Given, Partitioner, Rdd, SparkContext } from './api';
import { check, optionalCount, partitionCount } from '../arguments';
import { Capture, serialized } from './closures';
import type { Connection } from '../connection';
import type { Operation } from '../../rdd/lineage';
import { deserialize } from '../../../contract/rdd/plain-serializer';
import { textFile } from '../dataframe/rdd-conversions';
import { CustomPartitioner, RDD } from './rdd';

/** No more have an id of one byte. */
const MAX_SHAPES = 32;

export function createContext(connection: Connection): SparkContext {
  const { link } = connection;

  function source<T>(operator: string, operation: Operation): Rdd<T> {
    // The interface's types are for callers. Inside, a record is any plain data.
    return new RDD(connection, operator, operation, []) as unknown as Rdd<T>;
  }

  return {
    parallelize(records, partitions) {
      check(Symbol.iterator in Object(records), 'parallelize', 'an array or another iterable', records);
      return source('parallelize', {
        kind: 'parallelize',
        records: Array.from(records, (record) => serialized(record, 'a record given to parallelize')),
        partitions: optionalCount(partitions, 'parallelize'),
      });
    },

    sql(query) {
      check(typeof query === 'string', 'sc.sql', 'the text of a query', query);
      return source('sql', { kind: 'sql', query });
    },

    textFile: (path, partitions) => textFile(connection, path, partitions) as unknown as Rdd<string>,

    checkpointFile(name) {
      check(typeof name === 'string', 'checkpointFile', 'a name', name);
      return source('checkpointFile', { kind: 'checkpoint', name });
    },

    broadcast<T>(value: T): Broadcast<T> {
      const text = serialized(value, 'the value given to broadcast');
      const handle = new BroadcastVariable(value);
      connection.share(handle, { kind: 'broadcast', id: connection.nextId(), text }, []);
      return handle;
    },

    accumulator<In, Value>(custom?: AccumulatorRule<In, Value>, given?: Given): Accumulator<In, Value> {
      check(
        custom === undefined || 'zero' in Object(custom),
        'accumulator',
        'nothing or { zero, add, merge }',
        custom,
      );
      const capture = new Capture(connection, 'accumulator', given);
      const rule = custom && {
        kind: 'custom' as const,
        zero: serialized(custom.zero, "an accumulator's zero"),
        add: capture.closure(custom.add),
        merge: capture.closure(custom.merge),
      };
      const id = connection.nextId();
      connection.totals.set(id, rule ? deserialize(rule.zero) : 0);
      const handle = new AccumulatorVariable(() => connection.totals.get(id) as Value);
      connection.share(handle, { kind: 'accumulator', id, rule: rule ?? { kind: 'sum' } }, capture.uses);
      return handle;
    },

    partitioner<K>(partitions: number, place: unknown, given?: Given): Partitioner<K> {
      const capture = new Capture(connection, 'partitioner', given);
      const count = partitionCount(partitions, 'partitioner');
      return new CustomPartitioner(
        connection,
        connection.nextId(),
        count,
        capture.closure(place),
        capture.uses,
      );
    },

    registerShapes(...shapes) {
      for (const shape of shapes) {
        const valid = Array.isArray(shape) && shape.every((field) => typeof field === 'string');
        check(valid, 'registerShapes', 'arrays of field names', shape);
        check(connection.shapes.length < MAX_SHAPES, 'registerShapes', 'at most 32 shapes', shape);
        connection.shapes.push([...shape]);
      }
    },

    cancelAllJobs: async () => void (await link({ kind: 'cancel' })),
    stop: async () => void (await link({ kind: 'stop' })),
  };
}

// These are classes so that one hidden inside other data is refused, and not copied as if it were plain.

class BroadcastVariable<T> {
  constructor(readonly value: T) {}
}

class AccumulatorVariable<Value> {
  constructor(private readonly total: () => Value) {}

  get value(): Value {
    return this.total();
  }

  add(): never {
    throw new ShufflebookError(
      'parameter',
      reason('ACCUMULATOR_OUTSIDE_TASK', 'Only a task can add to an accumulator.'),
    );
  }
}
