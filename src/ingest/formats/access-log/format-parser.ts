// Reads lines by a format string. Each variable takes its value in one step that is never taken back, so the time
// is linear in the line's length, whatever the format.
import { phrase, type Reason } from '../../../engine';
import { quoted } from '../../text/cells';
import { addWords } from './common-format';
import { FieldNames, FORWARDING_FIELDS, type Fields } from './field-names';
import { BadLogFormat, parseLogFormat, type Variable } from './log-format';
import { endOfList, indexOfUnescaped, unescaped, wordsOf } from './words';

const NUMBER = /\d+|-/y;
/** Values whose own shape shows where they end. */
const SHAPES: Readonly<Record<string, RegExp>> = {
  time: /\d\d?\/[a-z]{3}\/\d{4}:[\d:.]{8,18}(?: [+-]\d{4})?|\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?|\d{9,19}(?:\.\d+)?/iy,
  status: /\d{1,3}|-1?/y,
  bytes: /\+?\d+|-/y,
  is_args: /\??/y,
  request_length: NUMBER,
  'time:year': /\d{4}/y,
  'time:month': /\d\d|[a-z]{3,9}/iy,
  'time:day': /\d\d/y,
  'time:hour': /\d\d/y,
  'time:minute': /\d\d/y,
  'time:second': /\d\d/y,
  'time:fraction': /\d+/y,
  'time:zone': /[+-]\d\d:?\d\d|[A-Z]{1,5}/y,
};
/** Where values end that nothing parts from the next, as in `$host$request_uri` and `%U%q`. */
const RUNNING_ON: Readonly<Record<string, RegExp>> = { host: /[^/\s"]*/y, path: /[^?\s"]*/y };
const REQUEST_LINE = /[A-Z-]+ \S+ HTTP\/[\d.]+|\S*/y;
const ADDRESS = /^[\w.:%[\]-]*(?:, ?[\w.:%[\]-]+){0,50}$/;

interface Step extends Variable {
  readonly column: string;
  /** Where the value that starts at `from` ends, or -1. */
  readonly end: (line: string, from: number) => number;
}

export class FormatParser {
  readonly #opening: string;
  readonly #steps: readonly Step[];
  readonly #names: FieldNames;

  /** With `later`, the names of the fields that newer versions add, a line may have more than the format. */
  constructor(
    format: string,
    private readonly later?: readonly string[],
  ) {
    const { opening, variables } = parseLogFormat(format);
    this.#opening = opening;
    this.#names = new FieldNames(variables.map(({ name }) => name));
    this.#steps = variables.map((variable, i) => {
      const column = variable.name.startsWith('time:') ? variable.name : this.#names.columnOf(variable.name);
      const timed = /^other_(?:time_|msec)/.test(column);
      return { ...variable, column, end: endFinder(timed ? 'time' : column, variables.slice(i), !later) };
    });
    const has = (...columns: string[]): boolean => this.#steps.some(({ column }) => columns.includes(column));
    if (!has('time') && !['year', 'month', 'day'].every((part) => has(`time:${part}`)))
      throw new BadLogFormat(phrase('has no time, such as $time_local or %t'));
  }

  /** The line's fields, or why it has none. */
  parse(line: string): Fields | Reason {
    if (!line.startsWith(this.#opening))
      return phrase('it does not start with {opening}', { opening: quoted(this.#opening) });
    const fields: Fields = new Map();
    let at = this.#opening.length;
    for (const { column, spelling, after, end: endOf } of this.#steps) {
      const end = endOf(line, at);
      const value = line.slice(at, end);
      if (end < 0 || !line.startsWith(after, end) || (column === 'remote_addr' && !ADDRESS.test(value))) {
        const found = at < line.length ? quoted(line.slice(at, at + 40)) : phrase('ended');
        return after
          ? phrase('it has {found} where the format has {spelling} and then {after}', {
              found,
              spelling,
              after: quoted(after),
            })
          : phrase('it has {found} where the format has {spelling}', { found, spelling });
      }
      fields.set(column, unescaped(value));
      at = end + after.length;
    }
    if (!this.later && line.slice(at).trim() !== '')
      return phrase('it goes on after the format ends, with {rest}', {
        rest: quoted(line.slice(at, at + 40)),
      });
    if (this.later) this.#addLater(fields, line, at, this.later);
    return fields.has('time:year') ? withWholeTime(fields) : fields;
  }

  #addLater(fields: Fields, line: string, from: number, later: readonly string[]): void {
    const words = wordsOf(line, from);
    for (const [i, { key, text }] of words.slice(0, later.length).entries())
      fields.set(this.#names.columnOf(later[i]), key ? `${key}=${text}` : text);
    addWords(fields, words.slice(later.length), this.#names);
  }
}

function endFinder(
  column: string,
  [variable, ...following]: readonly Variable[],
  exact: boolean,
): Step['end'] {
  const { after, spelling } = variable;
  const isLast = following.length === 0 && after === '';
  if (Object.hasOwn(SHAPES, column)) return byShape(SHAPES[column]);
  if (after === '' && !isLast) {
    if (Object.hasOwn(RUNNING_ON, column)) return byShape(RUNNING_ON[column]);
    throw new BadLogFormat(
      phrase('has nothing between {spelling} and {next} to tell them apart', {
        spelling,
        next: following[0].spelling,
      }),
    );
  }
  if (isLast && exact) return (line) => line.length;
  if (column === 'request' && after.startsWith(' ')) return byShape(REQUEST_LINE);
  if (column === 'user_agent' && after === ' ') {
    // Without quotes, it is all that the fields after it leave.
    const spaces =
      [variable, ...following]
        .map((each) => each.after)
        .join('')
        .split(' ').length - 1;
    return (line, from) => {
      let end = line.length;
      for (let left = spaces; left > 0 && end >= from; left--) end = line.lastIndexOf(' ', end - 1);
      return end >= from ? end : -1;
    };
  }
  const isList =
    column === 'remote_addr' || column.startsWith('upstream_') || FORWARDING_FIELDS.includes(column);
  if (isLast || (isList && after.startsWith(' '))) return endOfList;
  return (line, from) => indexOfUnescaped(line, after, from);
}

function byShape(shape: RegExp): Step['end'] {
  return (line, from) => {
    shape.lastIndex = from;
    return shape.test(line) ? shape.lastIndex : -1;
  };
}

/** Joins the parts of a time that Apache wrote by a strftime pattern. */
function withWholeTime(fields: Fields): Fields {
  const take = (part: string, otherwise = ''): string => {
    const value = fields.get(`time:${part}`);
    fields.delete(`time:${part}`);
    return value ?? otherwise;
  };
  const [year, month, day, fraction, zone] = ['year', 'month', 'day', 'fraction', 'zone'].map((part) =>
    take(part),
  );
  const date = /^\d/.test(month) ? `${year}-${month}-${day} ` : `${day}/${month.slice(0, 3)}/${year}:`;
  const clock = ['hour', 'minute', 'second'].map((part) => take(part, '00')).join(':');
  take('weekday');
  // An abbreviation such as CST names several zones, so the file's time zone applies.
  const offset = /^(?:Z|UTC|GMT)$/.test(zone) ? '+0000' : /^[+-]/.test(zone) ? zone : '';
  return fields.set('time', `${date}${clock}${fraction && `.${fraction}`}${offset}`);
}
