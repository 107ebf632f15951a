// Spark's rule OptimizeShuffleWithLocalRead. When a shuffled join becomes a broadcast join, its stream side has been
// shuffled already but no longer needs to be grouped by key. Each task then reads the output of one map task, which is
// on one executor, instead of one partition from every map task.
import type { Plan } from '../../contract/plan/nodes';
import type { ReadSpec } from '../../contract/plan/physical-nodes';
import { mapChildren, transformUp } from '../../sql/plan/plan-tree';
import { isShuffleStage, specsOf } from '../statistics/stage-sizes';

/** About `wanted` reads, each of whole maps or of a part of one map. */
export function localSpecs(maps: number, reducers: number, wanted: number): ReadSpec[] {
  if (wanted < maps)
    return evenRanges(maps, wanted).map((range) => ({ maps: range, reducers: [0, reducers] }));
  const ranges = evenRanges(reducers, Math.floor(wanted / maps));
  return Array.from({ length: maps }, (_, map) =>
    ranges.map((range): ReadSpec => ({ maps: [map, map + 1], reducers: range })),
  ).flat();
}

function evenRanges(count: number, parts: number): [number, number][] {
  const start = (part: number): number => part * Math.floor(count / parts) + Math.min(part, count % parts);
  return Array.from({ length: parts }, (_, part) => [start(part), start(part + 1)]);
}

export function readLocally(plan: Plan): Plan {
  return transformUp(plan, (node) =>
    node.kind === 'join' && node.strategy?.name === 'BroadcastHashJoin' ? mapChildren(node, byMapper) : node,
  );
}

function byMapper(plan: Plan): Plan {
  if (
    !isShuffleStage(plan) ||
    plan.exchange.origin !== 'ENSURE_REQUIREMENTS' ||
    plan.exchange.partitioning.kind !== 'hash'
  )
    return plan;
  const specs = localSpecs(
    plan.blockBytes.length,
    plan.exchange.partitioning.partitions,
    specsOf(plan).length,
  );
  return { ...plan, read: { specs, local: true } };
}
