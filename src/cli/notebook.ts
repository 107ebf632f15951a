import { readFile } from 'node:fs/promises';
import { ShufflebookError } from '../engine';
import type { InputTable, Shufflebook } from '../host/api';
import { makesOwnData } from '../compare/source';
import { MODULES } from '../modules';
import { boundAbove, namesDefined, namesUsed } from '../notebook/document/dependencies';
import { isRunning, parseNotebook, type Cell, type RunningCell } from '../notebook/document/notebook-file';
import { bindCompare } from '../notebook/document/variables';
import type { Pair } from './arguments';
import { withCluster, type ClusterOptions } from './cluster';
import { attempt, describeFailure, FAILED } from './failure';
import { inputFiles } from './files';
import { runCell, type CellResult } from './notebook-cells';
import { complain, print, tell, warn } from './terminal/output';
import { printTable, resultTables, type Format } from './results';
import { printable } from './terminal/text-table';

export const DEMO_ACTIONS = 200_000;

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
  readonly format: Format;
}

export async function notebook(file: string, options: NotebookOptions): Promise<void> {
  const { cells } = parseNotebook(await attempt(`read ${file}`, () => readFile(file, 'utf8')), MODULES);
  const files = await inputFiles(options.table ?? []);
  await withCluster(options, async (shufflebook) => {
    if (files.length > 0) (await shufflebook.importFiles(files, { onWarning: warn })).warnings.forEach(warn);
    for (const cell of cells.filter(isRunning)) {
      if (files.length === 0 && (await needsDemo(shufflebook, cells, cell))) {
        tell('Generating demo data, since no --table was given.');
        await shufflebook.generate({ actions: options.demoActions });
      }
      if (await report(shufflebook, cells, cell, options.format)) continue;
      process.exitCode = FAILED;
      if (!options.keepGoing) return;
    }
  });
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

/** Runs a cell and prints its line. Says whether it did as expected. */
async function report(
  shufflebook: Shufflebook,
  cells: readonly Cell[],
  cell: RunningCell,
  format: Format,
): Promise<boolean> {
  let result: CellResult | undefined;
  let error: string | undefined;
  try {
    result = await runCell(shufflebook, cells, cell);
    error = surpriseIn(result);
  } catch (thrown) {
    error = thrown instanceof ShufflebookError ? thrown.message : describeFailure(thrown).message;
  }
  const asExpected = Boolean(cell.fails) === (error !== undefined);
  if (result && 'result' in result) result.result.warnings.forEach(warn);
  if (format === 'json') {
    const head = { cell: cell.id, kind: cell.kind, expectedToFail: cell.fails };
    await print(JSON.stringify({ ...head, ...(result && jsonOf(result)), error }));
  } else {
    await print(`== ${cell.id} ==`);
    if (result) await printResult(result);
    if (error && asExpected) await printLines([`Failed, as expected: ${error}`]);
  }
  if (!asExpected) complain(`Cell ${cell.id}: ${error ?? 'It is marked to fail, but it succeeded.'}`);
  return asExpected;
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
      return { columns, rows, truncated: truncated || undefined };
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
