import { dirname } from 'node:path';
import { ShufflebookError } from '../engine';
import type { InputTable, Shufflebook } from '../host/api';
import { NODE_PYTHON } from '../host/python/node-python-host';
import { PythonCells } from '../host/python/python-cells';
import { makesOwnData } from '../compare/source';
import { boundAbove, namesDefined, namesUsed } from '../notebook/document/dependencies';
import { isRunning, type Cell, type RunningCell } from '../notebook/document/notebook-file';
import type { CellResult, ReportCell, ReportExtra } from '../notebook/document/report';
import { bindCompare } from '../notebook/document/variables';
import type { Pair } from './arguments';
import { withCluster, type ClusterOptions } from './cluster';
import { CommandError, describeFailure, FAILED, WRONG_CALL } from './failure';
import { inputFiles, makeFolder, writeBlob } from './files';
import { runCell, type CellContext } from './notebook-cells';
import { notebookSource, withImagesIn } from './notebook-source';
import { loadReporter } from './reporter';
import { complain, print, tell, warn } from './terminal/output';
import { printTable, resultTables, type Format } from './results';
import { printable } from './terminal/text-table';

export const DEMO_ACTIONS = 200_000;

/** A report is of the page's shop, which has several weeks. */
const DEMO_WEEKS = 8;
const DEMO_TABLES: readonly InputTable[] = [
  'user_visit_action',
  'user_info',
  'product_info',
  'city_info',
  'ad_log',
];
const ROWS_SHOWN = 20;

interface NotebookOptions extends ClusterOptions {
  readonly table?: readonly Pair[];
  readonly demoActions: number;
  readonly keepGoing?: boolean;
  readonly report?: string;
  readonly include?: readonly ReportExtra[];
  readonly format: Format;
}

export async function notebook(file: string, options: NotebookOptions): Promise<void> {
  if (options.include && options.report === undefined)
    throw new CommandError('--include is for a report, so it needs --report <file>.', WRONG_CALL);
  const source = await notebookSource(
    file,
    options.conf?.some(([key]) => key === 'spark.sql.session.timeZone') ?? false,
  );
  const files = await inputFiles(options.table ?? []);
  const given = (options.table ?? []).map(([name]) => name.toLowerCase());
  if (options.report !== undefined) await makeFolder(dirname(options.report));
  // With a report, the tables would only fill cron's mail.
  const format = options.report !== undefined && options.format === 'table' ? undefined : options.format;

  const python = new PythonCells(NODE_PYTHON);
  await withCluster(options, async (shufflebook) => {
    let cells = await source.open(shufflebook, given);
    const reporter = options.report === undefined ? undefined : await loadReporter(shufflebook);
    if (reporter) cells = await withImagesIn(cells, source.folder);
    if (files.length > 0) (await shufflebook.importFiles(files, { onWarning: warn })).warnings.forEach(warn);
    const outcomes = new Map<Cell, ReportCell>();
    for (const cell of cells.filter(isRunning)) {
      if (files.length === 0 && (await needsDemo(shufflebook, cells, cell))) {
        tell('Generating demo data, since no --table was given.');
        await shufflebook.generate({ actions: options.demoActions, ...(reporter && { weeks: DEMO_WEEKS }) });
      }
      const outcome = await runAndPrint(
        shufflebook,
        cells,
        cell,
        { folder: source.folder, given, reporter, python },
        format,
      );
      if (reporter) outcomes.set(cell, outcome);
      if (Boolean(cell.fails) === (outcome.problem !== undefined)) continue;
      process.exitCode = FAILED;
      if (!options.keepGoing) return;
    }
    if (!reporter || options.report === undefined) return;
    const { html, leftOut } = await reporter.report(
      cells.map((cell) => outcomes.get(cell) ?? { cell }),
      options.include ?? [],
    );
    await writeBlob(options.report, new Blob([html]));
    for (const { what, needs } of leftOut) tell(`Left out, without --include ${needs}: ${printable(what)}`);
    tell(`Wrote ${options.report}`);
  }).finally(() => python.close());
}

