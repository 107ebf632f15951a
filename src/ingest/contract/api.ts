import type { Worded } from '../../engine';

export type InputTable = 'user_visit_action' | 'user_info' | 'product_info' | 'city_info' | 'ad_log';

export interface RunOptions {
  /** Aborting stops the work within a second, and the call rejects with a `cancelled` error. */
  readonly signal?: AbortSignal;
  /** Tags the call's jobs in the event log. */
  readonly group?: string;
}

export interface FileChoice {
  /** An input table's name, or any other for a plain table. Detected when absent. */
  readonly table?: string;
  /** In place of what would be detected. If absent, those remembered for files of this shape apply. */
  readonly corrections?: Corrections;
}

export interface InputFile extends FileChoice {
  readonly name: string;
  /** The bytes; in Node, the path of a file or a folder will do. */
  readonly content: Blob | { readonly path: string };
  /** For files in an archive or a folder, by the names that a preview gives: a choice of its own, or null to leave it out. */
  readonly members?: Readonly<Record<string, FileChoice | null>>;
}

export type FileKind = 'text' | 'json' | 'parquet' | 'arrow' | 'xlsx' | 'access-log';
export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'gb18030' | 'windows-1252';
export type DateOrder = 'day-first' | 'month-first';
/** What an event becomes. A `step` is only a step of its session; an ad log has `click` and `impression`. */
export type EventKind = 'click' | 'order' | 'pay' | 'step' | 'impression';

export interface Corrections {
  readonly encoding?: Encoding;
  /** Any other encoding that a browser decodes, such as `windows-1251` or `shift_jis`. It yields to `encoding`. */
  readonly charset?: string;
  /** One ASCII character. */
  readonly separator?: string;
  /** The line or row that names the columns, from 1, or 0 if none does. */
  readonly headerLine?: number;
  readonly sheet?: string;
  /** For times that name no zone. By default `spark.sql.session.timeZone`. */
  readonly timeZone?: string;
  /** For dates such as 01/02/2024. */
  readonly dateOrder?: DateOrder;
  /** For a plain table's numbers, such as 1,234. */
  readonly decimalMark?: '.' | ',';
  /** For each field, a column's name or its number from 1, or null for none. Other fields are detected. */
  readonly mapping?: Readonly<Record<string, string | null>>;
  /** By the event as the file spells it. */
  readonly events?: Readonly<Record<string, EventKind>>;
  /** Keeps an access log's requests for styles, scripts, images and fonts. */
  readonly keepAssets?: boolean;
  /** An access log's nginx `log_format` or Apache `LogFormat` string. */
  readonly logFormat?: string;
  /** Which address in an access log is the visitor's: the first in X-Forwarded-For, or the one that connected. */
  readonly visitor?: 'forwarded-for' | 'remote-addr';
  /** A log's own columns that are not stored, by their names in the file or their numbers from 1. They can still fill a field. */
  readonly leaveOut?: readonly string[];
}

export type ImportMode = 'replace' | 'append';

export interface PreviewOptions extends RunOptions {
  /** Reads every row on the executors, and compares the rows with the stored tables. */
  readonly allRows?: boolean;
}

export interface ImportOptions extends RunOptions {
  /** What happens to a stored table of the same name, for all tables or for each. By default it is replaced. */
  readonly mode?: ImportMode | Readonly<Record<string, ImportMode>>;
  /** Keeps each file's `table` and `corrections` for later files of its shape, in place of any kept before. */
  readonly remember?: boolean;
  /** Hears that the log may be too large, before it is read. In Node only: a page has this from the preview. */
  readonly onWarning?: (warning: string) => void;
}

