// The flow to show until the user picks one. It is one that sessions take from end to end.
import type { TaskResult } from '../../../../host/api';
import { valueText } from '../../../common/format';
import { groupBy } from '../../../../engine';
import { ACTIONS } from '../../../state/input-tables';
import type { Param } from '../../../state/parameters';
import type { Workspace } from '../../../state/workspace.svelte';
import { cachedRows, tableNamed } from '../shared/log-values';
import { fitsFlow, flowOf, transitionsOf } from './paths';

const LONGEST_FLOW = 5;
/** The least share of the sessions that begin the flow which must also finish it. */
const LEAST_FINISHING = 0.002;
const SAMPLED_ACTIONS = 20_000;
const MOST_VIEWS = 200;

/**
 * Each path is a session's pages in order. The flow begins with the step that most sessions take. It goes on to the
 * new page that most of those see next, for as long as enough of them are left.
 */
export function mostTravelledFlow(sessions: readonly (readonly string[])[]): string[] {
  const paths = sessions.map((pages) => pages.filter((page, i) => page !== pages[i - 1]));
  const stepsOf = (pages: readonly string[]): string[] =>
    pages.slice(1).flatMap((to, i) => (fitsFlow(pages[i]) && fitsFlow(to) ? `${pages[i]},${to}` : []));
  const steps = paths.map(stepsOf);
  // Of two steps that as many take, the one that begins more sessions.
  const first = commonest(
    steps.flatMap((own) => [...new Set(own)]),
    steps.flatMap((own) => own.slice(0, 1)),
  );
  if (first === undefined) return [];
  const flow = first.split(',');
  const beginning = after(paths, flow[0]);
  let rests = after(beginning, flow[1]);
  while (flow.length < LONGEST_FLOW) {
    const next = commonest(
      rests.flatMap((rest) => rest.find((page) => fitsFlow(page) && !flow.includes(page)) ?? []),
    );
    if (next === undefined) break;
    rests = after(rests, next);
    if (rests.length < LEAST_FINISHING * beginning.length) break;
    flow.push(next);
  }
  return flow;
}

/** What follows the first view of `page`, in the paths that have one. */
function after(paths: readonly (readonly string[])[], page: string): string[][] {
  return paths.flatMap((pages) => (pages.includes(page) ? [pages.slice(pages.indexOf(page) + 1)] : []));
}

function commonest(values: readonly string[], tieBreak: readonly string[] = []): string | undefined {
  const seconds = groupBy(tieBreak, (value) => value);
  const second = (value: string): number => seconds.get(value)?.length ?? 0;
  return [...groupBy(values, (value) => value)]
    .sort(([a, as], [b, bs]) => bs.length - as.length || second(b) - second(a) || (a < b ? -1 : 1))
    .at(0)?.[0];
}

function withFlow(param: Param, flow: readonly string[]): Param {
  return flow.length > 1 ? { ...param, targetPageFlow: flow.join(',') } : param;
}

/** Goes by a sample of the whole log's sessions, so the flow stays the same from one filter to the next. */
export async function withSampledFlow(param: Param, workspace: Workspace): Promise<Param> {
  if (flowOf(param).length > 0) return param;
  const oneIn = Math.max(1, Math.ceil((tableNamed(workspace)?.rows ?? 0) / SAMPLED_ACTIONS));
  const rows = await cachedRows(
    workspace,
    ACTIONS,
    `SELECT session_id, page_id FROM (
      SELECT session_id, page_id, row_number() OVER (PARTITION BY session_id ORDER BY action_time, seq) AS place
      FROM default.${ACTIONS}
      WHERE page_id IS NOT NULL AND pmod(hash(session_id), ${oneIn}) = 0
    )
    WHERE place <= ${MOST_VIEWS}
    ORDER BY place`,
  );
  const sessions = [...groupBy(rows, ([session]) => session).values()];
  return withFlow(
    param,
    mostTravelledFlow(sessions.map((views) => views.map(([, page]) => valueText(page)))),
  );
}

/** The result's own flow, as far as its sessions take it. If the filters leave none that do, their commonest step. */
export function withTakenFlow(param: Param, { tables }: TaskResult): Param {
  if (flowOf(param).length > 0) return param;
  const taken = tables.page_funnel
    .filter((row) => Number(row.sessions) > 0)
    .map((row) => valueText(row.page));
  const step = transitionsOf(tables.page_transition).find(
    ({ from, to }) => from !== to && fitsFlow(from) && fitsFlow(to),
  );
  if (taken.length > 1) return withFlow(param, taken);
  return withFlow(param, step ? [step.from, step.to] : tables.page_funnel.map((row) => valueText(row.page)));
}
