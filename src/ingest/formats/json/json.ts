import { phrase } from '../../../engine';
import type { Container, OpenOptions, RecordChunk } from '../../contract/container';
import type { SourceFile } from '../../contract/source-file';
import {
  cutAtLines,
  readLines,
  type RecordText,
  type TextChunk,
  type TextHead,
  type TextRange,
} from '../streams/lines';
import { SAMPLE_RECORDS } from '../streams/records';
import { chunksOf, columnsOf, sampleOf, type FlatChunk, type FlatRecord } from './columns';
import { flatRows, isObject, parseObject, type Nesting } from './flatten';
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
  const records = flatRecords(texts, nesting);
  const columns = columnsOf(file, records);
  const ranges = framing === 'lines' ? await cutAtLines(file, head.range, options.pieceBytes) : [head.range];
  return {
    kind: 'json',
    columns,
    sample: sampleOf(records, columns),
    pieces: ranges.map((range): JsonPiece => ({ ...range, kind: 'json', framing, nesting })),
    warnings:
      envelope?.alone === false
        ? [
            phrase('{name}: the rows are those of its list "{key}". Its other keys are left out.', {
              name: file.name,
              key: envelope.key,
            }),
          ]
        : [],
  };
}

export function readJson(
  file: SourceFile,
  piece: JsonPiece,
  columns: readonly string[],
): AsyncIterable<RecordChunk> {
  return chunksOf(file, flatJson(file, piece), columns);
}

export async function* flatJson(file: SourceFile, piece: JsonPiece): AsyncIterable<FlatChunk> {
  for await (const { texts, lines } of textsOf(file, piece, piece.framing))
    yield { records: flatRecords(texts, piece.nesting), lines };
}

function textsOf(file: SourceFile, range: TextRange, framing: Framing): AsyncIterable<TextChunk> {
  return framing === 'lines' ? readLines(file, range) : readValues(file, range);
}

function framingOf(lines: readonly string[]): Framing | undefined {
  if (lines.length === 0) return undefined;
  const opening = lines.join('\n').trim();
  if (/^\[\s*(\{\s*["}]|\]$)/.test(opening)) return 'values';
  const objects = lines.filter((line) => parseObject(line));
  if (objects[0] === lines[0] || (2 * objects.length >= lines.length && !/[{[]\s*$/.test(lines[0])))
    return 'lines';
  // Hive's text files can have JSON in their first field.
  return /^\{\s*"/.test(opening) && !/^\{.*\}[\t|;]/.test(lines[0].replaceAll('\x01', '\t'))
    ? 'values'
    : undefined;
}

function envelopeOf(text: string): { kind: 'unwrap'; key: string; alone: boolean } | undefined {
  const record = parseObject(text);
  if (!record) return undefined;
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

function flatRecords(texts: readonly RecordText[], nesting: Nesting): FlatRecord[] {
  return texts.map(({ line, text, cause }) => ({ line, text, rows: cause ?? flatRows(text, nesting) }));
}
