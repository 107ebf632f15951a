export { formatTimestamp, parseTimestamp } from './text';
export { fixedOffset, instantToLocal, isTimeZone, localToInstant, normalizeTimeZone } from './given-zones';
