import type * as Ast from '../../../contract/ast';
import { NOWHERE } from '../../../contract/frames';
import type { Parameter } from '../../../contract/query';
import type { SparkType } from '../../../core/spark-type';
import type { UserFunction } from '../../../functions/kernels/protocol';
import type { RddLink } from '../../rdd/lineage';
import { check } from '../arguments';
import { Connection, type ContextHooks } from '../connection';
import type { Rdd, SparkContext } from '../rdd/api';
import { createContext } from '../rdd/context';
import { RDD } from '../rdd/rdd';
import { expressionOf, type Column } from './column';
import { DataFrame } from './data-frame';
import { execute, FrameHandle } from './frame-handle';
import { frameOfRecords } from './rdd-conversions';
import { DataFrameReader } from './reader';
import { call, literal, tableName } from './syntax';
import { callerOf, javaScriptFunction, type Udf, type UdfCode } from './udf';

const sessions = new WeakMap<Connection, SparkSession>();

export function createSparkSession(link: RddLink, hooks?: ContextHooks): SparkSession {
  return sessionOf(new Connection(link, hooks));
}

export function sessionOf(connection: Connection): SparkSession {
  const session = sessions.get(connection) ?? new SparkSession(connection);
  sessions.set(connection, session);
  return session;
}

export function registerFunction(connection: Connection, definition: UserFunction): Promise<void> {
  const own = { ...definition, name: definition.name.toLowerCase(), spelling: definition.name };
  return connection.background.add(async () => {
    await execute(connection, 'register', {
      kind: 'create-function',
      definition: own,
      ifExists: 'replace',
      position: NOWHERE,
    });
  });
}

export interface RuntimeConfig {
  /** Undefined for a setting that has no value. */
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string | number | boolean): Promise<void>;
  unset(key: string): Promise<void>;
}

/** The way in to DataFrames. It has the settings, tables and views that SQL has. */
export class SparkSession {
  readonly sparkContext: SparkContext;
  readonly conf: RuntimeConfig;
  /** `register` makes a function known to SQL, and gives it as `functions.udf` does. */
  readonly udf: { register(name: string, f: UdfCode, returnType?: SparkType): Udf };
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.sparkContext = createContext(connection);
    const setting = (statement: Ast.Statement): Promise<unknown> =>
      connection.background.add(async () => (await execute(connection, 'conf', statement)).rows[0]?.[1]);
    this.conf = {
      get: (key) =>
        setting({ kind: 'set', key }).then((text) => (text === '<undefined>' ? undefined : String(text))),
      set: (key, value) => setting({ kind: 'set', key, value: String(value) }) as Promise<void>,
      unset: (key) => setting({ kind: 'reset', key }) as Promise<void>,
    };
    this.udf = {
      register(name, f, returnType) {
        const definition = { ...javaScriptFunction(f, returnType), name };
        void registerFunction(connection, definition);
        return callerOf(definition);
      },
    };
  }

  get read(): DataFrameReader {
    return new DataFrameReader(this.#connection);
  }

  /** A query's DataFrame. A command runs now, before whatever is asked next: await it to hear of its failure here. */
  sql(text: string, parameters?: Readonly<Record<string, Parameter>>): DataFrame & PromiseLike<DataFrame> {
    check(typeof text === 'string', 'spark.sql', 'the text of a statement', text);
    const handle = new FrameHandle(this.#connection, { kind: 'sql', text, parameters });
    const ran = this.#connection.background.add(() =>
      handle.describe('sql').then(() => new DataFrame(handle)),
    );
    return Object.assign(new DataFrame(handle), { then: ran.then });
  }

  table(name: string): DataFrame {
    const handle = new FrameHandle(this.#connection, { kind: 'table', name: tableName(name).parts });
    void this.#connection.background.add(() => handle.describe());
    return new DataFrame(handle);
  }

  /** One BIGINT column, `id`. With one argument, that is the end. */
  range(
    start: number | bigint,
    end?: number | bigint,
    step: number | bigint = 1,
    partitions?: number,
  ): DataFrame {
    const bounds = end === undefined ? [0, start, step] : [start, end, step];
    return this.#ofFunction(
      call('range', [...bounds, ...(partitions === undefined ? [] : [partitions])].map(literal)),
    );
  }

  /** The rows of a generator such as `explode`, by itself. */
  tvf(generator: Column): DataFrame {
    const own = expressionOf(generator);
    check(own.kind === 'call', 'tvf', 'a generator such as explode', own.text);
    return this.#ofFunction(own as Ast.Call);
  }

  /** A record is an object, an array of values, or one value. `schema` is column names or a type. */
  createDataFrame(data: Iterable<unknown> | Rdd<unknown>, schema?: SparkType | readonly string[]): DataFrame {
    if (data instanceof RDD) return data.toDF(schema);
    check(Symbol.iterator in Object(data), 'createDataFrame', 'an array or an RDD', data);
    return frameOfRecords(this.#connection, [...(data as Iterable<unknown>)], schema, 'object');
  }

  /** Resolves once all that was asked without `await` has been done, and rejects if any of it failed. */
  settled(): Promise<void> {
    return this.#connection.background.settled();
  }

  /** Frees what its DataFrames and RDDs hold, and ends it. */
  stop(): Promise<void> {
    return this.settled().finally(this.sparkContext.stop);
  }

  #ofFunction(own: Ast.Call): DataFrame {
    const relation = { position: NOWHERE, kind: 'function', call: own } as const;
    return new DataFrame(FrameHandle.over(this.#connection, { kind: 'relation', relation }));
  }
}
