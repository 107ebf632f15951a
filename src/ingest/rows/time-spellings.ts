// Normalises times that have month names, weekdays or AM and PM to digits only.
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? | ?(?:星期|周)[一二三四五六日天]/i;
const CHINESE_DATE = /^(\d{4}) ?年 ?(\d\d?) ?月 ?(\d\d?) ?[日号] ?/;
const CHINESE_CLOCK = /(\d\d?)[时点時](?:(\d\d?)分?(?:(\d\d?)秒)?)?$/;
const DAY_THEN_MONTH = /^(\d\d?)(?:st|nd|rd|th)?[ /-]([a-z]{3,9})\.?[ /-](\d{4})(?:[:,] ?| at | |$)/i;
const MONTH_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?:, | at | |$)/i;
const HALF_DAY = / (上午|下午)? ?(\d\d?)((?::\d\d?){0,2}(?:\.\d+)?) ?(?:([ap])\.?m\.?)?(?= |$)/i;

/** Nothing if the text has no such spelling. */
export function respell(original: string): string | undefined {
  if (!/\d{4}|\d:\d/.test(original)) return undefined;
  const text = original
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .replace(WEEKDAY, '')
    .replace(/ \([a-z ]+\)$/i, '')
    .replace(CHINESE_DATE, '$1-$2-$3 ')
    .replace(CHINESE_CLOCK, (_, hour, minute = 0, second = 0) => `${hour}:${minute}:${second}`)
    .replace(DAY_THEN_MONTH, (_, day, month, year) => `${year}-${monthNumber(month)}-${day} `)
    .replace(MONTH_THEN_DAY, (_, month, day, year) => `${year}-${monthNumber(month)}-${day} `)
    .replace(/, (?=\d\d?:)/, ' ')
    .replace(HALF_DAY, (whole, chinese?: string, hour = '', rest = '', english?: string) => {
      if ((!chinese && !english) || Number(hour) > 12) return whole;
      const afternoon = chinese === '下午' || english?.toLowerCase() === 'p';
      return ` ${(Number(hour) % 12) + (afternoon ? 12 : 0)}${rest || ':00'}`;
    })
    .trim();
  return text === original ? undefined : text;
}

/** 0 for a word that is no month. */
function monthNumber(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}
