import { groupBy, worded } from '../../engine';
import type { EventLog } from '../contract/api';
import type { ReadLog } from '../reading/read-log';
import { missedBroadcasts, oversizedBroadcasts } from './broadcasts';
import { failures, garbageCollection, outOfMemory, slowHosts, unusedMemory } from './cluster';
import { Facts, type Rule } from './facts';
import { cartesianProducts, smallFiles } from './operators';
import { fewTasks, smallTasks, spill } from './partitions';
import { skew } from './skew';
import { timeSpent } from './time-spent';

const RULES: readonly Rule[] = [
  failures,
  outOfMemory,
  skew,
  spill,
  garbageCollection,
  smallTasks,
  fewTasks,
  smallFiles,
  missedBroadcasts,
  oversizedBroadcasts,
  cartesianProducts,
  slowHosts,
  unusedMemory,
];
const MOST_OF_A_KIND = 10;

/** Where the time went, and what is worth changing. */
export function explain(log: ReadLog): Pick<EventLog, 'time' | 'findings'> {
  const facts = new Facts(log);
  const found = RULES.flatMap((rule) => rule(facts))
    .map(({ title, message, fixes, ...finding }) => ({
      ...finding,
      ...worded({ title, message }),
      cost: Math.round(finding.cost),
      fixes: fixes.map(({ text, ...fix }) => ({ ...worded({ text }), ...fix })),
    }))
    .sort((a, b) => b.cost - a.cost);
  const kept = new Set(
    [...groupBy(found, ({ kind }) => kind).values()].flatMap((same) => same.slice(0, MOST_OF_A_KIND)),
  );
  return { time: timeSpent(facts), findings: found.filter((finding) => kept.has(finding)) };
}