/** How one file would be read. An archive or a folder has one for each file in it. */
export interface FilePreview extends Worded<'warnings'> {
  /** The position, among the files asked about, of the one that this is or is in. */
  readonly input: number;
  readonly name: string;
  readonly bytes: number;
  readonly kind: FileKind;
  /** Absent, like `layout`, while there is a question about it. */
  readonly table?: string;
  /** Such as "REES46". */
  readonly layout?: string;
  /** What is in effect. A choice that does not apply to the file is absent. */
  readonly choices: Corrections;
  /** The corrections that were remembered for this shape, and are among the choices. */
  readonly remembered?: Corrections;
  readonly sheets: string[];
  /** The file's columns (`_c0`, `_c1`... without a header) and its first rows. */
  readonly columns: string[];
  readonly rows: (string | null)[][];
  /** The rows that it gives. Without `allRows` this is known only if there are none. */
  readonly rowCount?: number;
  /**
   * With `allRows`, on the first file for a stored table: how many rows of all its files that table has already.
   * The rows of a side table are compared by their ids.
   */
  readonly overlap?: number;
  /** The keys that `mapping` takes for this table. */
  readonly fields: string[];
  /** For a log: the file's columns that are stored after `seq` and the roles, and those that `leaveOut` names. */
  readonly ownColumns?: OwnColumn[];
  /** Importing fails on these, unless the rest of the file answers them. */
  readonly questions: Question[];
  readonly warnings: string[];
}

export interface OwnColumn {
  /** What `leaveOut` takes for it: its name in the file, or its number if an earlier column has that name. */
  readonly column: string;
  /** Its name in the table, which has a suffix if its own is taken. */
  readonly name: string;
  /** Going by the rows that were read. Absent if it is left out. */
  readonly type?: string;
  readonly leftOut: boolean;
}

export interface Question extends Worded<'message'> {
  /** What would answer it. `file` means that it cannot be read, unless the message asks for a `logFormat`. */
  readonly about:
    | 'file'
    | 'table'
    | 'encoding'
    | 'separator'
    | 'headerLine'
    | 'sheet'
    | 'timeZone'
    | 'dateOrder'
    | 'decimalMark'
    | 'mapping'
    | 'events'
    | 'keepAssets';
  readonly message: string;
}

export interface FileReport {
  readonly name: string;
  readonly table: string;
  readonly rows: number;
  readonly linesSetAside: number;
  /** Up to 10,000, each cut to 1,000 characters. */
  readonly setAside: { readonly line: number; readonly cause: string; readonly text: string }[];
}

export interface LogReport extends Worded<'doubts'> {
  readonly table: string;
  /** In the session time zone; null without rows. */
  readonly firstTime: string | null;
  readonly lastTime: string | null;
  /** Absent for the ad log. */
  readonly sessions?: number;
  /** Rows of the imported files that repeat an earlier one. They are kept. */
  readonly duplicates: number;
  /** Signs that the log was misread, if there are any. They are among the report's warnings too. */
  readonly doubts?: string[];
}

/** What an analysis needs of a log, beyond rows. */
export interface DataNeed {
  /** A column of the log that must hold some value. */
  readonly column: string;
  /** A side table that must be there too. */
  readonly table?: InputTable;
  /** Whether the analysis runs without it, and only loses a part. */
  readonly optional?: true;
  /** What the import's report says if it is missing. */
  readonly note: string;
}

/** The part of an analysis's manifest that an import reads. */
export interface AnalysisNeeds<Name extends string = string> {
  readonly name: Name;
  /** The input table that it cannot do without, and whose size chooses its queue. */
  readonly log: InputTable;
  readonly needs?: readonly DataNeed[];
}

export interface SupportOf<Name extends string> {
  readonly module: Name;
  readonly supported: boolean;
  /** What the data lacks for it, or for a part of it. */
  readonly note?: string;
}

export interface TableReport {
  readonly name: string;
  readonly files: string[];
  /** Of the whole table as it now is. */
  readonly rows: number;
  /** If it was appended to: the new rows, or for a side table the new ids. */
  readonly added?: number;
}

/** `Name` is the names of the analyses that the import was given. */
export interface ReportOf<Name extends string> extends Worded<'warnings'> {
  readonly tables: TableReport[];
  readonly files: FileReport[];
  /** For each log that was imported, about the whole table as it now is. */
  readonly logs: LogReport[];
  readonly analyses: SupportOf<Name>[];
  readonly warnings: string[];
}

export interface TableSummary {
  readonly name: string;
  readonly columns: { readonly name: string; readonly type: string }[];
  readonly rows: number;
  readonly bytes: number;
  /** Changes whenever the table's rows do. */
  readonly version: string;
  readonly origin: 'generated' | 'imported' | 'derived' | 'result' | 'sql';
  /** The names of the files it was imported from. */
  readonly files: string[];
  /** Set on an action log with rows from before a log's own columns were kept. Importing again brings those. */
  readonly mayLackColumns?: true;
}
