import {
  listOf,
  phrase,
  reason,
  ShufflebookError,
  throwIfStopped,
  type Engine,
  type Json,
  type Reason,
  type Session,
  type TableInfo,
} from '../../engine';
import type { AnalysisNeeds, ImportOptions, InputTable, ReportOf, RunOptions } from '../contract/api';
import { quoteIdentifier } from '../contract/sql-text';
import { appendTarget, modeOf } from './append';
import { DAY_ZONE, recountedDate, recountNote } from './day-zone';
import { draftTable, type Origin } from './draft-table';
import { fileSources, withDaysIn, withFileSources } from './file-sources';
import { idCasts, settleTextIds, textIdsOf, type StoredInput } from './id-types';
import type { IncomingTable } from './incoming-rows';
import { isInputTable, hasSeqColumn, isSideTable, type IdKind } from '../contract/input-tables';
import { summariseLog, type LogSummary } from './log-summary';
import { draftSessionLayout, isLayoutTable, LAYOUT_TABLES } from './session-layout';
import { tableOrigin } from './summaries';

export type { IncomingTable };

interface StoreOptions extends Omit<ImportOptions, 'remember'> {
  /** To be stored together with the tables. */
  readonly documents?: Readonly<Record<string, Json>>;
  /** The columns that these need are counted, for the logs' summaries. */
  readonly analyses?: readonly AnalysisNeeds[];
  /** Commits nothing if by then one of the tables is stored already. */
  readonly ifAbsent?: boolean;
  /** Drops the session layout rather than building it anew. An analysis builds it if it is missing. */
  readonly withoutLayout?: boolean;
}

interface Stored extends Pick<ReportOf<string>, 'tables'> {
  readonly warnings: Reason[];
  /** For imported logs. */
  readonly logs: LogSummary[];
}

const ACTIONS = 'user_visit_action';
const NOTHING_STORED: Stored = { tables: [], logs: [], warnings: [] };

/**
 * The last step of importing and generating: settles id types, lays out the log, and commits all or nothing.
 * Call it within `exclusively`.
 */
export function storeTables(
  engine: Engine,
  incoming: readonly IncomingTable[],
  origin: Origin,
  options: StoreOptions = {},
): Promise<Stored> {
  return inWritingSession(engine, (session) => store(engine, session, incoming, origin, options));
}

/** Renames a table that has an input table's columns to that name, as if it were imported. Call it within `exclusively`. */
export function storeAsInput(engine: Engine, table: TableInfo, name: InputTable): Promise<void> {
  return inWritingSession(engine, async (session) => {
    const description = `Rename ${table.name} to ${name}`;
    const { properties } = table;
    const copy = await session.writeDraft(name, `SELECT * FROM ${quoteIdentifier(table.name)}`, {
      description,
      properties,
    });
    await adopt(engine, session, [{ ...withFileSources(copy, fileSources(table)), name }], [table.name], {});
  });
}

/** Commits tables whose files are stored already, as if they were imported. Gives warnings. Call it within `exclusively`. */
export function adoptTables(
  engine: Engine,
  tables: readonly TableInfo[],
  options: RunOptions,
): Promise<Reason[]> {
  return inWritingSession(engine, (session) => {
    for (const table of tables) session.pin(table);
    return adopt(engine, session, tables, [], options);
  });
}

/** The session must see the tables under their names. */
async function adopt(
  engine: Engine,
  session: Session,
  tables: readonly TableInfo[],
  drop: readonly string[],
  options: RunOptions,
): Promise<Reason[]> {
  const inputs = tables.filter((table): table is StoredInput => isInputTable(table.name));
  const origin = inputs.every((table) => tableOrigin(table) === 'generated') ? 'generated' : 'imported';
  const names = tables.map(({ name }) => name);
  const { kept, dropped, warnings } = decideKeptTables(engine, names, origin);
  const settling = inputs.length > 0 ? [...kept, ...inputs] : [];
  const textIds = await settleTextIds(session, [], settling, options);
  const put = tables.filter(({ name }) => !isInputTable(name));
  for (const each of settling) {
    const draft =
      (await conform(session, each, textIds, undefined, options)) ?? (inputs.includes(each) && each);
    if (draft) put.push(...(await withLayout(engine, session, draft, options)));
  }
  throwIfStopped(options.signal);
  await engine.catalog.commit({ put, drop: [...drop, ...dropped] });
  if (!names.includes(ACTIONS) || drop.length > 0) return warnings;
  return [...warnings, ...leftOverWarnings(kept)];
}

async function inWritingSession<T>(engine: Engine, work: (session: Session) => Promise<T>): Promise<T> {
  const session = engine.session.newSession();
  session.settings.set('shufflebook.files.keepWritten', 'true');
  try {
    return await work(session);
  } finally {
    session.close();
  }
}

