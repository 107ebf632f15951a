import { phrase, type Reason } from '../../engine';
import { cellText } from './cells';
import { MAX_COLUMNS, RecordScanner, type Dialect } from './records';

/** These split a line wherever they occur. In order of preference. */
export const DELIMITERS = ['\x01', '\t', ',', ';', '|'];

/** These occur in ordinary text too, and count only where they give a layout. */
export const WEAK_DELIMITERS = [' ', '_'];

const SAMPLE_RECORDS = 200;

export interface SampleRecord {
  readonly cells: readonly string[];
  /** The lines before it, and those up to its end. */
  readonly line: number;
  readonly linesRead: number;
}

/** A file's first records, as one delimiter splits them. */
export interface Sample {
  /** Empty for a file that is not delimited text. */
  readonly delimiter: string;
  /** The columns, where the file names them apart from its records. */
  readonly names?: readonly string[];
  readonly records: readonly SampleRecord[];
  /** The most common number of fields, and how many records have it. */
  readonly width: number;
  readonly regular: number;
}

export function takeSample(head: Uint8Array, dialect: Dialect, endsFile: boolean): Sample {
  const scanner = new RecordScanner(head.slice(), dialect, endsFile);
  const { bytes, starts, ends } = scanner;
  const records: SampleRecord[] = [];
  while (records.length < SAMPLE_RECORDS && scanner.next()) {
    const { count, line, linesRead } = scanner;
    const length = Math.min(count, MAX_COLUMNS + 1);
    records.push({
      cells: Array.from({ length }, (_, i) => cellText(bytes, starts[i] ?? 0, ends[i] ?? 0).trim()),
      line,
      linesRead,
    });
  }
  return sampleOf(records, dialect.delimiter);
}

export function sampleOf(records: readonly SampleRecord[], delimiter: string): Sample {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width, regular] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { delimiter, records, width, regular };
}

/** The sample that most looks like a table: several fields, and as many in every line. */
export function mostRegular(samples: readonly Sample[]): Sample {
  const share = ({ width, regular, records }: Sample): number => (width > 1 ? regular / records.length : 0);
  const best = samples.reduce((a, b) => (share(b) > share(a) ? b : a));
  return share(best) > 0 ? best : (samples.find(({ delimiter }) => delimiter === ',') ?? best);
}

export function delimiterName(delimiter: string): Reason | string {
  return { '\x01': '^A', '\t': phrase('tabs'), ' ': phrase('spaces') }[delimiter] ?? `"${delimiter}"`;
}
