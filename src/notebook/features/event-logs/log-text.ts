// A log's figures as the rows of tables.
import { t } from '#messages';
import { LOCALE } from '../../common/language';
import type { EventLog } from '../../../host/api';
import { formatBytes, formatCount, formatDuration } from '../../common/format';
import { durationOf } from '../../state/run-log';

export type Stage = EventLog['stages'][number];

export function startText({ startTime }: EventLog['application'], timeZone?: string): string {
  const style = { dateStyle: 'medium', timeStyle: 'short' } as const;
  try {
    return new Date(startTime).toLocaleString(LOCALE, { ...style, timeZone });
  } catch {
    // Spark knows zones, such as GMT+8, that a browser does not.
    return `${new Date(startTime).toLocaleString(LOCALE, { ...style, timeZone: 'UTC' })} UTC`;
  }
}

export function stageLabel({ stageId, attempt }: Pick<Stage, 'stageId' | 'attempt'>): string {
  return attempt > 0 ? t('{stageId}, attempt {attempt}', { stageId, attempt }) : String(stageId);
}

export function stageTime(stage: Stage, log: EventLog): number {
  return durationOf([stage], log.application.endTime);
}

export const TOTALS_HEADINGS = [
  t('Failed'),
  t('Task time'),
  t('GC'),
  t('Input'),
  t('Shuffle read'),
  t('Shuffle write'),
  t('Spill'),
];

export function totalsCells(totals: Stage['totals']): string[] {
  const sizes = [
    totals.inputBytes,
    totals.shuffleReadBytes,
    totals.shuffleWriteBytes,
    totals.diskBytesSpilled,
  ];
  return [
    totals.failed > 0 ? formatCount(totals.failed) : '',
    ...[totals.duration, totals.jvmGcTime].map((time) => (time > 0 ? formatDuration(time) : '')),
    ...sizes.map((bytes) => (bytes > 0 ? formatBytes(bytes) : '')),
  ];
}
