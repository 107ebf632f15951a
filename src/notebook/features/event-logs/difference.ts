// What changed between the logs of two runs.
import { diffArrays } from 'diff';
import { t } from '#messages';
import { total } from '../../../engine';
import type { EventLog } from '../../../host/api';
import { formatBytes, formatCount, formatDuration } from '../../common/format';
import { inTurn } from '../../inspector/run-words';
import type { Stage } from './log-text';
import { stageWork } from './stage-work';

/** Settings that differ between any two runs. */
const OF_ONE_RUN =
  /^spark\.(app\.(id|name|startTime|submitTime|attempt\.id)|driver\.(host|port|appUIAddress)|repl\.class\..*|ui\.proxyBase|yarn\.app\..*|org\.apache\.hadoop\..*AmIpFilter.*)$/;
/** Aligning sequences that differ in more places than this takes too long, so they are listed one after the other. */
const MOST_EDITS = 2000;

/** By key. A setting that jobs changed has each of its values. */
export function settingsOf({ settings, jobs }: EventLog): Map<string, string> {
  const values = new Map<string, Set<string>>();
  for (const each of [settings, ...jobs.map((job) => job.settings ?? {})])
    for (const [key, value] of Object.entries(each))
      values.set(key, (values.get(key) ?? new Set<string>()).add(value));
  return new Map([...values.keys()].sort().map((key) => [key, inTurn([...(values.get(key) ?? [])])]));
}

export function changedSettings(left: EventLog, right: EventLog): string[][] {
  const sides = [left, right].map(settingsOf);
  return [...new Set(sides.flatMap((side) => [...side.keys()]))]
    .filter((key) => !OF_ONE_RUN.test(key) && sides[0].get(key) !== sides[1].get(key))
    .sort()
    .map((key) => [key, ...sides.map((side) => side.get(key) ?? t('not set'))]);
}

function sumOf(key: keyof Stage['totals']): (log: EventLog) => number {
  return ({ stages }) => total(stages.map(({ totals }) => totals[key]));
}

const FIGURES: [label: string, of: (log: EventLog) => number, format: (value: number) => string][] = [
  [t('Time'), ({ time }) => time.total, formatDuration],
  [t('Time in stages'), ({ time }) => time.total - time.startUp - time.driver, formatDuration],
  [t('Task time'), sumOf('duration'), formatDuration],
  [t('Idle core time'), ({ time }) => time.coreTime - time.busyCoreTime, formatDuration],
  [t('Garbage collection'), sumOf('jvmGcTime'), formatDuration],
  [t('Tasks'), sumOf('completed'), formatCount],
  [t('Failed tasks'), sumOf('failed'), formatCount],
  [t('Input'), sumOf('inputBytes'), formatBytes],
  [t('Shuffle write'), sumOf('shuffleWriteBytes'), formatBytes],
  [t('Spill'), sumOf('diskBytesSpilled'), formatBytes],
  [t('Findings'), ({ findings }) => findings.length, formatCount],
];

export function figureRows(left: EventLog, right: EventLog): string[][] {
  return FIGURES.flatMap(([label, of, format]) => {
    const [a, b] = [of(left), of(right)];
    const percent = Math.round((100 * (b - a)) / a);
    const change =
      a > 0 && percent !== 0 ? `${percent > 0 ? '+' : '−'}${formatCount(Math.abs(percent))}%` : '';
    return a + b > 0 ? [[label, format(a), format(b), change]] : [];
  });
}

export interface StagePair {
  readonly work: string;
  readonly left?: Stage;
  readonly right?: Stage;
}

/** Stages that do the same work, in the same order, whatever their ids. */
export function pairedStages(leftLog: EventLog, rightLog: EventLog): StagePair[] {
  const [left, right] = [leftLog, rightLog].map((log) => {
    const workOf = stageWork(log);
    return log.stages.map((stage) => ({ stage, work: workOf(stage) }));
  });
  const changes = diffArrays(left, right, {
    comparator: (a, b) => a.work === b.work,
    maxEditLength: MOST_EDITS,
  }) ?? [
    { removed: true, added: false, count: left.length },
    { removed: false, added: true, count: right.length },
  ];
  let [i, j] = [0, 0];
  return changes.flatMap(({ added, removed, count }) =>
    Array.from({ length: count }, () => {
      const [a, b] = [added ? undefined : left[i++], removed ? undefined : right[j++]];
      return { work: (a ?? b)?.work ?? '', left: a?.stage, right: b?.stage };
    }),
  );
}
