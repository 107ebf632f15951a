import { memoize } from '../memoize';
import { civilFromDays, daysFromCivil, isValidTime, microsFromCivil } from './calendar';
import { badPattern, MONTH_NAMES, patternParts, type PatternPart } from './pattern';
import { isTimeZoneId } from './zone-ids';

type Fields = Partial<Record<string, string>>;

const OFFSETS = [
  String.raw`\d\d(?:\d\d)?`,
  String.raw`\d{4}`,
  String.raw`\d\d:\d\d`,
  String.raw`\d{4}(?:\d\d)?`,
  String.raw`\d\d:\d\d(?::\d\d)?`,
];
const GMT_OFFSET = String.raw`GMT(?:[+-]\d\d?(?::\d\d){0,2})?`;

/** The name under which a field is kept, and the text it matches. */
function fieldSyntax(pattern: string, letter: string, count: number): [string, string] {
  const digits = count === 1 ? String.raw`\d+` : String.raw`\d{${count}}`;
  switch (letter) {
    case 'y':
      if (count === 2) return ['yy', digits];
      return ['y', count < 4 ? String.raw`-?\d{${count},}` : String.raw`-?${digits}|[+-]\d{${count + 1},}`];
    case 'M':
    case 'L':
      if (count < 3) return ['M', digits];
      return ['MMM', MONTH_NAMES.map((name) => (count === 3 ? name.slice(0, 3) : name)).join('|')];
    case 'D':
      return ['D', String.raw`\d{${count},3}`];
    case 'S':
      return ['S', String.raw`\d{1,${count}}`];
    case 'a':
      return ['a', 'AM|PM'];
    case 'G':
      return ['G', count === 4 ? 'Anno Domini|Before Christ' : 'AD|BC'];
    case 'V':
    case 'z':
      return ['zone', String.raw`[\w/+:-]+`];
    case 'O':
      return ['zone', GMT_OFFSET];
    case 'X':
    case 'x':
      return ['zone', `${letter === 'X' ? 'Z|' : ''}[+-]${OFFSETS[count - 1]}`];
    case 'Z':
      return ['zone', count === 4 ? GMT_OFFSET : count === 5 ? `Z|[+-]${OFFSETS[4]}` : `[+-]${OFFSETS[1]}`];
    default:
      if ('EFQq'.includes(letter))
        throw badPattern(pattern, `has ${letter}, which Spark writes but cannot read`);
      return [letter, digits];
  }
}

const compile = memoize((pattern) => {
  const names: string[] = [];
  const source = (part: PatternPart): string => {
    if (part.kind === 'text') return part.text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    if (part.kind === 'optional') return `(?:${part.parts.map(source).join('')})?`;
    const [name, syntax] = fieldSyntax(pattern, part.letter, part.count);
    names.push(name);
    return `(${syntax})`;
  };
  return { regex: new RegExp(`^${patternParts(pattern).map(source).join('')}$`, 'i'), names };
});

/** NaN if the hour is out of its field's range. */
function hourOf({ H, k, h, K, a }: Fields): number {
  const within = (text: string, low: number, high: number): number =>
    Number(text) >= low && Number(text) <= high ? Number(text) : NaN;
  const afternoon = a?.toUpperCase() === 'PM';
  if (H === undefined && k === undefined) {
    return (h === undefined ? within(K ?? '0', 0, 11) : within(h, 1, 12) % 12) + (afternoon ? 12 : 0);
  }
  const hour = k === undefined ? Number(H) : within(k, 1, 24) % 24;
  return a === undefined || afternoon === hour >= 12 ? hour : NaN;
}

/** The wall-clock microseconds that a text gives under a pattern, and its zone if it names one. */
export function parseWithPattern(
  text: string,
  pattern: string,
): { local: bigint; zone?: string } | undefined {
  const { regex, names } = compile(pattern);
  const match = regex.exec(text);
  if (!match) return undefined;
  const fields: Fields = {};
  for (const [i, name] of names.entries()) {
    const [earlier, value] = [fields[name], match[i + 1]];
    if (earlier !== undefined && value !== undefined && earlier !== value) return undefined;
    fields[name] = earlier ?? value;
  }
  let year = fields.yy === undefined ? Number(fields.y ?? 1970) : 2000 + Number(fields.yy);
  if (/^b/i.test(fields.G ?? '')) year = 1 - year;
  const monthName = fields.MMM?.toLowerCase();
  let month = monthName
    ? MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(monthName)) + 1
    : Number(fields.M ?? 1);
  let day = Number(fields.d ?? 1);
  if (fields.D !== undefined) {
    const date = civilFromDays(daysFromCivil({ year, month: 1, day: Number(fields.D) }));
    const conflicts = ((fields.M ?? monthName) && date.month !== month) || (fields.d && date.day !== day);
    if (date.year !== year || conflicts) return undefined;
    ({ month, day } = date);
  }
  const micro = Number((fields.S ?? '').slice(0, 6).padEnd(6, '0'));
  const [minute, second] = [Number(fields.m ?? 0), Number(fields.s ?? 0)];
  const time = { year, month, day, hour: hourOf(fields), minute, second, micro };
  if (Math.abs(year) > 290_000 || !isValidTime(time)) return undefined;
  if (fields.zone !== undefined && !isTimeZoneId(fields.zone)) return undefined;
  return { local: microsFromCivil(time), zone: fields.zone };
}
