// The order of a chart's x axis, when its values are text.
import type { Json } from '../../engine';

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
/** Text whose parts go from the largest unit to the smallest: 2024/3/4, 2024-03, 2024-W09, 9:30 or 12. */
const COUNTING = /^(\d{4}|\d+$|\d\d?:\d\d(:\d\d)?$)/;
const collator = new Intl.Collator('en', { numeric: true });

/** Whether a column of text holds nothing but days, such as 2024-03-04. */
export function holdsDays(values: readonly Json[]): boolean {
  // Date rolls 30 February over into March.
  const isDay = (text: string): boolean => ISO_DAY.test(text) && !!new Date(text).toJSON()?.startsWith(text);
  return values.every((value) => value === null || isDay(String(value)));
}

/** Times and numbers in their own order. Other names, such as weekdays, stay as the query ordered them. */
export function inAxisOrder(names: readonly string[]): readonly string[] {
  return names.every((name) => COUNTING.test(name)) ? names.toSorted(collator.compare) : names;
}
