// Outside SQL a zone is as a user gave it, to an import or a schedule, and may have been stored in that spelling.
import { timeZoneId } from './zone-ids';
import * as zones from './zones';

export function isTimeZone(text: string): boolean {
  return timeZoneId(text) !== undefined;
}

/** Text that names no zone stays as it is, for the error that its use will give. */
export function normalizeTimeZone(text: string): string {
  return timeZoneId(text) ?? text;
}

export function instantToLocal(instant: bigint, zone: string): bigint {
  return zones.instantToLocal(instant, normalizeTimeZone(zone));
}

export function localToInstant(local: bigint, zone: string): bigint {
  return zones.localToInstant(local, normalizeTimeZone(zone));
}

export function fixedOffset(zone: string): number | undefined {
  return zones.fixedOffset(normalizeTimeZone(zone));
}
