// Access logs of any server, as one container with the same columns.
import type { Reason } from '../../../engine';
import type { Container, ContainerRecord, OpenOptions, RecordChunk } from '../../contract/container';
import { noteOn } from '../../contract/question';
import type { SourceFile } from '../../contract/source-file';
import { readValues } from '../json/values';
import {
  cutAtLines,
  readLines,
  type RecordText,
  type TextChunk,
  type TextHead,
  type TextRange,
} from '../streams/lines';
import { MAX_COLUMNS, SAMPLE_RECORDS, sampleOf, setAside } from '../streams/records';
import { detectSyntax, mayBeAccessLog, syntaxOfFormat } from './detect';
import { COMMON_COLUMNS, FieldNames, isMissing, type Fields } from './field-names';
import { lineReader, type Syntax } from './line-reader';
import { NO_REQUEST, normalise } from './request';
import { guessNames, rename, type Renames } from './unnamed-fields';
import { chooseVisitor, resolveVisitor, type Trust } from './visitor';
import { directivesIn } from './w3c';

export interface AccessLogPiece extends TextRange {
  readonly kind: 'access-log';
  /** `values` for JSON that is not JSON Lines. */
  readonly framing: 'lines' | 'values';
  readonly syntax: Syntax;
  readonly renames: Renames;
  readonly trust: Trust;
  /** Keeps a line whose request is empty or garbled. */
  readonly everyLine: boolean;
}

/** Besides its start, a log is sampled at this many places: a proxy or a field may have been added later. */
const PROBES = 4;
const PROBE_BYTES = 16 << 10;

/** Throws a `BadLogFormat` if the user's format does not serve. */
export async function openAccessLog(
  file: SourceFile,
  { range, opening }: TextHead,
  { pieceBytes, logFormat, visitor: chosen, asTable = false }: OpenOptions,
  framing: AccessLogPiece['framing'] = 'lines',
): Promise<Container | undefined> {
  if (!logFormat && !mayBeAccessLog(opening)) return undefined;
  const head = await firstTexts(textsOf(file, { ...range, framing }));
  const detected = logFormat ? syntaxOfFormat(logFormat, head) : detectSyntax(head);
  if (!detected) return undefined;
  const { name, syntax } = detected;
  const later = framing === 'lines' && syntax.kind !== 'w3c' ? await probes(file, range, head) : [];
  const sample = fieldsOf(syntax, [...head, ...later]);
  const renames = guessNames(sample);
  for (const fields of sample) rename(fields, renames);
  const { trust, visitor, note } = chooseVisitor(sample, chosen);

  const ranges = framing === 'lines' ? await cutAtLines(file, range, pieceBytes) : [range];
  const { syntaxes, declared } = await syntaxesOf(file, ranges, syntax);
  const pieces = ranges.map((each, i): AccessLogPiece => ({
    ...each,
    kind: 'access-log',
    framing,
    syntax: syntaxes[i],
    renames,
    trust,
    everyLine: asTable,
  }));
  const requests = sample.filter((fields) => finish(fields, pieces[0]) === undefined);
  const found = requests.flatMap((fields) => [...fields.keys()]);
  const columns = [...new Set([...COMMON_COLUMNS, ...found, ...declared])].slice(0, MAX_COLUMNS);
  return {
    kind: 'access-log',
    columns,
    sample: await sampleOf(readAccessLog(file, { ...pieces[0], ...range }, columns)),
    pieces,
    accessLog: { format: name, syntax: syntax.kind, visitor },
    warnings: note ? [noteOn(file.name, note)] : [],
  };
}

export async function* readAccessLog(
  file: SourceFile,
  piece: AccessLogPiece,
  columns: readonly string[],
): AsyncIterable<RecordChunk> {
  const read = lineReader(piece.syntax);
  const places = new Map(columns.map((name, i) => [name, i]));
  const others = new Set<string>();
  const cellsOf = (fields: Fields): (string | null)[] | Reason => {
    rename(fields, piece.renames);
    const cause = finish(fields, piece);
    if (cause) return cause;
    const cells = new Array<string | null>(columns.length).fill(null);
    fields.forEach((value, name) => {
      if (isMissing(value)) return;
      const place = places.get(name);
      if (place !== undefined) cells[place] = value;
      else if (others.size <= MAX_COLUMNS) others.add(name);
    });
    return cells;
  };
  for await (const { texts, lines } of textsOf(file, piece)) {
    const records: ContainerRecord[] = [];
    for (const { line, text, cause } of texts) {
      const entry = cause ?? read(text);
      if (entry === undefined) continue;
      const [cells, repeats] = 'code' in entry ? [entry, 1] : [cellsOf(entry.fields), entry.repeats];
      if ('code' in cells) records.push(setAside(line, cells, text));
      else for (let i = 0; i < repeats; i++) records.push({ line, cells });
    }
    yield { records, lines, otherColumns: [...others] };
  }
}

/** Brings the fields into their final form, and gives the cause if they make no row. */
function finish(fields: Fields, { trust, everyLine }: AccessLogPiece): Reason | undefined {
  const cause = normalise(fields);
  resolveVisitor(fields, trust);
  return cause === NO_REQUEST && everyLine ? undefined : cause;
}

function textsOf(
  file: SourceFile,
  range: TextRange & Pick<AccessLogPiece, 'framing'>,
): AsyncIterable<TextChunk> {
  return range.framing === 'lines' ? readLines(file, range) : readValues(file, range);
}

async function firstTexts(chunks: AsyncIterable<TextChunk>): Promise<RecordText[]> {
  const first: RecordText[] = [];
  for await (const { texts } of chunks) {
    first.push(...texts.slice(0, SAMPLE_RECORDS - first.length));
    if (first.length === SAMPLE_RECORDS) break;
  }
  return first;
}

async function probes(
  file: SourceFile,
  range: TextRange,
  head: readonly RecordText[],
): Promise<RecordText[]> {
  if (head.length < SAMPLE_RECORDS || range.encoding.startsWith('utf-16')) return [];
  const texts: RecordText[] = [];
  for (let i = 1; i <= PROBES; i++) {
    const end = Math.floor((range.end * i) / PROBES);
    const window = { ...range, start: Math.max(range.start, end - PROBE_BYTES), end };
    // The window cuts its first and its last line.
    texts.push(...(await firstTexts(readLines(file, window))).slice(1, -1));
  }
  return texts;
}

function fieldsOf(syntax: Syntax, texts: readonly RecordText[]): Fields[] {
  const read = lineReader(syntax);
  return texts.flatMap(({ text }) => {
    const entry = read(text);
    return entry && 'fields' in entry ? [entry.fields] : [];
  });
}

/** The syntax at the start of each range, and the columns that a W3C log declares anywhere. */
async function syntaxesOf(
  file: SourceFile,
  ranges: readonly TextRange[],
  first: Syntax,
): Promise<{ syntaxes: Syntax[]; declared: string[] }> {
  if (first.kind !== 'w3c') return { syntaxes: ranges.map(() => first), declared: [] };
  const syntaxes: Syntax[] = [];
  const declared = new Set<string>();
  let current = first;
  for (const range of ranges) {
    syntaxes.push(current);
    for (const names of await directivesIn(file, range)) {
      current = { ...first, names };
      const known = new FieldNames(names);
      for (const name of names) declared.add(known.columnOf(name));
    }
  }
  declared.delete('date');
  return { syntaxes, declared: [...declared] };
}
