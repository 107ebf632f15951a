import { createDuckDB, DEFAULT_RUNTIME, VoidLogger, type DuckDBBindings } from '@duckdb/duckdb-wasm/blocking';
import { reason } from '../../core/reason';
import { decodeBatches, encodeBatch } from '../../batch/arrow';
import type { Batch } from '../../batch/batch';
import type { DataType } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { explainDuckdbError, installJsFunctions } from '.';

// The deliminator loses null matches: it turns a correlated IS [NOT] DISTINCT FROM into = or <>.
const CONFIGURATION = `
  SET autoinstall_known_extensions = false;
  SET autoload_known_extensions = false;
  SET temp_directory = '';
  SET memory_limit = '3GB';
  SET max_expression_depth = 10000;
  SET preserve_insertion_order = true;
  SET disabled_optimizers = 'join_order,join_filter_pushdown,deliminator';
  SET enable_external_access = false;
  SET lock_configuration = true;`;

const TOO_DEEP = reason(
  'QUERY_TOO_DEEP',
  'The query is nested too deeply to run. Split its longest expression, or write a part of it to a table first.',
);
const OUT_OF_MEMORY = reason(
  'OUT_OF_MEMORY',
  'A task ran out of memory: an executor has 3 GB. Spread the rows over more partitions, or look for one key that holds most of them.',
);

const STACK_GUARD = 0x5afe57ac;
const STACK_GUARD_WORDS = 512;
const POLL_MS = 25;
/** A message holds up to 2,048 rows, and each decoding parses the schema again. */
const MESSAGES_PER_DECODE = 16;

/** One single-threaded DuckDB in memory. It has no file system and loads no extension. */
export class Database {
  readonly functions: ReturnType<typeof installJsFunctions>;
  readonly #bindings: DuckDBBindings;
  readonly #connection: number;
  /** Any statement on the first connection would end the query that it streams, and eviction comes in mid-query. */
  readonly #sideConnection: number;
  readonly #stackEnd: () => Int32Array;
  #trapped = false;

