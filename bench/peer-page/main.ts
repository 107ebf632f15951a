// A bare DuckDB-WASM in a worker, started as its own documentation has it.
import { AsyncDuckDB, DuckDBDataProtocol, VoidLogger } from '@duckdb/duckdb-wasm';
import workerUrl from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url';
import wasmUrl from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { DataType } from 'apache-arrow';

type TextRows = (string | null)[][];

export interface Peer {
  /** When `SELECT 1` had been answered, in milliseconds since the navigation began. */
  readonly startMs: number;
  register(files: readonly File[]): Promise<void>;
  query(sql: string): Promise<TextRows>;
  /** The time ends with the answer as an Arrow table. */
  time(sql: string): Promise<{ ms: number; rows: TextRows }>;
}

declare global {
  var peer: Promise<Peer>;
}

/** Arrow gives dates and times in milliseconds, and decimals unscaled. */
function text(value: unknown, type: DataType): string | null {
  if (value === null) return null;
  if (DataType.isDecimal(type)) return `${value}e-${type.scale}`;
  if (!DataType.isDate(type) && !DataType.isTimestamp(type)) return String(value);
  const [day, time] = new Date(value as number).toISOString().split('T');
  return DataType.isDate(type) ? day : `${day} ${time.replace(/(\.000)?Z/, '')}`;
}

async function start(): Promise<Peer> {
  const database = new AsyncDuckDB(new VoidLogger(), new Worker(workerUrl));
  await database.instantiate(new URL(wasmUrl, location.href).href);
  const connection = await database.connect();
  await connection.query('SELECT 1');
  const startMs = performance.now();
  await connection.query('SET autoinstall_known_extensions = false; SET autoload_known_extensions = false');
  const time: Peer['time'] = async (sql) => {
    const begun = performance.now();
    const table = await connection.query(sql);
    const ms = performance.now() - begun;
    const types = table.schema.fields.map(({ type }) => type);
    const rows = table
      .toArray()
      .map((row) => row.toArray().map((value: unknown, i: number) => text(value, types[i])));
    return { ms, rows };
  };
  return {
    startMs,
    async register(files) {
      for (const file of files)
        await database.registerFileHandle(file.name, file, DuckDBDataProtocol.BROWSER_FILEREADER, true);
    },
    query: async (sql) => (await time(sql)).rows,
    time,
  };
}

globalThis.peer = start();
