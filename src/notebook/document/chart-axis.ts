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

const CALENDAR = [
  'monday tuesday wednesday thursday friday saturday sunday',
  'january february march april may june july august september october november december',
  '星期一 星期二 星期三 星期四 星期五 星期六 星期日',
  '周一 周二 周三 周四 周五 周六 周日',
  '一月 二月 三月 四月 五月 六月 七月 八月 九月 十月 十一月 十二月',
].map((names) => names.split(' '));

/** Times, numbers, weekdays and months in their own order. Other names have none. */
export function inAxisOrder(names: readonly string[]): readonly string[] | undefined {
  if (names.every((name) => name.trim() && !Number.isNaN(Number(name))))
    return names.toSorted((a, b) => +a - +b);
  if (names.every((name) => COUNTING.test(name))) return names.toSorted(collator.compare);
  for (const all of CALENDAR) {
    const place = (name: string): number =>
      all.findIndex((full) => [full, full.slice(0, 3)].includes(name.toLowerCase()));
    if (names.every((name) => place(name) >= 0)) return names.toSorted((a, b) => place(a) - place(b));
  }
  return undefined;
}

export function isTime(type: string, values: readonly Json[] = []): boolean {
  if (type === 'string') return values.some((value) => value !== null) && holdsDays(values);
  return type === 'date' || type.startsWith('timestamp');
}
