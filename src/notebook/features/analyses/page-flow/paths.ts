// What the page works out from page_transition.
import type { TaskResult } from '../../../../host/api';
import { valueText } from '../../../common/format';
import { fieldText, type Param } from '../../../state/parameters';
import type { Row } from '../shared/rows';

const LONGEST_PATH = 5;

export interface Transition {
  readonly from: string;
  readonly to: string;
  readonly pv: number;
}

/** The most travelled first. */
export function transitionsOf(rows: readonly Row[]): Transition[] {
  return rows
    .map((row) => ({ from: valueText(row.from_page), to: valueText(row.to_page), pv: Number(row.pv) }))
    .sort((a, b) => b.pv - a.pv);
}

/** A flow is a list with commas, so it cannot name a page that has one. */
export function fitsFlow(page: string): boolean {
  return page !== '' && page === page.trim() && !page.includes(',');
}

/** Begins with the commonest step between two pages, and keeps taking the commonest step to a new page. */
export function mostTravelledPath(transitions: readonly Transition[]): string[] {
  const steps = transitions.filter(({ from, to }) => from !== to && fitsFlow(from) && fitsFlow(to));
  const path = steps.slice(0, 1).map(({ from }) => from);
  while (path.length < LONGEST_PATH) {
    const next = steps.find(({ from, to }) => from === path.at(-1) && !path.includes(to));
    if (!next) break;
    path.push(next.to);
  }
  return path;
}

/** The busiest first. */
export function pagesOf(transitions: readonly Transition[]): string[] {
  const traffic = new Map<string, number>();
  for (const { from, to, pv } of transitions) {
    for (const page of [from, to]) traffic.set(page, (traffic.get(page) ?? 0) + pv);
  }
  return [...traffic].sort((a, b) => b[1] - a[1]).map(([page]) => page);
}

export function flowOf(param: Param): string[] {
  return fieldText(param, 'targetPageFlow')
    .split(',')
    .map((page) => page.trim())
    .filter(Boolean);
}

export function withSuggestedFlow(param: Param, { tables }: TaskResult): Param {
  if (flowOf(param).length > 0) return param;
  const path = mostTravelledPath(transitionsOf(tables.page_transition));
  return path.length > 0 ? { ...param, targetPageFlow: path.join(',') } : param;
}
