// Runs one cell of a notebook without a page.
import { openSparkContext, ShufflebookError, reason, type Json } from '../engine';
import type { Comparison, Shufflebook, TaskResult, SqlResult } from '../host/api';
import { runProgramText } from '../host/program/program-text';
import { openRddLink } from '../host/facade/rdd-contexts';
import { chartQuery, MOST_CHART_ROWS, parseChart } from '../notebook/document/chart';
import { boundAbove } from '../notebook/document/dependencies';
import type { Cell, RunningCell } from '../notebook/document/notebook-file';
import { Scope } from '../notebook/document/scope';
import { bindCompare, bindSql, variablesIn } from '../notebook/document/variables';

export type CellResult =
  | { readonly kind: 'rows'; readonly result: SqlResult }
  | { readonly kind: 'lines'; readonly lines: string[] }
  | { readonly kind: 'task'; readonly result: TaskResult }
  | { readonly kind: 'comparison'; readonly comparison: Comparison };

export async function runCell(
  shufflebook: Shufflebook,
  cells: readonly Cell[],
  cell: RunningCell,
): Promise<CellResult> {
  const index = cells.indexOf(cell);
  const scope = Scope.of(shufflebook);
  const variables = boundAbove(cells, index, 'variable');
  await scope.enter(cells, index);
  switch (cell.kind) {
    case 'sql': {
      const result = await shufflebook.sql(bindSql(cell.source, variables));
      await scope.publish(cells, index);
      return { kind: 'rows', result };
    }
    case 'chart': {
      const query = chartQuery(parseChart(cell.source));
      return { kind: 'rows', result: await shufflebook.sql(query, { maxRows: MOST_CHART_ROWS }) };
    }
    case 'js':
      return {
        kind: 'lines',
        lines: await runScript(shufflebook, cell.source, variablesIn(cell.source, variables)),
      };
    case 'task': {
      const param = JSON.parse(cell.source) as Record<string, Json>;
      return { kind: 'task', result: await shufflebook.run(cell.module, param, { strategy: cell.strategy }) };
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
    const sc = await openSparkContext(link, source);
    const names = { ...variables, sc, sql: (text: string) => shufflebook.sql(text) };
    await Promise.race([stray, runProgramText(source, names, (line) => lines.push(line))]);
    return lines;
  } finally {
    await link({ kind: 'stop' });
    process.off('unhandledRejection', fail);
  }
}
