// What the page works out from page_transition.
import { valueText } from '../../../common/format';
import { fieldText, type Param } from '../../../state/parameters';
import type { Row } from '../shared/rows';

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
