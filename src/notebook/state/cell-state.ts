import { isRunning, type Cell } from '../document/notebook-file';
import { AnalysisCellState } from './analysis-cell-state';
import { ChartCellState } from './chart-cell-state';
import { CompareCellState } from './compare-cell-state.svelte';
import { DataCellState } from './data-cell-state';
import { ProgramCellState } from './program-cell-state.svelte';
import { PythonCellState } from './python-cell-state.svelte';
import { SqlCellState } from './sql-cell-state';
import { InputCellState, MarkdownCellState, QuestionCellState } from './static-cells.svelte';
import type { Workspace } from './workspace.svelte';

export type Runnable =
  | SqlCellState
  | PythonCellState
  | ProgramCellState
  | AnalysisCellState
  | ChartCellState
  | CompareCellState
  | DataCellState;
export type CellState = MarkdownCellState | InputCellState | QuestionCellState | Runnable;

export function isRunnable(state: CellState): state is Runnable {
  return isRunning(state);
}

export function idOf(cell: Cell): string | undefined {
  return cell.kind === 'markdown' ? undefined : cell.id;
}

export function stateOf(cell: Cell, workspace: Workspace): CellState {
  switch (cell.kind) {
    case 'markdown':
      return new MarkdownCellState(cell);
    case 'input':
      return new InputCellState(cell);
    case 'question':
      return new QuestionCellState(cell);
    case 'sql':
      return new SqlCellState(cell, workspace);
    case 'python':
      return new PythonCellState(cell, workspace);
    case 'js':
      return new ProgramCellState(cell, workspace);
    case 'task':
      return new AnalysisCellState(cell, workspace);
    case 'chart':
      return new ChartCellState(cell, workspace);
    case 'data':
      return new DataCellState(cell, workspace);
    case 'compare':
      return new CompareCellState(cell, workspace);
  }
}
