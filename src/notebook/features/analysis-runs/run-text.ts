import { t, translate } from '#messages';
import { formatTimestamp } from '../../../engine';
import type { ModuleName, TaskInfo } from '../../../host/api';
import { formatDuration } from '../../common/format';
import { fieldText, type Param } from '../../state/parameters';

/** The name that a run is stored under when it is given none. */
export const DEFAULT_NAMES: Readonly<Record<ModuleName, string>> = {
  overview: 'Overview',
  trends: 'Trends',
  funnel: 'Funnel',
  retention: 'Retention',
  paths: 'Paths',
  sessions: 'Session analysis',
  'page-flow': 'Page conversion',
  'hot-products': 'Hot products by area',
  ads: 'Ad clicks',
};

/** A name that the user gave stays as it is. */
export function nameText({ module, name }: Pick<TaskInfo, 'module' | 'name'>): string {
  return name === DEFAULT_NAMES[module] ? translate(name) : name;
}

export function isActive({ status }: TaskInfo): boolean {
  return status === 'queued' || status === 'running';
}

export function paramText(param: Param): string {
  const set = Object.keys(param).filter((key) => fieldText(param, key));
  return set.map((key) => `${key}: ${fieldText(param, key)}`).join(' · ') || t('No filters');
}

export function timeText(time: number, timeZone: string): string {
  return formatTimestamp(BigInt(Math.floor(time / 1000)) * 1_000_000n, timeZone);
}

export function durationText({ status, startTime, finishTime }: TaskInfo, now: number): string {
  const end = status === 'running' ? now : finishTime;
  return startTime === undefined || end === undefined ? '' : formatDuration(Math.max(0, end - startTime));
}
