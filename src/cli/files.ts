import { access, constants, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Json } from '../engine';
import { csvLines } from '../export/csv';
import type { InputFile } from '../host/api';
import type { Pair } from './arguments';
import { attempt } from './failure';
import { counted, tell } from './terminal/output';

/** The files that tables are read from. A path that is not there fails before the engine starts. */
export async function inputFiles(tables: readonly Pair[]): Promise<InputFile[]> {
  for (const [, path] of tables) await attempt(`read ${path}`, () => access(path, constants.R_OK));
  return tables.map(([table, path]) => ({ name: path, content: { path }, table }));
}

export async function makeFolder(folder: string): Promise<void> {
  await attempt(`make the folder ${folder}`, () => mkdir(folder, { recursive: true }));
}

export async function writeBlob(path: string, content: Blob): Promise<void> {
  await attempt(`write ${path}`, () => writeFile(path, content.stream()));
}

type Rows = readonly (readonly Json[])[];

/** Writes `<folder>/<table>.csv` a page of rows at a time. */
export async function writeCsv(
  folder: string,
  table: string,
  columns: readonly string[],
  pages: Iterable<Rows> | AsyncIterable<Rows>,
): Promise<void> {
  const path = join(folder, `${table}.csv`);
  let count = 0;
  async function* chunks(): AsyncGenerator<string> {
    yield csvLines([columns]);
    for await (const rows of pages) {
      count += rows.length;
      yield csvLines(rows);
    }
  }
  await attempt(`write ${path}`, () => writeFile(path, chunks()));
  tell(`Wrote ${counted(count, 'row')} to ${path}`);
}
