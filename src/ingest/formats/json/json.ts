import type { Container, ContainerRecord, OpenOptions, RecordChunk } from '../../contract/container';
import { reason } from '../../../engine';
import { inputError, type SourceFile } from '../../contract/source-file';
import {
  cutAtLines,
  readLines,
  type RecordText,
  type TextChunk,
  type TextHead,
  type TextRange,
} from '../streams/lines';
import { MAX_COLUMNS, SAMPLE_RECORDS, setAside } from '../streams/records';
import { flatRows, isObject, parseObject, type FlatRow, type Nesting } from './flatten';
import { readValues } from './values';

type Framing = 'lines' | 'values';

export interface JsonPiece extends TextRange {
  readonly kind: 'json';
  readonly framing: Framing;
  readonly nesting: Nesting;
}

/** Comment lines are set aside like any that is not JSON, but are ignored when the format is detected. */
const REMARK = /^\s*(\/\/|#|```)/;

/** What web services call the list in their answer. */
const ENVELOPE_KEYS = ['data', 'rows', 'records', 'items', 'results', 'list', 'value'];

export async function openJson(
  file: SourceFile,
  head: TextHead,
  options: OpenOptions,
): Promise<Container | undefined> {
  const framing = framingOf(head.lines.filter((line) => !REMARK.test(line)));
  if (!framing) return undefined;
  const texts: RecordText[] = [];
  for await (const chunk of textsOf(file, head.range, framing)) {
    for (const text of chunk.texts) texts.push(text);
    if (texts.length >= SAMPLE_RECORDS) break;
  }
  const envelope =
    options.explode === undefined && texts.length === 1 ? envelopeOf(texts[0].text) : undefined;
  const nesting: Nesting =
    options.explode === undefined
      ? (envelope ?? { kind: 'none' })
      : { kind: 'explode', key: options.explode };
  const columns = columnsOf(file, texts, nesting);
  const ranges = framing === 'lines' ? await cutAtLines(file, head.range, options.pieceBytes) : [head.range];
  return {
    kind: 'json',
    columns,
    sample: recordsOf(texts.slice(0, SAMPLE_RECORDS), nesting, columns).records.slice(0, SAMPLE_RECORDS),
    pieces: ranges.map((range): JsonPiece => ({ ...range, kind: 'json', framing, nesting })),
    warnings:
      envelope?.alone === false
        ? [`${file.name}: the rows are those of its list "${envelope.key}". Its other keys are left out.`]
        : [],
  };
}

export async function* readJson(
  file: SourceFile,
  piece: JsonPiece,
  columns: readonly string[],
): AsyncIterable<RecordChunk> {
  for await (const { texts, lines } of textsOf(file, piece, piece.framing)) {
    const { records, otherColumns } = recordsOf(texts, piece.nesting, columns);
    if (columns.length + otherColumns.length > MAX_COLUMNS) throw tooWide(file);
    yield { records, lines, otherColumns };
  }
}

function textsOf(file: SourceFile, range: TextRange, framing: Framing): AsyncIterable<TextChunk> {
  return framing === 'lines' ? readLines(file, range) : readValues(file, range);
}

function framingOf(lines: readonly string[]): Framing | undefined {
  if (lines.length === 0) return undefined;
  const opening = lines.join('\n').trim();
  if (/^\[\s*(\{\s*["}]|\]$)/.test(opening)) return 'values';
  const objects = lines.filter((line) => typeof parseObject(line) !== 'string');
  if (objects[0] === lines[0] || (2 * objects.length >= lines.length && !/[{[]\s*$/.test(lines[0])))
    return 'lines';
  // Hive's text files can have JSON in their first field.
  return /^\{\s*"/.test(opening) && !/^\{.*\}[\t|;]/.test(lines[0].replaceAll('\x01', '\t'))
    ? 'values'
    : undefined;
}

function envelopeOf(text: string): { kind: 'unwrap'; key: string; alone: boolean } | undefined {
  const record = parseObject(text);
  if (typeof record === 'string') return undefined;
  const keys = Object.keys(record);
  const alone = keys.length === 1;
  const key = keys.find((name) => {
    const list = record[name];
    return (
      (alone || ENVELOPE_KEYS.includes(name)) &&
      Array.isArray(list) &&
      list.length > 0 &&
      list.every(isObject)
    );
  });
  return key === undefined ? undefined : { kind: 'unwrap', key, alone };
}

/** In order of appearance. A key that is only ever null where others have an object is no column. */
function columnsOf(file: SourceFile, texts: readonly RecordText[], nesting: Nesting): string[] {
  const filled = new Map<string, boolean>();
  let firstProblem: string | undefined;
  for (const record of texts) {
    const rows = rowsOf(record, nesting);
    if (typeof rows === 'string') firstProblem ??= ` Line ${record.line}: ${rows}.`;
    else
      for (const row of rows)
        row.forEach((cell, name) => filled.set(name, filled.get(name) || cell !== null));
    if (filled.size > MAX_COLUMNS) throw tooWide(file);
  }
  if (filled.size === 0)
    throw inputError(
      file.name,
      reason('NO_JSON_OBJECT', 'it holds no JSON object with a key.{firstProblem}', {
        firstProblem: firstProblem ?? '',
      }),
    );
  const names = [...filled.keys()];
  return names.filter((name) => filled.get(name) || !names.some((other) => other.startsWith(`${name}.`)));
}

function recordsOf(
  texts: readonly RecordText[],
  nesting: Nesting,
  columns: readonly string[],
): { records: ContainerRecord[]; otherColumns: string[] } {
  const places = new Map(columns.map((name, i) => [name, i]));
  const others = new Set<string>();
  const cellsOf = (row: FlatRow): (string | null)[] => {
    const cells = new Array<string | null>(columns.length).fill(null);
    row.forEach((cell, name) => {
      const place = places.get(name);
      if (place !== undefined) cells[place] = cell;
      else if (cell !== null) others.add(name);
    });
    return cells;
  };
  const records = texts.flatMap((record): ContainerRecord[] => {
    const { line, text } = record;
    const rows = rowsOf(record, nesting);
    return typeof rows === 'string'
      ? [setAside(line, rows, text)]
      : rows.map((row) => ({ line, cells: cellsOf(row) }));
  });
  return { records, otherColumns: [...others] };
}

function rowsOf({ text, cause }: RecordText, nesting: Nesting): FlatRow[] | string {
  return cause ?? flatRows(text, nesting);
}

function tooWide({ name }: SourceFile): Error {
  return inputError(
    name,
    reason('TOO_MANY_COLUMNS', 'its keys make more than {limit} columns, which is the limit.', {
      limit: MAX_COLUMNS,
    }),
  );
}
