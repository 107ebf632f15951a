// What the card says of one variant's run, all taken from its records.
import { t } from '#messages';
import {
  balanceOf,
  type Balance,
  type StageRecord,
  type TaskMetrics,
  type TaskRecord,
} from '../../../engine';
import { formatBytes, formatDuration } from '../../common/format';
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
  const totals = (key: keyof TaskMetrics): [number, number] => [
    totalOf(fast.tasks, key),
    totalOf(slow.tasks, key),
  ];
  const [spilled, shuffled, read] = [totals('spillBytes'), totals('shuffleWriteRows'), totals('inputRows')];
  const straggled = slow.longestMs >= STRAGGLER_SHARE * slow.runMs && less(fast.longestMs, slow.longestMs);
  const [first, second] = [
    straggled &&
      t('its longest task took {own}, against {other}', {
        own: formatDuration(fast.longestMs),
        other: formatDuration(slow.longestMs),
      }),
    less(...spilled) &&
      t('it spilled {own}, against {other}', {
        own: formatBytes(spilled[0]),
        other: formatBytes(spilled[1]),
      }),
    less(...shuffled) &&
      t('it shuffled {own, plural, one {# row} other {# rows}}, against {others, number}', {
        own: shuffled[0],
        others: shuffled[1],
      }),
    less(...read) &&
      t('it read {own, plural, one {# row} other {# rows}}, against {others, number}', {
        own: read[0],
        others: read[1],
      }),
    less(fast.tasks.length, slow.tasks.length) &&
      t('it ran {own, plural, one {# task} other {# tasks}}, against {others, number}', {
        own: fast.tasks.length,
        others: slow.tasks.length,
      }),
  ].filter((clause) => clause !== false);
  if (!first) return '';
  const text = second ? t('{first}; {second}.', { first, second }) : t('{first}.', { first });
  return text[0].toUpperCase() + text.slice(1);
}

function greatest<T>(items: readonly T[], size: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (most, item) => (!most || size(item) > size(most) ? item : most),
    undefined,
  );
}
