import { isRunnable, type CellState, type Runnable } from '../../state/cell-state';
import type { CellResult, ReportCell } from '../../document/report';

function resultOf(state: Runnable): CellResult | undefined {
  switch (state.kind) {
    case 'sql':
    case 'chart':
      return state.output && { kind: 'rows', result: state.output.result };
    case 'python': {
      const { result, lines = [] } = state.output ?? {};
      return state.output && (result ? { kind: 'rows', result, printed: lines } : { kind: 'lines', lines });
    }
    case 'js':
      return state.output && { kind: 'lines', lines: state.output.lines };
    case 'task':
      return state.output && { kind: 'task', result: state.output };
    case 'compare':
      return state.output && { kind: 'comparison', comparison: state.output.comparison };
    case 'data':
      return undefined;
  }
}

/** A notebook's cells with the results that they have now. */
export function reportCells(states: readonly CellState[]): ReportCell[] {
  return states.map((state) => {
    if (!isRunnable(state)) return { cell: state.cell };
    const { cell, output } = state;
    return {
      cell,
      result: resultOf(state),
      ranSource: output && 'source' in output ? output.source : undefined,
      events: output?.events,
      problem: state.problem?.message,
      stale: state.staleness !== undefined,
    };
  });
}
