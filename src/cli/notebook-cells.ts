// Runs one cell of a notebook without a page.
import { join } from 'node:path';
import { ShufflebookError, reason, type Json } from '../engine';
import type { Shufflebook, TaskResult } from '../host/api';
import { runProgramText } from '../host/program/program-text';
import { openRddLink } from '../host/facade/rdd-contexts';
import type { PythonCells } from '../host/python/python-cells';
import { chartQuery, MOST_CHART_ROWS, parseChart } from '../notebook/document/chart';
import { boundAbove } from '../notebook/document/dependencies';
import { resultView, type Cell, type RunningCell } from '../notebook/document/notebook-file';
import { Scope } from '../notebook/document/scope';
import { bindCompare, bindSql, variablesIn } from '../notebook/document/variables';
import { parseDataFile } from '../notebook/document/data-file';
import type { CellResult, Reporter } from '../notebook/document/report';
import { inputFiles } from './files';
import { counted, warn } from './terminal/output';

export interface CellContext {
  /** Where the notebook's data files are. */
  readonly folder: string;
  /** The tables that the caller gave, which a data cell leaves alone. */
  readonly given: readonly string[];
  readonly group?: string;
  readonly reporter?: Reporter;
  /** Needed for a Python cell. */
  readonly python?: PythonCells;
}

export async function runCell(
  shufflebook: Shufflebook,
  cells: readonly Cell[],
  cell: RunningCell,
  { folder, given, group, reporter, python }: CellContext,
): Promise<CellResult> {
  const index = cells.indexOf(cell);
  const scope = Scope.of(shufflebook);
  const variables = boundAbove(cells, index, 'variable');
  await scope.enter(cells, index);
  switch (cell.kind) {
    case 'sql': {
      const result = await shufflebook.sql(bindSql(cell.source, variables), { group });
      await scope.publish(cells, index);
      return { kind: 'rows', result };
    }
    case 'chart': {
      const query = chartQuery(parseChart(cell.source));
      return { kind: 'rows', result: await shufflebook.sql(query, { group, maxRows: MOST_CHART_ROWS }) };
    }
    case 'python': {
      let text = '';
      const view = resultView(cell);
      const inputs = variablesIn(cell.source, variables);
      const run = {
        source: cell.source,
        name: cell.id,
        view,
        inputs,
        group,
        print: (more: string) => void (text += more),
      };
      const gaveFrame = await python?.run(shufflebook, run);
      const lines = text ? text.replace(/\n+$/, '').split('\n') : [];
      if (!gaveFrame) return { kind: 'lines', lines };
      const result = await shufflebook.sql(`SELECT * FROM ${view}`, { group });
      await scope.publish(cells, index);
      return { kind: 'rows', result, printed: lines };
    }
    case 'js':
      return {
        kind: 'lines',
        lines: await runScript(shufflebook, cell.source, variablesIn(cell.source, variables)),
      };
    case 'task': {
      const run = (param: Record<string, Json>): Promise<TaskResult> =>
        shufflebook.run(cell.module, param, { strategy: cell.strategy });
      return {
        kind: 'task',
        result: await (reporter?.runAnalysis(cell, run) ?? run(JSON.parse(cell.source))),
      };
    }
    case 'data': {
      const { table, file } = parseDataFile(cell.source);
      if (!table || !file || given.includes(table)) return { kind: 'lines', lines: [] };
      const { tables, warnings } = await shufflebook.importFiles(
        await inputFiles([[table, join(folder, file)]]),
      );
      warnings.forEach(warn);
      return {
        kind: 'lines',
        lines: tables.map(({ rows }) => `${table} has ${counted(rows, 'row')}, from ${file}.`),
      };
    }
    case 'compare':
      return {
        kind: 'comparison',
        comparison: await shufflebook.compare(bindCompare(cell.source, variables)),
      };
  }
}

async function runScript(shufflebook: Shufflebook, source: string, variables: object): Promise<string[]> {
  const link = await openRddLink(shufflebook, {});
  const lines: string[] = [];
  let fail = (_error: unknown): void => undefined;
  // A promise that the code left behind fails its cell, as it does in the page, and not the whole process.
  const stray = new Promise((_, reject) => {
    fail = (error) =>
      reject(
        new ShufflebookError('execution', reason('JAVASCRIPT_ERROR', '{error}', { error: String(error) })),
      );
  });
  process.on('unhandledRejection', fail);
  try {
    const services = { rdd: link, sql: (text: string) => shufflebook.sql(text) };
    await Promise.race([
      stray,
      runProgramText(source, services, { ...variables }, (line) => lines.push(line)),
    ]);
    return lines;
  } finally {
    await link({ kind: 'stop' });
    process.off('unhandledRejection', fail);
  }
}
