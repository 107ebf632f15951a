// How an imported table's files were read, kept with the table so that another system can read them alike.
import { ShufflebookError, type TableInfo, reason } from '../../engine';
import type { ParquetStorage } from '../contract/container';
import type { Charset } from '../text/charsets';
import type { RowFormat } from '../rows/format';
import type { Dialect, Quoting } from '../text/records';
import { importedFiles, tableVersion } from './summaries';

const PROPERTY = 'shufflebook.sources';
/** Raise this when `FileSource`, or the `RowFormat` in it, changes. */
const VERSION = 3;

export type SavedAs =
  | ({
      readonly kind: 'text';
      readonly encoding: Charset;
      /** From 1, or 0 without a header. */
      readonly headerLine: number;
    } & Dialect)
  | { readonly kind: 'json-lines'; readonly explode?: string }
  /** Before version 3, only the types were kept. */
  | ({ readonly kind: 'parquet'; readonly types: readonly string[] } & Partial<
      Omit<ParquetStorage, 'foreign'>
    >)
  /** `what` completes the sentence "It is ...". */
  | { readonly kind: 'other'; readonly what: string };

/** Files of one table that are read in one way. */
export interface FileSource {
  /** Files and folders. A page knows only their names. */
  readonly paths: readonly string[];
  readonly saved: SavedAs;
  /** The file's fields, and then those of its folders. */
  readonly names: readonly string[];
  readonly format: Omit<RowFormat, 'constants'>;
  /** The session time zone at the import, in which each row's `date` was derived from its time. */
  readonly sessionTimeZone: string;
  /** For each of the format's columns. */
  readonly decimalCommas: readonly boolean[];
  readonly quoting: Quoting;
  /** The spellings of time that occur, as `TimeParser` has them. */
  readonly spellings: number;
  readonly bytes: number;
  readonly rows: number;
}

export interface FileSources {
  readonly sources: readonly FileSource[];
  /** In milliseconds. */
  readonly sessionGap: number;
}

interface Stored extends FileSources {
  readonly version: number;
  readonly tableVersion: string;
}

export function withFileSources(table: TableInfo, sources: FileSources | undefined): TableInfo {
  if (!sources) return table;
  const stored: Stored = { ...sources, version: VERSION, tableVersion: tableVersion(table) };
  return { ...table, properties: { ...table.properties, [PROPERTY]: JSON.stringify(stored) } };
}

/** As they were at the last import, whatever has happened to the table since. */
export function recordedSources(table: TableInfo): Stored | undefined {
  const stored = JSON.parse(table.properties[PROPERTY] ?? 'null') as Stored | null;
  if (stored && stored.version > VERSION) {
    throw new ShufflebookError(
      'storage',
      reason(
        'NEWER_FORMAT',
        'The table {name} was imported by a newer Shufflebook. Reload the page to update.',
        { name: table.name },
      ),
    );
  }
  return stored ?? undefined;
}

/** Nothing unless the table holds just its files' rows, in the order of their names. */
export function fileSources(table: TableInfo): FileSources | undefined {
  const stored = recordedSources(table);
  const inOrder = importedFiles(table).every((name, i, names) => i === 0 || names[i - 1] < name);
  return stored?.tableVersion === tableVersion(table) && inOrder ? stored : undefined;
}

/** The sources of a log whose days are now counted in this zone. Nothing if its files have dates of their own. */
export function withDaysIn(sessionTimeZone: string, log: FileSources | undefined): FileSources | undefined {
  const derived = log?.sources.every(({ format }) =>
    format.columns.some(({ content }) => content.kind === 'day'),
  );
  return log && derived
    ? { ...log, sources: log.sources.map((source) => ({ ...source, sessionTimeZone })) }
    : undefined;
}

/** Those that are read in the same way become one. */
export function mergeSources(sources: readonly FileSource[]): FileSource[] {
  const merged = new Map<string, FileSource>();
  for (const source of sources) {
    const key = JSON.stringify([source.saved, source.names, source.format, source.sessionTimeZone]);
    const earlier = merged.get(key);
    merged.set(key, earlier ? both(earlier, source) : source);
  }
  return [...merged.values()];
}

function both(a: FileSource, b: FileSource): FileSource {
  return {
    ...a,
    paths: [...a.paths, ...b.paths.filter((path) => path !== a.paths.at(-1))],
    quoting: { ...a.quoting, ...b.quoting },
    spellings: a.spellings | b.spellings,
    bytes: a.bytes + b.bytes,
    rows: a.rows + b.rows,
  };
}
