// What the card says of one variant's run, all taken from its records.
import {
  balanceOf,
  type Balance,
  type StageRecord,
  type TaskMetrics,
  type TaskRecord,
} from '../../../engine';
import { countOf, formatBytes, formatCount, formatDuration } from '../../common/format';
import { totalOf } from '../../inspector/metrics';
import { byTarget } from '../../inspector/shuffle-layout';
import { durationOf, type RunRecords } from '../../state/run-log';

export interface RunMeasures {
  readonly tasks: readonly TaskRecord[];
  readonly runMs: number;
  readonly longestMs: number;
  /** The stage in which a task has the most bytes of shuffle to read. */
  readonly shuffleStage?: StageRecord;
  /** Of that stage's reducers. */
  readonly balance: Balance;
}

/** A task that takes this share of a run decides when it ends. */
const STRAGGLER_SHARE = 0.4;
const NOTABLE_RATIO = 1.5;

export function measuresOf({ jobs, stages, tasks: attempts }: RunRecords, now = 0): RunMeasures {
  const tasks = attempts.filter(({ status }) => status === 'success');
  const rowsOf = ({ metrics }: TaskRecord): number => metrics.inputRows + metrics.shuffleReadRows;
  const shuffleStage = greatest(
    stages.filter(({ flow }) => flow),
    ({ flow }) => Math.max(...byTarget(flow?.bytes ?? [[]])),
  );
  const reducers = tasks.filter(
    ({ stageId, metrics }) => stageId === shuffleStage?.stageId && metrics.shuffleReadRows > 0,
  );
  const own = new Map(reducers.map((task) => [task.partitionId, task]));
  return {
    tasks,
    runMs: durationOf([...jobs, ...attempts], now),
    longestMs: attempts.reduce((most, task) => Math.max(most, durationOf([task], now)), 0),
    balance: balanceOf([...own.values()].map(rowsOf)),
    shuffleStage,
  };
}

/** The one or two measured ways in which the faster run did clearly less. */
export function contrastOf(fast: RunMeasures, slow: RunMeasures): string {
  const less = (own: number, other: number): boolean => other > 0 && other >= NOTABLE_RATIO * own;
  function counted(key: keyof TaskMetrics, verb: string): string | false {
    const [own, other] = [totalOf(fast.tasks, key), totalOf(slow.tasks, key)];
    if (!less(own, other)) return false;
    return key === 'spillBytes'
      ? `it ${verb} ${formatBytes(own)}, against ${formatBytes(other)}`
      : `it ${verb} ${countOf(own, 'row')}, against ${formatCount(other)}`;
  }
  const straggled = slow.longestMs >= STRAGGLER_SHARE * slow.runMs && less(fast.longestMs, slow.longestMs);
  const clauses = [
    straggled &&
      `its longest task took ${formatDuration(fast.longestMs)}, against ${formatDuration(slow.longestMs)}`,
    counted('spillBytes', 'spilled'),
    counted('shuffleWriteRows', 'shuffled'),
    counted('inputRows', 'read'),
    less(fast.tasks.length, slow.tasks.length) &&
      `it ran ${countOf(fast.tasks.length, 'task')}, against ${formatCount(slow.tasks.length)}`,
  ];
  const text = clauses.filter(Boolean).slice(0, 2).join('; ');
  return text && `${text[0].toUpperCase()}${text.slice(1)}.`;
}

function greatest<T>(items: readonly T[], size: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (most, item) => (!most || size(item) > size(most) ? item : most),
    undefined,
  );
}
