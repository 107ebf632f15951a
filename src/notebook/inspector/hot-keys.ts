import type { KeyFlow, StageRecord, TaskRecord } from '../../engine';
import { byTarget } from './shuffle-layout';

/** Warm, where the variants' colours are cool. */
const COLORS = ['#ee6a1f', '#e9b21c', '#b8441c', '#f0a07a'];

/** A colour for each hot key, which it keeps in all these stages. */
export function keyColors(stages: readonly (StageRecord | undefined)[]): Map<string, string> {
  const keys = new Set(stages.flatMap((stage) => stage?.flow?.hotKeys.map(({ key }) => key) ?? []));
  return new Map([...keys].map((key, i) => [key, COLORS[i % COLORS.length]]));
}

export function keyLabel({ column, key }: KeyFlow): string {
  return `${column ?? 'key'} = ${key}`;
}

/** The colour of each of the stage's tasks whose input is mostly one hot key. */
export function hotTaskColors(
  { stageId, flow }: StageRecord,
  tasks: readonly TaskRecord[],
  colors: ReadonlyMap<string, string>,
): Map<number, string> {
  if (flow?.taskStep !== 1) return new Map();
  const all = byTarget(flow.bytes);
  const hot = flow.hotKeys.map(({ key, bytes }) => ({ color: colors.get(key), bytes: byTarget(bytes) }));
  return new Map(
    tasks.flatMap(({ taskId, partitionId, ...task }) => {
      // Other attempts keep the looks that say what happened to them.
      if (task.stageId !== stageId || task.speculative || task.injectedDelay || task.pythonStartTime)
        return [];
      if (task.status === 'failed' || task.status === 'killed') return [];
      const color = hot.find(({ bytes }) => bytes[partitionId] > all[partitionId] / 2)?.color;
      return color ? [[taskId, color] as const] : [];
    }),
  );
}
