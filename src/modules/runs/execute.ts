// A run computes on the versions of its inputs that it pinned, and only then touches what is stored.
import {
  listOf,
  phrase,
  reason,
  reasonsOf,
  ShufflebookError,
  stoppedError,
  worded,
  type Engine,
  type Session,
  type TableInfo,
} from '../../engine';
import {
  claimName,
  LAYOUT_TABLES,
  refreshSessionLayout,
  rowCount,
  tableVersion,
  type RunOptions,
} from '../../ingest';
import type { TaskResult } from './api';
import type { AnalysisInput, Program } from '../script/analysis';
import { programFor, type CheckedRun } from '../script/program';
import { unmatchedFilters } from '../filters/unmatched-filters';
import {
  activeEntry,
  historyDocument,
  readHistory,
  withProgress,
  type History,
  type NewRun,
} from './history';
import { fetchRows, withRun, writeOutput } from './result-tables';
import { runSteps } from './run-steps';
import { resultDocument, toTaskResult, type StoredResult } from './stored-results';
import { draftTaskTable, refreshTaskTable, TASK_TABLE } from './task-table';

export interface Execution {
  readonly engine: Engine;
  readonly session: Session;
  readonly taskId: number;
  readonly run: NewRun;
  readonly checked: CheckedRun;
  readonly options: RunOptions;
  readonly detail: boolean;
  /** The records that its job group had before it began. They are other runs', and no part of its result. */
  readonly earlier: ReadonlySet<object>;
}

export interface Pinned {
  readonly program: Program;
  readonly inputVersions: Record<string, string>;
}

/** Call it within `exclusively`. */
export async function pinInputs(execution: Execution): Promise<Pinned> {
  const { engine, session, checked, options } = execution;
  claimName(engine, TASK_TABLE, 'result');
  const program = programFor(engine, checked);
  const inputs = program.inputs.flatMap((input) => inputTable(engine, input) ?? []);
  const actions = inputs.find(({ name }) => name === 'user_visit_action');
  if (actions) {
    await refreshSessionLayout(engine, actions, options);
    // SQL or another tab may have changed a table meanwhile.
    const changed = inputs.some((table) => {
      const now = engine.catalog.table(table.name);
      return !now || tableVersion(now) !== tableVersion(table);
    });
    const layout = LAYOUT_TABLES.flatMap(({ name }) => engine.catalog.table(name) ?? []);
    if (changed || layout.length < LAYOUT_TABLES.length) return pinInputs(execution);
    for (const table of layout) session.pin(table);
  }
  for (const table of inputs) session.pin(table);
  return {
    program,
    inputVersions: Object.fromEntries(inputs.map((table) => [table.name, tableVersion(table)])),
  };
}

/** `started` is the history that has the run as running. */
export async function execute(
  execution: Execution,
  { program, inputVersions }: Pinned,
  started: Promise<History>,
): Promise<TaskResult> {
  const { engine, session, taskId, run, checked, options, detail, earlier } = execution;
  const shape = { taskId, perDay: checked.perDay, bySegment: checked.bySegment };
  const { results, warnings: found } = await runSteps(
    engine,
    session,
    program,
    options,
    async (output, own) => {
      const { draft, query, small } = await writeOutput(engine, session, output, shape, own);
      if (small) return { draft, rows: small, stored: small };
      const count = rowCount(draft);
      const rows = detail ? await fetchRows(session, output.table, query, own) : undefined;
      return {
        draft,
        rows,
        stored: { query, timeZone: session.settings.get('spark.sql.session.timeZone'), count },
      };
    },
  );
  const drafts = results.map(({ draft }) => draft);
  if (drafts.some((draft) => rowCount(draft) === 0))
    found.push(...(await unmatchedFilters(session, program, checked.parameters, options)));
  const tables = Object.fromEntries(results.map(({ draft, stored }) => [draft.name, stored]));
  const fetched = Object.fromEntries(
    results.flatMap(({ draft, rows }) => (rows ? [[draft.name, rows]] : [])),
  );
  const result = await commit(engine, session, drafts, await started, {
    taskId,
    module: run.module,
    param: run.param,
    strategy: run.strategy,
    tables,
    ...worded({ warnings: [...program.warnings, ...found] }),
    inputVersions,
    events: engine.log
      .events(options.group)
      .filter(({ kind, record }) => kind === 'executor' || !earlier.has(record)),
  });
  return toTaskResult(result, fetched);
}

/** Adds to the tables as they are within the transaction, so no other run's rows are lost. */
async function commit(
  engine: Engine,
  session: Session,
  drafts: readonly TableInfo[],
  started: History,
  computed: StoredResult,
): Promise<StoredResult> {
  const { taskId } = computed;
  const finishTime = Date.now();
  const finished = (history: History): History =>
    withProgress(history, taskId, { status: 'finished', finishTime });
  // Unless another run changes the history meanwhile, its table goes into the same commit.
  const copyOf = await draftTaskTable(engine, session, finished(started)).catch(() => undefined);
  let [result, copy] = [computed, [] as TableInfo[]];
  await engine.catalog.update(async (stored, tables) => {
    const history = await readHistory(stored);
    if (!activeEntry(history, taskId)) throw stoppedError();
    for (const { name } of drafts) claimName(engine, name, 'result');
    const added = drafts.map((draft) => withRun(tables, draft, taskId));
    const setAside = added.flatMap(({ setAside }) => setAside ?? []);
    if (setAside.length > 0) {
      const moved = phrase(
        "The types of the ids have changed, so earlier tasks' rows have moved to {setAside}.",
        { setAside: listOf(setAside.map(({ name }) => name)) },
      );
      result = { ...computed, ...worded({ warnings: [...reasonsOf(computed, 'warnings'), moved] }) };
    }
    copy = copyOf?.(finished(history)) ?? [];
    return {
      put: [...added.map(({ table }) => table), ...setAside, ...copy],
      documents: {
        ...historyDocument(finished(history)),
        ...resultDocument(result),
      },
    };
  });
  if (copy.length === 0) await refreshTaskTable(engine);
  return result;
}

export function inputTable(engine: Engine, { table, neededBy }: AnalysisInput): TableInfo | undefined {
  const stored = engine.catalog.table(table);
  if (stored || !neededBy) return stored;
  throw new ShufflebookError(
    'input',
    reason('INPUT_TABLE_MISSING', '{neededBy} needs the table {table}, which has not been imported.', {
      neededBy,
      table,
    }),
  );
}
