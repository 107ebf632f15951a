// The DuckDB peers: a connection, in Chromium or native, and a script.
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { installed, run } from '../../systems/support/install.js';
import type { Peer } from '../peer-page/main';
import { loadSql } from '../sql/load';
import { plainSql } from '../sql/plain';
import { LAY_OUT, sameLayoutSql } from '../sql/same-layout';
import { openTab, pickFiles, type Site } from '../support/browser';
import type { DataSet } from '../support/data';
import { digestSql, SMALL_TABLES, type Filter, type Tables } from '../workload';
import type { Contender } from './contender';

export const NATIVE_VERSION = '1.5.6-r.1';

interface Connection {
  /** What goes before the name of a CSV file. */
  readonly folder: string;
  query(sql: string): Promise<(string | null)[][]>;
  close(): Promise<void>;
}

export type WasmConnection = Connection & Pick<Peer, 'time'>;

interface Script {
  load(folder: string): string[];
  analyse(filter: Filter): string[];
}

export const SCRIPTS = {
  /** For a single run from the files. */
  once: { load: (folder) => loadSql(folder, false), analyse: (filter) => plainSql(filter, false) },
  plain: { load: (folder) => loadSql(folder, true), analyse: (filter) => plainSql(filter, true) },
  sameLayout: { load: (folder) => [...loadSql(folder, false), ...LAY_OUT], analyse: sameLayoutSql },
} satisfies Record<string, Script>;

export async function connectWasm(site: Site, data: Pick<DataSet, 'files'>): Promise<WasmConnection> {
  const { page, close } = await openTab();
  await page.goto(site.url);
  const files = await pickFiles(page, data.files);
  await files.evaluate(async (picked) => (await peer).register(picked));
  return {
    folder: '',
    query: (sql) => page.evaluate(async (text) => (await peer).query(text), sql),
    time: (sql) => page.evaluate(async (text) => (await peer).time(text), sql),
    close,
  };
}

/** Its binaries are over 100 MB, so it is installed apart from the project's packages. */
export async function connectNative(data: DataSet): Promise<Connection> {
  const folder = await installed(`duckdb-node-${NATIVE_VERSION}`, (into: string) =>
    run('npm', ['install', '--prefix', into, '--ignore-scripts', `@duckdb/node-api@${NATIVE_VERSION}`]),
  );
  const { DuckDBInstance } = createRequire(join(folder, 'package.json'))('@duckdb/node-api');
  const instance = await DuckDBInstance.create(':memory:', {
    threads: '2',
    autoinstall_known_extensions: 'false',
  });
  const connection = await instance.connect();
  return {
    folder: data.folder + sep,
    query: async (sql) => (await connection.runAndReadAll(sql)).getRowsJson(),
    async close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}

export function duckdbPeer({ folder, query, close }: Connection, script: Script): Contender {
  const execute = async (statements: string[]): Promise<void> => void (await query(statements.join(';\n')));
  return {
    load: () => execute(script.load(folder)),
    run: (filter) => execute(script.analyse(filter)),
    async takeTables() {
      const tables: Tables = { session_detail: await query(digestSql('duckdb', 'session_detail')) };
      for (const table of SMALL_TABLES)
        tables[table] = await query(`SELECT COLUMNS(*)::VARCHAR FROM ${table}`);
      const temporary = await query('SELECT table_name FROM duckdb_tables() WHERE temporary');
      await execute(temporary.map(([table]) => `DROP TABLE ${table}`));
      return tables;
    },
    close,
  };
}
