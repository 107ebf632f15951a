import type { Json } from '../../../../engine';
import type { AnalysisCellState } from '../../../state/analysis-cell-state';
import { withField } from '../../../state/parameters';

/** Sets one parameter, or clears it with an empty text, and leaves the others as they were written. */
export function setParameter(cell: AnalysisCellState, key: string, value: Json): void {
  cell.param = value === '' ? withField(cell.param, key, '') : { ...cell.param, [key]: value };
}

/** A choice, unlike typing, is complete at once, so the analysis runs with it. */
export function choose(cell: AnalysisCellState, key: string, value: Json): void {
  setParameter(cell, key, value);
  void cell.execute();
}

export function runOnEnter(cell: AnalysisCellState, { key, target }: KeyboardEvent): void {
  if (key === 'Enter' && target instanceof HTMLInputElement) void cell.execute();
}
