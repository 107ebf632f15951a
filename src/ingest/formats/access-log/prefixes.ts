// What syslog, journald and container runtimes put before a server's own line.
const ISO_TIME = String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d{1,9})?(?:Z|[+-]\d\d:?\d\d)?`;
const SYSLOG_TIME = [
  String.raw`\p{L}{3,5}\.? [ \d]?\d(?: \d{4})? \d\d:\d\d:\d\d(?:\.\d{1,9})?`,
  ISO_TIME,
  // journalctl's short-full, short-unix and short-monotonic.
  String.raw`\p{L}{2,3} ${ISO_TIME} \S{1,6}`,
  String.raw`\d{10}\.\d{6}`,
  String.raw`\[ {0,5}\d{1,10}\.\d{6}\]`,
].join('|');
const NAME = String.raw`[^\s"]{1,255}`;

/** The one group in each, if any, is the machine or the container. */
const PREFIXES = [
  // RFC 5424, with or without the length that TCP framing adds.
  String.raw`(?:\d{1,6} )?<\d{1,3}>1 ${NAME} (${NAME}) ${NAME} ${NAME} ${NAME} (?:-|(?:\[(?:[^\]\\]|\\.){0,2000}\]){1,10}) \ufeff?`,
  // RFC 3164 and journald.
  String.raw`(?:<\d{1,3}>)?(?:${SYSLOG_TIME}) (?:(${NAME}) )?[\w./@-]{1,100}(?:\[[\w.-]{1,40}\])?: +`,
  // CRI, and the --timestamps of kubectl and Docker.
  String.raw`${ISO_TIME} (?:std(?:out|err) F )?`,
  // kubectl --prefix.
  String.raw`\[(pod/[^\]\s]{1,400})\] `,
  // docker compose and docker service.
  String.raw`([\w.@-]{1,200}) {1,200}\| `,
  // grep, given several files.
  String.raw`([\w./-]{0,200}[._]log[\w.-]{0,40}):(?:\d{1,12}:(?=\d{1,3}\.))?(?!\d+ )`,
];
const PREFIX = new RegExp(`^(?:${PREFIXES.join('|')})`, 'u');
// eslint-disable-next-line no-control-regex -- Terminal colours start with ESC.
const COLOUR = /\x1b\[[\d;]{0,20}m/g;
const REPEATED = /^message repeated ([1-9]\d{0,3}) times: \[ ?/;
const FULL_TIME = new RegExp(ISO_TIME);
const MAX_PREFIXES = 4;

export interface Message {
  readonly text: string;
  /** All that stood before it. */
  readonly prefix?: string;
  /** The machine or the container that its prefix names. */
  readonly source?: string;
  /** rsyslog writes a run of equal lines as one. */
  readonly repeats?: number;
}

/**
 * The line with all its prefixes removed, then with fewer, and last as it is: what looks like a prefix may be the
 * start of the server's own format.
 */
export function messagesIn(line: string): Message[] {
  const messages: Message[] = [{ text: line.includes('\x1b') ? line.replace(COLOUR, '') : line }];
  while (messages.length <= MAX_PREFIXES) {
    const [{ text, source, prefix = '' }] = messages;
    const [found, ...sources] = PREFIX.exec(text) ?? [];
    if (!found) break;
    messages.unshift({
      text: text.slice(found.length),
      prefix: prefix + found,
      source: sources.find(Boolean) ?? source,
    });
  }
  const [{ text, ...around }] = messages;
  const repeated = messages.length > 1 && REPEATED.exec(text);
  return repeated
    ? [{ text: text.slice(repeated[0].length).replace(/\]$/, ''), ...around, repeats: Number(repeated[1]) }]
    : messages;
}

/** A time with its year, which RFC 3164's is not. */
export function timeIn(prefix = ''): string | undefined {
  return FULL_TIME.exec(prefix)?.[0];
}