/** The page starts with demo data. Here it is made only for a notebook that reads it, and replaces nothing. */
async function needsDemo(
  shufflebook: Shufflebook,
  cells: readonly Cell[],
  cell: RunningCell,
): Promise<boolean> {
  if (
    cell.kind === 'compare' &&
    makesOwnData(bindCompare(cell.source, boundAbove(cells, cells.indexOf(cell), 'variable')))
  )
    return false;
  const own = cells.flatMap(namesDefined);
  const used = namesUsed(cell);
  const runsModule =
    cell.kind === 'task' || (cell.kind === 'compare' && /^--- .*\bmodule=/m.test(cell.source));
  if (!runsModule && !DEMO_TABLES.some((name) => used.has(name) && !own.includes(name))) return false;
  const stored = (await shufflebook.tables()).map(({ name }) => name);
  return !DEMO_TABLES.some((name) => stored.includes(name));
}

/** Without a format it prints only a failure. */
async function runAndPrint(
  shufflebook: Shufflebook,
  cells: readonly Cell[],
  cell: RunningCell,
  context: CellContext,
  format: Format | undefined,
): Promise<ReportCell> {
  const group = `cell-${cell.id}`;
  let result: CellResult | undefined;
  let error: string | undefined;
  try {
    result = await runCell(shufflebook, cells, cell, { ...context, group });
    error = surpriseIn(result);
  } catch (thrown) {
    error = thrown instanceof ShufflebookError ? thrown.message : describeFailure(thrown).message;
  }
  const asExpected = Boolean(cell.fails) === (error !== undefined);
  if (result && 'result' in result) result.result.warnings.forEach(warn);
  if (format === 'json') {
    const head = { cell: cell.id, kind: cell.kind, expectedToFail: cell.fails };
    await print(JSON.stringify({ ...head, ...(result && jsonOf(result)), error }));
  } else if (format) {
    await print(`== ${cell.id} ==`);
    if (result) await printResult(result);
    if (error && asExpected) await printLines([`Failed, as expected: ${error}`]);
  }
  if (!asExpected) complain(`Cell ${cell.id}: ${error ?? 'It is marked to fail, but it succeeded.'}`);
  return { cell, result, problem: error, events: await shufflebook.events(group) };
}

function surpriseIn(result: CellResult): string | undefined {
  if (result.kind !== 'comparison' || result.comparison.asExpected) return undefined;
  return result.comparison.variants
    .filter(({ error, expectedToFail }) => Boolean(error) !== expectedToFail)
    .map(
      ({ name, error }) =>
        `Variant "${name}": ${error?.message ?? 'It is marked to fail, but it succeeded.'}`,
    )
    .join('\n');
}

function jsonOf(result: CellResult): object {
  switch (result.kind) {
    case 'rows': {
      const { columns, rows, truncated } = result.result;
      return { output: result.printed, columns, rows, truncated: truncated || undefined };
    }
    case 'lines':
      return { output: result.lines };
    case 'task':
      return { tables: result.result.tables, warnings: result.result.warnings };
    case 'comparison': {
      const { variants, verdict, passed } = result.comparison;
      return {
        variants: variants.map(({ events, error, ...rest }) => ({ ...rest, error: error?.message })),
        verdict,
        passed,
      };
    }
  }
}

async function printResult(result: CellResult): Promise<void> {
  if (result.kind === 'lines') return printLines(result.lines);
  if (result.kind === 'rows' && result.printed?.length) await printLines(result.printed);
  if (result.kind === 'rows') return result.result.columns.length > 0 ? printTable(result.result) : print('');
  if (result.kind === 'task') {
    for (const [name, table] of resultTables(result.result)) {
      await print(name);
      await printTable(table, ROWS_SHOWN);
    }
    return;
  }
  const { variants, verdict, passed } = result.comparison;
  const own = [...new Set(variants.flatMap(({ figures }) => Object.keys(figures)))];
  await printTable({
    columns: ['variant', 'ms', 'same_result', 'shuffle_bytes', 'spill_bytes', ...own, 'error'],
    rows: variants.map(({ name, ms, sameResult, shuffleBytes, spillBytes, figures, error }) => [
      name,
      ms && Math.round(ms),
      sameResult,
      shuffleBytes,
      spillBytes,
      ...own.map((figure) => figures[figure] ?? null),
      error?.message ?? '',
    ]),
  });
  await printLines(
    passed === undefined ? [verdict] : [verdict, passed ? 'The goals are met.' : 'The goals are not met.'],
  );
}

function printLines(lines: readonly string[]): Promise<void> {
  return print(`${lines.flatMap((line) => line.split('\n').map(printable)).join('\n')}\n`);
}
