import { ShufflebookError, type Engine, type TableInfo, reason } from '../../engine';
import type { TableSummary } from '../contract/api';

type Origin = TableSummary['origin'];

const ORIGIN = 'shufflebook.origin';
const FILES = 'shufflebook.files';
const RECORDED_ORIGINS: readonly Origin[] = ['generated', 'imported', 'derived', 'result'];

export function importedFiles(table: TableInfo): string[] {
  return JSON.parse(table.properties[FILES] ?? '[]') as string[];
}

/** The table properties that say where a table came from. */
export function originProperties(origin: Origin, files: readonly string[] = []): Record<string, string> {
  return { [ORIGIN]: origin, [FILES]: JSON.stringify(files) };
}

export function tableOrigin(table: TableInfo): Origin {
  return RECORDED_ORIGINS.find((origin) => origin === table.properties[ORIGIN]) ?? 'sql';
}

export function rowCount(table: TableInfo): number {
  return table.files.reduce((sum, file) => sum + file.rows, 0);
}

/** Files never change, so a digest (FNV-1a) of their ids follows the rows, whichever statement wrote them. */
export function tableVersion(table: TableInfo): string {
  const version = versions.get(table) ?? digestOfFiles(table);
  versions.set(table, version);
  return version;
}

const versions = new WeakMap<TableInfo, string>();

function digestOfFiles(table: TableInfo): string {
  let digest = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(table.files.map((file) => file.fileId).join())) {
    digest = BigInt.asUintN(64, (digest ^ BigInt(byte)) * 0x100000001b3n);
  }
  return digest.toString(36);
}

/** Refuses to write one of our own tables over a user's table of the same name. */
export function claimName(engine: Engine, name: string, origin: 'derived' | 'result'): void {
  const table = engine.catalog.table(name);
  if (!table || tableOrigin(table) === origin) return;
  throw new ShufflebookError(
    'storage',
    reason(
      'RESERVED_TABLE_NAME',
      'Shufflebook needs the name `{name}` for a table of its own, but one of yours has it. Copy your table to another name and drop it.',
      { name },
    ),
  );
}
