// The logs that have been opened. Each is a database of four tables, a summary for the list, and a document with the rest.
import {
  catalogName,
  databaseDocument,
  reason,
  rowsOf,
  ShufflebookError,
  tablesIn,
  throwIfStopped,
  withName,
  type Engine,
  type Json,
  type Session,
  type TableFile,
  type TableInfo,
  type TaskRecord,
} from '../engine';
import { runInQueue, type InputFile, type RunOptions } from '../ingest';
import type { Application, EventLog, EventLogProgress, EventLogSummary } from './contract/api';
import { logsIn, openLog } from './open-log';
import { findLogs, type LogFiles } from './reading/log-files';
import { TABLE_NAMES, tablesOf, taskReader, type LogTable } from './tables';

const SUMMARIES = 'event-logs/';
const RECORDS = 'event-log-records/';
const FORMAT_VERSION = 1;
const ROWS_PER_FILE = 5000;

function idOf({ id, attemptId }: Application, file: string): string {
  const name = [id || file.split('/').at(-1), attemptId].filter(Boolean).join('_');
  return `log_${name
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .slice(0, 100)}`;
}

function documentOf(value: object): Json {
  return JSON.parse(JSON.stringify({ version: FORMAT_VERSION, value })) as Json;
}

export class KeptLogs {
  progress?: EventLogProgress;

  constructor(private readonly engine: Engine) {}

  async find(files: readonly InputFile[], { signal }: RunOptions = {}): Promise<string[]> {
    return (await findLogs(files, signal)).map(({ name }) => name);
  }

  import(files: readonly InputFile[], { signal }: RunOptions = {}): Promise<EventLogSummary[]> {
    return runInQueue(this, signal, async () => {
      const session = this.engine.session.newSession();
      try {
        const summaries: EventLogSummary[] = [];
        for (const log of await logsIn(files, signal)) summaries.push(await this.#keep(session, log, signal));
        return summaries;
      } finally {
        this.progress = undefined;
        session.close();
      }
    });
  }

  async list(): Promise<EventLogSummary[]> {
    const keys = await this.engine.catalog.documentKeys(SUMMARIES);
    const summaries = await Promise.all(keys.map((key) => this.#read<EventLogSummary>(key)));
    return summaries
      .filter((summary) => summary !== undefined)
      .sort((a, b) => b.application.startTime - a.application.startTime);
  }

  get(id: string): Promise<EventLog | undefined> {
    return this.#read(RECORDS + id);
  }

  async tasks(id: string, page: number): Promise<TaskRecord[]> {
    const table = this.engine.catalog.table(catalogName({ database: id, name: 'tasks' }));
    const file = table?.files[page];
    if (!table || !file) return [];
    return (await this.engine.readFile(table.schema, file)).flatMap(rowsOf).map(taskReader(table.schema));
  }

  /** Tables that the user has added to its database stay. */
  async delete(id: string): Promise<void> {
    const { catalog } = this.engine;
    if (!(await catalog.document(SUMMARIES + id))) return;
    await catalog.commit({
      drop: TABLE_NAMES.map((name) => catalogName({ database: id, name })).filter((name) =>
        catalog.table(name),
      ),
      documents: { [SUMMARIES + id]: undefined, [RECORDS + id]: undefined, ...databaseDocument(id) },
    });
  }

  async #read<T>(key: string): Promise<T | undefined> {
    const stored = (await this.engine.catalog.document(key)) as { version: number; value: T } | undefined;
    if (!stored || stored.version <= FORMAT_VERSION) return stored?.value;
    throw new ShufflebookError(
      'storage',
      reason(
        'NEWER_FORMAT',
        'An event log was stored by a newer Shufflebook than this one. Reload to get the newer one.',
      ),
    );
  }

  async #keep(session: Session, files: LogFiles, signal: AbortSignal | undefined): Promise<EventLogSummary> {
    const { catalog } = this.engine;
    const file = files.name;
    const { log, tasks } = await openLog(files, {
      signal,
      onProgress: (share) => (this.progress = { file, share }),
    });
    const id = idOf(log.application, file);
    if (
      tablesIn(catalog.tables(), id).some(({ name }) => TABLE_NAMES.includes(name.slice(id.length + 1))) &&
      !(await this.#read(SUMMARIES + id))
    )
      throw new ShufflebookError(
        'input',
        reason(
          'SCHEMA_ALREADY_EXISTS',
          "The log's tables would replace yours in the database `{id}`. Rename or drop those first.",
          { id },
        ),
      );
    const put: TableInfo[] = [];
    for (const table of tablesOf({ ...log, tasks })) put.push(await write(session, id, table, signal));
    const summary = {
      id,
      file,
      application: log.application,
      tasks: tasks.length,
      findings: log.findings.length,
    };
    const documents = {
      [SUMMARIES + id]: documentOf(summary),
      [RECORDS + id]: documentOf(log),
      ...databaseDocument(id, { comment: `The event log of ${log.application.name}`, properties: {} }),
    };
    throwIfStopped(signal);
    await catalog.commit({ put, documents });
    return summary;
  }
}

async function write(
  session: Session,
  database: string,
  table: LogTable,
  signal: AbortSignal | undefined,
): Promise<TableInfo> {
  const { name, schema } = table;
  const files: TableFile[] = [];
  for (let at = 0; at < table.size; at += ROWS_PER_FILE) {
    throwIfStopped(signal);
    // The session holds a draft's file only while no other draft takes its name.
    const draft = await session.writeRows(
      `${database}_${name}_${at}`,
      schema,
      table.rows(at, at + ROWS_PER_FILE),
    );
    files.push(...draft.files);
  }
  return withName({ schema, partitionBy: [], files, properties: {} }, { database, name });
}
