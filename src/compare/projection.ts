import type { EngineEvent, StageRecord } from '../engine';

interface ReplayedStage {
  readonly record: StageRecord;
  /** In the order in which the tasks started. */
  readonly durations: number[];
}

/**
 * How long a run's tasks would take on this many cores, if each took as long as it did. A stage waits for every
 * stage that had ended before it began. Planning, scheduling and a network are left out.
 */
export function projectedMs(events: readonly EngineEvent[], cores: number): number {
  const stages = new Map<number, ReplayedStage>();
  for (const { kind, record } of events)
    if (kind === 'stage') stages.set(record.stageId, { record, durations: [] });
  const tasks = events.flatMap(({ kind, record }) =>
    kind === 'task' && record.status !== 'killed' ? record : [],
  );
  for (const { stageId, startTime, endTime = startTime } of tasks.sort((a, b) => a.startTime - b.startTime)) {
    stages.get(stageId)?.durations.push(endTime - startTime);
  }
  const freeAt = new Array<number>(cores).fill(0);
  const replayed: { record: StageRecord; end: number }[] = [];
  for (const { record, durations } of [...stages.values()].sort(
    (a, b) => a.record.startTime - b.record.startTime,
  )) {
    const before = replayed.filter(
      ({ record: { stageId, endTime = Infinity } }) =>
        endTime <= record.startTime || record.parentIds.includes(stageId),
    );
    const ready = Math.max(0, ...before.map(({ end }) => end));
    let end = ready;
    for (const duration of durations) {
      const core = freeAt.indexOf(Math.min(...freeAt));
      freeAt[core] = Math.max(freeAt[core], ready) + duration;
      end = Math.max(end, freeAt[core]);
    }
    replayed.push({ record, end });
  }
  return Math.max(...freeAt);
}