  private constructor(bindings: DuckDBBindings, stackEnd: () => Int32Array) {
    this.#stackEnd = stackEnd;
    stackEnd().fill(STACK_GUARD);
    bindings.open({ query: { queryPollingInterval: POLL_MS, castBigIntToDouble: false } });
    this.#bindings = bindings;
    this.#connection = bindings.connect().useUnsafe((_, connection) => connection);
    this.#sideConnection = bindings.connect().useUnsafe((_, connection) => connection);
    this.functions = installJsFunctions(bindings, this.#connection, DEFAULT_RUNTIME);
    this.execute(CONFIGURATION);
  }

  static async open(module: WebAssembly.Module): Promise<Database> {
    const unused = { mainModule: '', mainWorker: '' };
    const bindings = await createDuckDB({ mvp: unused, eh: unused }, new VoidLogger(), DEFAULT_RUNTIME);
    globalThis.DUCKDB_RUNTIME = DEFAULT_RUNTIME;
    const stackEnd = await new Promise<() => Int32Array>((resolve, reject) => {
      let view: () => Int32Array;
      // The package can only start from an address, which would have every executor compile 34 MB for itself.
      Object.assign(bindings, {
        instantiateWasm(imports: WebAssembly.Imports, done: (...made: unknown[]) => void): object {
          WebAssembly.instantiate(module, imports)
            .then((instance) => {
              const memory = imports.env.memory as WebAssembly.Memory;
              const end = instance.exports.emscripten_stack_get_end as () => number;
              view = () => new Int32Array(memory.buffer, end(), STACK_GUARD_WORDS);
              done(instance, module);
            })
            .catch(reject);
          return {};
        },
      });
      bindings.instantiate().then(() => resolve(view), reject);
    });
    return new Database(bindings, stackEnd);
  }

  execute(sql: string): void {
    this.#call(() => this.#bindings.runQuery(this.#connection, sql));
  }

  /** The size of the WebAssembly heap, which never shrinks. */
  get heapBytes(): number {
    return this.#stackEnd().buffer.byteLength;
  }

  /** Does not disturb a running query. */
  executeOnSideConnection(sql: string): void {
    this.#call(() => this.#bindings.runQuery(this.#sideConnection, sql));
  }

  async readOnSideConnection(sql: string, types: readonly DataType[]): Promise<Batch[]> {
    const batches: Batch[] = [];
    for await (const batch of this.#stream(this.#sideConnection, sql, types)) batches.push(batch);
    return batches;
  }

  insert(table: string, stream: Uint8Array, mode: 'create' | 'append'): void {
    const options = { name: table, create: mode === 'create' };
    this.#call(() => this.#bindings.insertArrowFromIPCStream(this.#connection, stream, options));
  }

  /** The result in pieces. `pause` is awaited between steps of the work, and ends the query by throwing. */
  query(sql: string, types: readonly DataType[], pause: () => Promise<void>): AsyncGenerator<Batch> {
    return this.#stream(this.#connection, sql, types, pause);
  }

  /** For a short query, which runs without a pause. It reads `rows` as `table`. */
  *queryOver(table: string, rows: Batch, sql: string, types: readonly DataType[]): Generator<Batch> {
    const options = { name: table, create: true };
    this.#call(() =>
      this.#bindings.insertArrowFromIPCStream(this.#sideConnection, encodeBatch(rows), options),
    );
    try {
      for (const batch of this.#steps(this.#sideConnection, sql, types)) if (batch) yield batch;
    } finally {
      if (!this.#trapped) this.executeOnSideConnection(`DROP TABLE ${table}`);
    }
  }

  /** False once DuckDB has crashed. */
  get isSound(): boolean {
    return !this.#trapped;
  }

  async *#stream(
    connection: number,
    sql: string,
    types: readonly DataType[],
    pause?: () => Promise<void>,
  ): AsyncGenerator<Batch> {
    for (const batch of this.#steps(connection, sql, types)) {
      if (batch) yield batch;
      else await pause?.();
    }
  }

  /** It gives undefined between steps of the work. */
  *#steps(connection: number, sql: string, types: readonly DataType[]): Generator<Batch | undefined> {
    const bindings = this.#bindings;
    let header = this.#call(() => bindings.startPendingQuery(connection, sql, true));
    while (!header) {
      yield;
      header = this.#call(() => bindings.pollPendingQuery(connection));
    }
    let messages: Uint8Array[] = [];
    for (;;) {
      const message = this.#call(() => bindings.fetchQueryResults(connection));
      if (message?.length === 0) break;
      if (message && messages.push(message) === MESSAGES_PER_DECODE) {
        yield* decodeBatches(types, [header, ...messages]);
        messages = [];
      }
      yield;
    }
    yield* decodeBatches(types, [header, ...messages]);
  }

  /** Cancels any query that a failed task left running. False if DuckDB can no longer be used. */
  recover(): boolean {
    if (this.#trapped) return false;
    try {
      this.#bindings.cancelPendingQuery(this.#connection);
      this.execute('SELECT 1');
      return true;
    } catch {
      return false;
    }
  }

  #call<T>(call: () => T): T {
    let result: T;
    try {
      result = call();
    } catch (error) {
      this.#checkStack();
      throw this.#explained(error);
    }
    this.#checkStack();
    return result;
  }

  /** Nothing stops DuckDB's 1 MB stack from growing into its static data, after which any answer may be wrong. */
  #checkStack(): void {
    if (this.#stackEnd().every((word) => word === STACK_GUARD)) return;
    this.#trapped = true;
    throw new ShufflebookError('execution', TOO_DEEP);
  }

  #explained(error: unknown): ShufflebookError {
    // DuckDB's own errors are of the class Error. Anything else is a trap, which skipped the C++ destructors.
    if (!(error instanceof Error) || error.name !== 'Error') {
      this.#trapped = true;
      const overflow = /call stack|too much recursion/.test(String(error));
      return new ShufflebookError(
        'execution',
        overflow
          ? TOO_DEEP
          : reason('DUCKDB_CRASHED', 'DuckDB crashed on this query: {cause}', { cause: String(error) }),
      );
    }
    const message = unwrapped(error.message);
    if (/^Parser Error: (memory exhausted|Max expression depth)/.test(message)) {
      return new ShufflebookError('execution', TOO_DEEP);
    }
    return new ShufflebookError(
      'execution',
      message.startsWith('Out of Memory') ? OUT_OF_MEMORY : explainDuckdbError(message),
    );
  }
}

/** An error in the middle of a streamed result comes as JSON, wrapped in an error about fetching from a failed query. */
function unwrapped(message: string): string {
  if (!message.startsWith('{"exception_type"')) return message;
  const { exception_type: type, exception_message: text } = JSON.parse(message) as Record<string, string>;
  return /^Attempting to execute [^\n]*\nError: (.*)$/s.exec(text)?.[1] ?? `${type} Error: ${text}`;
}
