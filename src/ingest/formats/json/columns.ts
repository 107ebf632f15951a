// From rows that each have their own keys to records with the same columns.
import { reason, type Reason } from '../../../engine';
import type { ContainerRecord, RecordChunk } from '../../contract/container';
import { atLine } from '../../contract/question';
import { inputError, type SourceFile } from '../../contract/source-file';
import { MAX_COLUMNS, SAMPLE_RECORDS, setAside } from '../streams/records';
import type { FlatRow } from './flatten';

export interface FlatRecord {
  readonly line: number;
  readonly text: string;
  /** Its rows, or why it has none. */
  readonly rows: FlatRow[] | Reason;
}

export interface FlatChunk {
  readonly records: readonly FlatRecord[];
  readonly lines: number;
}

/** In order of appearance. A key that is only ever null where others have an object is no column. */
export function columnsOf(file: SourceFile, records: readonly FlatRecord[]): string[] {
  const filled = new Map<string, boolean>();
  let firstProblem: Reason | undefined;
  for (const { line, rows } of records) {
    if ('code' in rows) firstProblem ??= atLine(line, rows);
    else
      for (const row of rows)
        row.forEach((cell, name) => filled.set(name, filled.get(name) || cell !== null));
    if (filled.size > MAX_COLUMNS) throw tooWide(file);
  }
  if (filled.size === 0)
    throw inputError(
      file.name,
      firstProblem
        ? reason('NO_JSON_OBJECT', 'it holds no JSON object with a key. {firstProblem}', { firstProblem })
        : reason('NO_JSON_OBJECT', 'it holds no JSON object with a key.'),
    );
  const names = [...filled.keys()];
  return names.filter((name) => filled.get(name) || !names.some((other) => other.startsWith(`${name}.`)));
}

export function sampleOf(records: readonly FlatRecord[], columns: readonly string[]): ContainerRecord[] {
  return recordsOf(records.slice(0, SAMPLE_RECORDS), columns).records.slice(0, SAMPLE_RECORDS);
}

export async function* chunksOf(
  file: SourceFile,
  chunks: AsyncIterable<FlatChunk>,
  columns: readonly string[],
): AsyncIterable<RecordChunk> {
  for await (const chunk of chunks) {
    const { records, otherColumns } = recordsOf(chunk.records, columns);
    if (columns.length + otherColumns.length > MAX_COLUMNS) throw tooWide(file);
    yield { records, lines: chunk.lines, otherColumns };
  }
}

function recordsOf(
  flat: readonly FlatRecord[],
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
  const records = flat.flatMap(({ line, text, rows }): ContainerRecord[] =>
    'code' in rows ? [setAside(line, rows, text)] : rows.map((row) => ({ line, cells: cellsOf(row) })),
  );
  return { records, otherColumns: [...others] };
}

function tooWide({ name }: SourceFile): Error {
  return inputError(
    name,
    reason('TOO_MANY_COLUMNS', 'its keys make more than {limit} columns, which is the limit.', {
      limit: MAX_COLUMNS,
    }),
  );
}
