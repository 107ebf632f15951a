// Apache's and nginx's common and combined log formats.
import type { Container, OpenOptions, RecordChunk } from '../contract/container';
import type { SourceFile } from '../contract/source-file';
import { cutAtLines, readLines, type TextHead, type TextRange } from './streams/lines';
import { sampleOf, setAside } from './streams/records';

export interface AccessLogPiece extends TextRange {
  readonly kind: 'access-log';
}

const ACCESS_LOG_COLUMNS = [
  'remote_addr',
  'remote_user',
  'time',
  'method',
  'path',
  'query',
  'protocol',
  'status',
  'bytes',
  'referer',
  'user_agent',
] as const;

const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const TIME = String.raw`\[(\d\d?)/([A-Za-z]{3})/(\d{4}):(\d\d:\d\d:\d\d(?:\.\d+)?)(?: ([+-]\d\d:?\d\d))?\]`;
// A virtual host may come before the address, and proxies after it.
const COMMON = new RegExp(
  String.raw`^(?:[\w.-]+:\d+ (?=[\da-f]*[.:]))?([^\s,]+)(?:, [^\s,]+){0,20} \S+ ([^[]{1,200}) ${TIME} ${QUOTED} (\d{3}|-) (\d+|-)(?= |$)`,
);
// Servers are often set to add fields of their own, which are passed over.
const COMBINED = new RegExp(`^ ${QUOTED} ${QUOTED}`);
const METHOD = /^[A-Z-]+$/;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

export async function openAccessLog(
  file: SourceFile,
  { range, lines }: TextHead,
  { pieceBytes }: OpenOptions,
): Promise<Container | undefined> {
  if (2 * lines.filter((line) => COMMON.test(line)).length < lines.length) return undefined;
  const kind = 'access-log';
  return {
    kind,
    columns: ACCESS_LOG_COLUMNS,
    sample: await sampleOf(readAccessLog(file, range)),
    pieces: (await cutAtLines(file, range, pieceBytes)).map((piece): AccessLogPiece => ({ ...piece, kind })),
  };
}

export async function* readAccessLog(file: SourceFile, range: TextRange): AsyncIterable<RecordChunk> {
  for await (const { texts, lines } of readLines(file, range)) {
    const records = texts.map(({ line, text, cause }) => {
      const cells = cause ?? parseAccessLine(text);
      return typeof cells === 'string' ? setAside(line, cells, text) : { line, cells };
    });
    yield { records, lines };
  }
}

/** The line's cells, in the order of `ACCESS_LOG_COLUMNS`, or why it has none. */
function parseAccessLine(line: string): (string | null)[] | string {
  const common = COMMON.exec(line);
  if (!common) return 'it is not in the common or the combined log format';
  const [whole, address, user, day, monthName, year, clock, zone = '', request, status, bytes] = common;
  const month = MONTHS.indexOf(monthName.toLowerCase()) + 1;
  if (month === 0) return `"${monthName}" is not a month`;
  const rest = line.slice(whole.length);
  const combined = COMBINED.exec(rest);
  if (!combined && rest.startsWith(' "')) return 'its referer or user agent is cut short';
  const [method, ...words] = unescaped(request).split(' ');
  const protocol = words.at(-1)?.startsWith('HTTP/') ? (words.pop() ?? '') : '';
  if (!METHOD.test(method) || words.length === 0) return 'its request names no method and path';
  const [target] = words
    .join(' ')
    .replace(/^https?:\/\/[^/?]+/, '')
    .split('#');
  const [path, ...query] = target.split('?');
  const time = `${year}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')} ${clock}${zone}`;
  const [, referer = '', agent = ''] = combined ?? [];
  return [
    address,
    user,
    time,
    method,
    path || '/',
    query.join('?'),
    protocol,
    status,
    bytes,
    unescaped(referer),
    unescaped(agent),
  ].map((cell) => (cell === '-' || cell === '' ? null : cell));
}

function unescaped(text: string): string {
  return text.replace(/\\(["\\])/g, '$1');
}
