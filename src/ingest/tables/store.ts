import { ShufflebookError, type Engine, type Json, type Session, type TableInfo } from '../../engine';
import type { ImportOptions, ImportReport, RunOptions } from '../api';
import { fileSources, mergeSources, withFileSources, type FileSources } from './file-sources';
import { retypedColumns, settleTextIds, textIdsOf, type StoredInput } from './id-types';
import { incomingRows, type IncomingTable } from './incoming-rows';
import { INPUT_TABLES, isInputTable } from './input-tables';
import { countOverlap, summariseLog, type LogSummary } from './log-summary';
import { draftSessionLayout, isLayoutTable } from './session-layout';
import { importedFiles, originProperties, rowCount, tableOrigin } from './summaries';

export type { IncomingTable };

type Origin = 'generated' | 'imported';

interface StoreOptions extends Omit<ImportOptions, 'remember'> {
  /** To be stored together with the tables. */
  readonly documents?: Readonly<Record<string, Json>>;
}

interface Stored extends Pick<ImportReport, 'tables' | 'warnings'> {
  /** For imported logs. */
  readonly logs: LogSummary[];
}

const ACTIONS = 'user_visit_action';

/**
 * The last step of importing and generating: settles id types, lays out the log, and commits all or nothing.
 * Call it within `exclusively`.
 */
export async function storeTables(
  engine: Engine,
  incoming: readonly IncomingTable[],
  origin: Origin,
  options: StoreOptions = {},
): Promise<Stored> {
  const session = engine.session.newSession();
  session.settings.set('shufflebook.files.keepWritten', 'true');
  try {
    return await store(engine, session, incoming, origin, options);
  } finally {
    session.close();
  }
}

/** The table that rows for this name would be appended to. Demo data is replaced instead. */
export function appendTarget(engine: Engine, name: string): TableInfo | undefined {
  const table = engine.catalog.table(name);
  return table && tableOrigin(table) !== 'generated' ? table : undefined;
}

async function store(
  engine: Engine,
  session: Session,
  incoming: readonly IncomingTable[],
  origin: Origin,
  { signal, group, mode, documents }: StoreOptions,
): Promise<Stored> {
  const options: RunOptions = { signal, group };
  const { kept, dropped, warnings } = sortOutStored(engine, incoming, origin);
  const targets = incoming.map(({ name }) => (mode === 'append' ? appendTarget(engine, name) : undefined));
  const extended = targets.filter(
    (table): table is StoredInput => table !== undefined && isInputTable(table.name),
  );
  const known = incoming.flatMap(({ name, source }) =>
    isInputTable(name) ? textIdsOf(name, source.schema) : [],
  );
  const staying = incoming.some(({ name }) => isInputTable(name)) ? kept : [];
  const textIds = await settleTextIds(session, known, [...staying, ...extended], options);

  const put: TableInfo[] = [];
  const tables: Stored['tables'] = [];
  const logs: LogSummary[] = [];
  for (const [i, table] of incoming.entries()) {
    const { name, files = [] } = table;
    const target = targets[i];
    const { query, properties, lastSeq } = await incomingRows(session, table, target, textIds, options);
    const draft = await session.writeDraft(name, query, {
      ...options,
      description: `${origin === 'imported' ? 'Import' : 'Generate'} ${name}`,
      partitionBy: target?.partitionBy,
      buckets: target?.buckets,
      properties: {
        ...originProperties(origin, [...(target ? importedFiles(target) : []), ...files]),
        ...properties,
      },
    });
    put.push(withFileSources(draft, sourcesAfter(session, table, target)));
    tables.push({ name, files: [...files], rows: rowCount(draft) });
    if (name === ACTIONS) put.push(...(await draftSessionLayout(engine, session, draft, options)));
    if (mode === 'append' && !target && engine.catalog.table(name)) {
      warnings.push(`Replaced the demo data in ${name}, so that it is not mixed with your rows.`);
    }
    if (origin === 'generated' || (name !== ACTIONS && name !== 'ad_log')) continue;
    logs.push(await summariseLog(session, name, options));
    const overlap = lastSeq ? await countOverlap(session, name, lastSeq, options) : 0;
    if (overlap > 0)
      warnings.push(`${name}: it already held ${overlap} of the new rows. They are kept twice.`);
  }
  for (const table of staying) {
    const { name, schema, properties } = table;
    const columns = retypedColumns(name, schema, textIds);
    if (!columns) continue;
    const description = `Change the id types of ${name}`;
    const draft = await session.writeDraft(name, `SELECT ${columns} FROM ${name}`, {
      ...options,
      description,
      properties,
    });
    put.push(withFileSources(draft, fileSources(table)));
    if (name === ACTIONS) put.push(...(await draftSessionLayout(engine, session, draft, options)));
  }

  if (signal?.aborted) throw new ShufflebookError('cancelled', 'Stopped.');
  await engine.catalog.commit({ put, drop: dropped, documents });
  return { tables, logs, warnings };
}

function sourcesAfter(
  session: Session,
  incoming: IncomingTable,
  appendedTo: TableInfo | undefined,
): FileSources | undefined {
  const earlier = appendedTo ? fileSources(appendedTo)?.sources : [];
  if (!earlier || !incoming.fileSources) return undefined;
  return {
    sources: mergeSources([...earlier, ...incoming.fileSources]),
    sessionGap: session.settings.get('shufflebook.import.sessionGap'),
  };
}

/** Decides which stored input tables stay: a user's log must never be joined with invented users. */
function sortOutStored(
  engine: Engine,
  incoming: readonly IncomingTable[],
  origin: Origin,
): { kept: StoredInput[]; dropped: string[]; warnings: string[] } {
  const names = incoming.map(({ name }) => name);
  for (const name of names) {
    const table = engine.catalog.table(name);
    if (isLayoutTable(name) || (table && tableOrigin(table) === 'result')) {
      throw new ShufflebookError(
        'input',
        `The table \`${name}\` is written by Shufflebook itself. Import under another name.`,
      );
    }
  }
  const others = engine.catalog
    .tables()
    .filter((table): table is StoredInput => isInputTable(table.name) && !names.includes(table.name));
  const demo = others.filter((table) => tableOrigin(table) === 'generated').map(({ name }) => name);
  if (origin === 'generated' || demo.length === 0) return { kept: others, dropped: [], warnings: [] };

  if (names.includes(ACTIONS)) {
    const warning = `Dropped the demo data in ${demo.join(', ')}, so that it is not mixed with your log.`;
    return { kept: others.filter(({ name }) => !demo.includes(name)), dropped: demo, warnings: [warning] };
  }
  const sides = names.filter((name) => isInputTable(name) && INPUT_TABLES[name].role === 'side');
  const warning =
    `${ACTIONS} still holds demo data, which has nothing to do with your ${sides.join(', ')}. ` +
    'Import your action log too.';
  return { kept: others, dropped: [], warnings: sides.length > 0 && demo.includes(ACTIONS) ? [warning] : [] };
}
