// A file's first records, however it is saved.
import type { Corrections } from '../contract/api';
import { reason } from '../../engine';
import type { Container } from '../contract/container';
import { formats } from '../formats';
import { LAYOUTS } from '../layouts/layouts';
import { findColumn } from '../layouts/mapping';
import { hasMarks } from '../layouts/match-layout';
import { delimitedText } from '../text/scanner';
import { inputError, readRange, type SourceFile } from '../contract/source-file';
import { chosenCharset, type Charset } from '../text/charsets';
import { guessEncoding, type EncodingGuess } from '../text/code-pages';
import { detectEncoding, toUtf8 } from '../text/encoding';
import { DELIMITERS, mostRegular, sampleOf, takeSample, WEAK_DELIMITERS, type Sample } from '../text/sample';

const HEAD_BYTES = 1 << 18;

export interface OpenText {
  readonly kind: 'text';
  readonly encoding: Charset;
  /** Absent if the file or the user names the encoding. `ascii` fits any, so the rest of the file decides. */
  readonly guess?: EncodingGuess | 'ascii';
  /** The first word that is not ASCII, by which a person can tell a wrong encoding. */
  readonly example?: string;
  readonly brackets: boolean;
  /** The first bytes, from `start`, where any byte-order mark ends. */
  readonly raw: Uint8Array;
  readonly start: number;
}

export interface Opened {
  readonly saved: OpenText | Container;
  readonly samples: readonly Sample[];
  readonly regular: Sample;
}

/** Nothing for a file without any text. Nested lists become rows only if it `mayBeLog`. */
export async function openFile(
  file: SourceFile,
  corrections: Corrections,
  pieceBytes: number,
  mayBeLog: boolean,
): Promise<Opened | undefined> {
  const { sheet, logFormat, visitor } = corrections;
  const options = {
    pieceBytes,
    sheet,
    logFormat,
    visitor,
    charset: chosenCharset(corrections),
    asTable: !mayBeLog,
  };
  let container = file.size === 0 ? undefined : await formats.open(file, options);
  if (container && !logFormat && isMeantOtherwise(container, corrections))
    container = container.accessLog?.jsonColumns && (await formats.open(file, { ...options, asTable: true }));
  if (!container) return openText(file, corrections);
  for (const layout of mayBeLog && container.kind === 'json' ? LAYOUTS : []) {
    const { explode } = layout;
    if (!explode || !container.columns?.includes(explode)) continue;
    const exploded = await formats.open(file, { ...options, explode });
    if (exploded && hasMarks(layout, exploded.columns ?? [])) return openContainer(exploded);
  }
  return openContainer(container);
}

/** Whether the corrections speak of an access log as the JSON or the delimited text that it also is. */
function isMeantOtherwise({ accessLog, columns = [] }: Container, corrections: Corrections): boolean {
  if (!accessLog) return false;
  const { jsonColumns, syntax } = accessLog;
  if (!jsonColumns)
    return syntax !== 'common' && (corrections.separator ?? corrections.headerLine) !== undefined;
  const mapped = Object.values(corrections.mapping ?? {});
  return mapped.some(
    (name) => name !== null && !columns.includes(name) && findColumn(jsonColumns, name) >= 0,
  );
}

export function openContainer(saved: Container): Opened | undefined {
  const { columns, types } = saved;
  if (saved.sample.length === 0 && !columns?.length) return undefined;
  const filled = saved.sample.flatMap((record) => ('cells' in record ? [record] : []));
  const length = columns?.length ?? Math.max(...filled.map(({ cells }) => cells.length));
  const records = filled.map(({ line, cells }) => ({
    cells: Array.from({ length }, (_, i) => delimitedText(cells[i], types?.[i]).trim()),
    line: line - 1,
    linesRead: line,
  }));
  const regular = { ...sampleOf(records, ''), names: columns };
  return { saved, samples: [regular], regular };
}

async function openText(file: SourceFile, corrections: Corrections): Promise<Opened | undefined> {
  const opening = await readRange(file, 0, HEAD_BYTES);
  const endsFile = opening.length === file.size;
  const chosen = chosenCharset(corrections);
  const wide = chosen?.startsWith('utf-16') ? chosen : undefined;
  const marked = wide ? { encoding: wide, start: 0 } : detectEncoding(file.name, opening);
  const { start } = marked;
  const raw = opening.subarray(start);
  const named = start > 0 || marked.encoding !== 'utf-8' ? marked.encoding : chosen;
  const guess = named ? undefined : await guessEncoding(raw, endsFile);
  const encoding = named ?? guess?.encoding ?? 'utf-8';
  const bytes = toUtf8(raw, encoding);
  const text = new TextDecoder().decode(bytes).trimStart();
  if (text === '' && endsFile) return undefined;
  if (/^<[!?a-z]/i.test(text))
    throw inputError(file.name, reason('UNSUPPORTED_FILE_FORMAT', 'it is HTML or XML, not a table.'));
  if (!endsFile && !/[\r\n]/.test(text)) {
    throw inputError(
      file.name,
      reason('LINE_TOO_LONG', 'its first line is longer than {headBytes} KiB.', {
        headBytes: HEAD_BYTES >> 10,
      }),
    );
  }

  const lines = text
    .split(/[\r\n]+/, 20)
    .map((line) => line.trim())
    .filter((line) => line !== '');
  const brackets =
    2 * lines.filter((line) => line.startsWith('[') && line.endsWith(']')).length > lines.length;
  const delimiters = corrections.separator ? [corrections.separator] : [...DELIMITERS, ...WEAK_DELIMITERS];
  const samples = delimiters.map((delimiter) => takeSample(bytes, { delimiter, brackets }, endsFile));
  const regular = mostRegular(samples.slice(0, DELIMITERS.length));
  const spaced = regular.width === 1 ? samples.find(isSpacedTable) : undefined;
  const saved = {
    encoding,
    guess: named ? undefined : (guess ?? 'ascii'),
    example: firstNonAsciiWord(text),
    brackets,
    raw,
    start,
  } as const;
  return { saved: { kind: 'text', ...saved }, samples, regular: spaced ?? regular };
}

export function firstNonAsciiWord(text: string): string | undefined {
  return /[a-z]{0,12}[^\p{ASCII}]\p{L}{0,12}/iu.exec(text)?.[0];
}

/** Prose and names have spaces too, but not as many in every line, with a number among the words. */
function isSpacedTable({ delimiter, records, width, regular }: Sample): boolean {
  const numbered = records.slice(1).every(({ cells }) => cells.some((cell) => /^-?[\d.]+$/.test(cell)));
  return delimiter === ' ' && width > 1 && records.length > 1 && regular === records.length && numbered;
}