async function store(
  engine: Engine,
  session: Session,
  incoming: readonly IncomingTable[],
  origin: Origin,
  { signal, group, mode, documents, analyses = [], ifAbsent, withoutLayout }: StoreOptions,
): Promise<Stored> {
  const options: RunOptions = { signal, group };
  const names = incoming.map(({ name }) => name);
  const superseded = (): boolean => ifAbsent === true && names.some((name) => engine.catalog.table(name));
  if (superseded()) return NOTHING_STORED;
  const { kept, dropped, warnings } = decideKeptTables(engine, names, origin);
  const targets = names.map((name) => appendTarget(engine, name, mode));
  const extended = targets.filter(
    (table): table is StoredInput => table !== undefined && isInputTable(table.name),
  );
  const known = incoming.flatMap(({ name, source }) =>
    isInputTable(name) ? textIdsOf(name, source.schema) : [],
  );
  const staying = names.some(isInputTable) ? kept : [];
  const textIds = await settleTextIds(session, known, [...staying, ...extended], options);
  const replacesOwnLog =
    names.includes(ACTIONS) && modeOf(ACTIONS, mode) === 'replace' && appendTarget(engine, ACTIONS, 'append');
  if (replacesOwnLog) warnings.push(...leftOverWarnings(staying));

  const put: TableInfo[] = [];
  const tables: Stored['tables'] = [];
  const logs: LogSummary[] = [];
  for (const [i, table] of incoming.entries()) {
    const { name } = table;
    const drafted = await draftTable(session, table, origin, targets[i], textIds, options);
    put.push(
      ...(withoutLayout ? [drafted.draft] : await withLayout(engine, session, drafted.draft, options)),
    );
    tables.push(drafted.report);
    warnings.push(...drafted.warnings);
    if (modeOf(name, mode) === 'append' && !targets[i] && engine.catalog.table(name)) {
      warnings.push(
        phrase('Replaced the demo data in {name}, so that it is not mixed with your rows.', { name }),
      );
    }
    if (origin === 'imported' && hasSeqColumn(name))
      logs.push(await summariseLog(session, name, analyses, options));
  }
  for (const table of staying) {
    // The ad log's days are the session zone's, so an import of it in another zone moves the actions' days too.
    const follows = table.name === ACTIONS && tableOrigin(table) === 'imported' && names.includes('ad_log');
    const date = follows ? recountedDate(session, table) : undefined;
    if (date) warnings.push(recountNote(session));
    const draft = await conform(session, table, textIds, date, options);
    if (draft) put.push(...(await withLayout(engine, session, draft, options)));
  }

  throwIfStopped(signal);
  // SQL does not wait for `exclusively`, so it may have created one meanwhile.
  if (superseded()) return NOTHING_STORED;
  const outdated = withoutLayout
    ? LAYOUT_TABLES.map(({ name }) => name).filter((name) => engine.catalog.table(name))
    : [];
  await engine.catalog.commit({ put, drop: [...new Set([...dropped, ...outdated])], documents });
  return { tables, logs, warnings };
}

async function withLayout(
  engine: Engine,
  session: Session,
  draft: TableInfo,
  options: RunOptions,
): Promise<TableInfo[]> {
  return draft.name === ACTIONS
    ? [draft, ...(await draftSessionLayout(engine, session, draft, options))]
    : [draft];
}

/** A draft of the table with the settled id types and any expression for its `date`, unless that changes nothing. */
async function conform(
  session: Session,
  table: StoredInput,
  textIds: ReadonlySet<IdKind>,
  date: string | undefined,
  options: RunOptions,
): Promise<TableInfo | undefined> {
  const { name, schema, properties } = table;
  const changed = idCasts(name, schema, textIds);
  if (date) changed.set('date', date);
  if (!schema.some((field) => changed.has(field.name))) return undefined;
  const columns = schema.map(
    (field) => `${changed.get(field.name) ?? quoteIdentifier(field.name)} AS ${quoteIdentifier(field.name)}`,
  );
  const zone = session.settings.get('spark.sql.session.timeZone');
  const draft = await session.writeDraft(name, `SELECT ${columns.join(', ')} FROM ${name}`, {
    ...options,
    description: `Change the ${date ? 'dates' : 'id types'} of ${name}`,
    properties: date ? { ...properties, [DAY_ZONE]: zone } : properties,
  });
  return withFileSources(draft, date ? withDaysIn(zone, fileSources(table)) : fileSources(table));
}

/** Two data sets often number their users alike, so the ids cannot show whether these tables belong to a new log. */
function leftOverWarnings(staying: readonly StoredInput[]): Reason[] {
  const sides = staying.map(({ name }) => name).filter(isSideTable);
  if (sides.length === 0) return [];
  return [
    phrase(
      'The new log is joined with {sides} from an earlier import. If it is from another data set, replace or delete what does not belong to it.',
      { sides: listOf(sides) },
    ),
  ];
}

/** Decides which stored input tables stay: a user's log must never be joined with invented users. */
function decideKeptTables(
  engine: Engine,
  names: readonly string[],
  origin: Origin,
): { kept: StoredInput[]; dropped: string[]; warnings: Reason[] } {
  for (const name of names) {
    const table = engine.catalog.table(name);
    if (isLayoutTable(name) || (table && tableOrigin(table) === 'result')) {
      throw new ShufflebookError(
        'input',
        reason(
          'RESERVED_TABLE_NAME',
          'The table `{name}` is written by Shufflebook itself. Import under another name.',
          { name },
        ),
      );
    }
  }
  const others = engine.catalog
    .tables()
    .filter((table): table is StoredInput => isInputTable(table.name) && !names.includes(table.name));
  const demo = others.filter((table) => tableOrigin(table) === 'generated').map(({ name }) => name);
  if (origin === 'generated' || demo.length === 0) return { kept: others, dropped: [], warnings: [] };

  if (names.includes(ACTIONS)) {
    const warning = phrase('Dropped the demo data in {demo}, so that it is not mixed with your log.', {
      demo: listOf(demo),
    });
    return { kept: others.filter(({ name }) => !demo.includes(name)), dropped: demo, warnings: [warning] };
  }
  const sides = names.filter(isSideTable);
  const warning = phrase(
    '{actions} still holds demo data, which has nothing to do with your {sides}. Import your action log too.',
    { actions: ACTIONS, sides: listOf(sides) },
  );
  return { kept: others, dropped: [], warnings: sides.length > 0 && demo.includes(ACTIONS) ? [warning] : [] };
}
