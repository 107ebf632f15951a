import { formatTimestamp } from '../../../engine';
import type { TaskInfo } from '../../../host/api';
import { formatDuration } from '../../common/format';
import { fieldText, type Param } from '../../state/parameters';

export function isActive({ status }: TaskInfo): boolean {
  return status === 'queued' || status === 'running';
}

export function paramText(param: Param): string {
  const set = Object.keys(param).filter((key) => fieldText(param, key));
  return set.map((key) => `${key}: ${fieldText(param, key)}`).join(' · ') || 'No filters';
}

export function timeText(time: number, timeZone: string): string {
  return formatTimestamp(BigInt(Math.floor(time / 1000)) * 1_000_000n, timeZone);
}

export function durationText({ status, startTime, finishTime }: TaskInfo, now: number): string {
  const end = status === 'running' ? now : finishTime;
  return startTime === undefined || end === undefined ? '' : formatDuration(Math.max(0, end - startTime));
}
