export { formatDate, formatTimestamp, parseDate, parseTimestamp } from './text';
export { fixedOffset, instantToLocal, isTimeZone, localToInstant, normalizeTimeZone } from './given-zones';
