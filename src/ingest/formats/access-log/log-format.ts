// nginx's `log_format` and Apache's `LogFormat` strings, as a list of texts and variables.
import { phrase, reasonText, type Reason } from '../../../engine';

export interface Variable {
  /** As nginx would name it. */
  readonly name: string;
  /** As the format spells it. */
  readonly spelling: string;
  /** The text between it and the next variable. */
  after: string;
}

export interface LogFormat {
  readonly opening: string;
  readonly variables: readonly Variable[];
}

/** Its message completes "the log format ...". */
export class BadLogFormat extends Error {
  constructor(readonly reason: Reason) {
    super(reasonText(reason));
  }
}

type Part = string | Omit<Variable, 'after'>;

const NGINX_VARIABLE = /\$(?:\{(\w+)\}|(\w+))/g;
const APACHE_DIRECTIVE = /%[<>]?(?:!?\d{3}(?:,\d{3})*)?[<>]?(?:\{([^{}]*)\})?(\^t[io]|.?)/g;
const QUOTED = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"/gs;
const MAX_CHARACTERS = 10_000;

const APACHE_NAMES: Readonly<Record<string, string>> = {
  a: 'remote_addr',
  A: 'server_addr',
  b: 'body_bytes_sent',
  B: 'body_bytes_sent',
  D: 'request_microseconds',
  f: 'request_filename',
  h: 'remote_host',
  H: 'server_protocol',
  I: 'request_length',
  k: 'connection_requests',
  l: 'remote_ident',
  L: 'log_id',
  m: 'request_method',
  O: 'bytes_sent',
  p: 'server_port',
  P: 'process',
  q: 'query_string',
  r: 'request',
  R: 'handler',
  s: 'status',
  S: 'bytes_transferred',
  T: 'request_time',
  u: 'remote_user',
  U: 'uri',
  v: 'server_name',
  V: 'host',
  X: 'connection_status',
};
/** The directives that name a header, a cookie or a variable in braces. */
const APACHE_PREFIXES: Readonly<Record<string, string>> = {
  i: 'http_',
  o: 'sent_http_',
  C: 'cookie_',
  e: 'env_',
  n: 'note_',
  x: '',
  '^ti': 'trailer_',
  '^to': 'sent_trailer_',
};
const STRFTIME_SHORTHANDS: Readonly<Record<string, string>> = {
  '%F': '%Y-%m-%d',
  '%T': '%H:%M:%S',
  '%R': '%H:%M',
};
const STRFTIME: Readonly<Record<string, string>> = {
  Y: 'year',
  m: 'month',
  b: 'month',
  B: 'month',
  d: 'day',
  H: 'hour',
  M: 'minute',
  S: 'second',
  z: 'zone',
  Z: 'zone',
  a: 'weekday',
  A: 'weekday',
};

/** Takes the string alone, or the whole directive as the server's configuration has it. */
export function parseLogFormat(given: string): LogFormat {
  if (given.length > MAX_CHARACTERS) throw new BadLogFormat(phrase('is longer than 10,000 characters'));
  const text = withoutDirective(given.trim()).replace(/\\(["'\\t])/g, (_, c: string) =>
    c === 't' ? '\t' : c,
  );
  const parts = /\$[{\w]/.test(text)
    ? split(text, NGINX_VARIABLE, ([spelling, braced, name]) => [{ name: braced ?? name, spelling }])
    : split(text, APACHE_DIRECTIVE, apacheParts);
  let opening = '';
  const variables: Variable[] = [];
  for (const part of parts) {
    if (typeof part !== 'string') variables.push({ ...part, after: '' });
    else if (variables.length > 0) variables[variables.length - 1].after += part;
    else opening += part;
  }
  if (variables.length === 0)
    throw new BadLogFormat(phrase("has no variable, such as nginx's $remote_addr or Apache's %h"));
  return { opening, variables };
}

function withoutDirective(text: string): string {
  const strings = [...text.matchAll(QUOTED)].map(([, single, double]) => single ?? double);
  const unquoted = text.replace(QUOTED, '');
  if (/^LogFormat\s/i.test(text) && strings.length > 0) return strings[0];
  return /^log_format\s|^'/.test(text) && !/[$%]/.test(unquoted) ? strings.join('') : text;
}

function split(text: string, pattern: RegExp, partsOf: (match: RegExpExecArray) => Part[]): Part[] {
  const parts: Part[] = [];
  let at = 0;
  for (const match of text.matchAll(pattern)) {
    parts.push(text.slice(at, match.index), ...partsOf(match));
    at = match.index + match[0].length;
  }
  return [...parts, text.slice(at)];
}

function apacheParts([spelling, argument, letter]: readonly (string | undefined)[]): Part[] {
  const variable = (name: string): Part => ({ name, spelling: spelling ?? '' });
  if (letter === '%') return ['%'];
  if (letter === 't') {
    const style = argument?.replace(/^(?:begin|end):?/, '');
    if (!style) return ['[', variable('time_local'), ']'];
    if (/^[mu]?sec$/.test(style)) return [variable('msec')];
    if (/^[mu]sec_frac$/.test(style)) return [variable('time:fraction')];
    const expanded = style.replace(/%[FTR]/g, (short) => STRFTIME_SHORTHANDS[short]);
    return split(expanded, /%(.?)/g, ([whole, code]) => {
      if (code === 's') return [variable('msec')];
      if (!Object.hasOwn(STRFTIME, code))
        throw new BadLogFormat(phrase('has {whole} in a time, which cannot be read', { whole }));
      return [variable(`time:${STRFTIME[code]}`)];
    });
  }
  if (argument && letter && Object.hasOwn(APACHE_PREFIXES, letter))
    return [variable(APACHE_PREFIXES[letter] + argument.toLowerCase().replaceAll('-', '_'))];
  if (argument === 'c' && letter === 'a') return [variable('peer_addr')];
  if (letter && Object.hasOwn(APACHE_NAMES, letter)) return [variable(APACHE_NAMES[letter])];
  throw new BadLogFormat(
    phrase("has {spelling}, which is not one of Apache's directives", { spelling: String(spelling) }),
  );
}
