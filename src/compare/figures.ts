import type { EngineEvent, TaskMetrics, TaskRecord } from '../engine';
import type { StageBalance, VariantResult } from './api';
import { medianOf } from './verdict';

type Figures = Pick<VariantResult, 'shuffleRows' | 'shuffleBytes' | 'spillBytes' | 'busiestStage'>;

export function figuresOf(events: readonly EngineEvent[]): Figures {
  const tasks = events.flatMap(({ kind, record }) =>
    kind === 'task' && record.status === 'success' ? record : [],
  );
  const total = (key: keyof TaskMetrics): number => tasks.reduce((sum, task) => sum + task.metrics[key], 0);
  return {
    shuffleRows: total('shuffleWriteRows'),
    shuffleBytes: total('shuffleWriteBytes'),
    spillBytes: total('spillBytes'),
    busiestStage: busiest(events, tasks, total('shuffleReadRows') > 0 ? 'shuffle' : 'input'),
  };
}

function busiest(
  events: readonly EngineEvent[],
  tasks: readonly TaskRecord[],
  reads: StageBalance['reads'],
): StageBalance | undefined {
  if (tasks.length === 0) return undefined;
  const rowsOf = ({ metrics }: TaskRecord): number =>
    reads === 'shuffle' ? metrics.shuffleReadRows : metrics.inputRows;
  const largest = tasks.reduce((most, task) => (rowsOf(task) > rowsOf(most) ? task : most));
  const { stageId } = largest;
  const byPartition = new Map(
    tasks.filter((task) => task.stageId === stageId).map((task) => [task.partitionId, task]),
  );
  const own = [...byPartition.values()].sort((a, b) => a.partitionId - b.partitionId);
  const times = own.map(({ startTime, endTime = startTime }) => endTime - startTime);
  const stages = events.flatMap(({ kind, record }) => (kind === 'stage' ? record : []));
  return {
    stageId,
    name: stages.find((stage) => stage.stageId === stageId)?.name ?? '',
    reads,
    rows: own.map(rowsOf),
    largestRows: rowsOf(largest),
    medianRows: medianOf(own.map(rowsOf)),
    longestMs: Math.max(...times),
    medianMs: medianOf(times),
  };
}
