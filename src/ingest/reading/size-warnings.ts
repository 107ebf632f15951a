// Whether an action log is too large for a tab, told before any time is spent on it.
import { phrase, type Reason } from '../../engine';
import type { JsonPiece } from '../formats/json/json';
import { extraColumns } from '../contract/input-tables';
import { readRange } from '../contract/source-file';
import { estimateLines } from '../text/encoding';
import { count } from '../text/cells';
import type { SniffedFile } from './sniff';

/** The largest log that the benchmark imports and analyses. */
export const MAX_ACTIONS = 100_000_000;

/** The log, its copy by session and the shuffle between them, with 32-character session ids that pack badly. */
const STORED_BYTES_PER_ACTION = 250;
const COPIES = 3;
/** The usual error of the row estimate. A log right at the limit should get no warning. */
const MARGIN = 0.05;
const HEAD_BYTES = 1 << 18;
const WAY_OUT = phrase(
  'import a part of it here, and run the analysis on all of it with Run on Spark or `shufflebook export-spark` (docs/reference/scale-out.md).',
);

export function isActionFile({ reading }: SniffedFile): boolean {
  return reading.table === 'user_visit_action';
}

export async function sizeWarnings(files: readonly SniffedFile[]): Promise<Reason[]> {
  let [rows, needed] = [0, 0];
  for (const file of files.filter(isActionFile)) {
    const added = await estimateRows(file);
    rows += added;
    needed += added * (STORED_BYTES_PER_ACTION + COPIES * extraBytes(file));
  }
  if (rows === 0) return [];
  const size = count(rounded(rows));
  if (rows > MAX_ACTIONS * (1 + MARGIN)) {
    return [
      phrase(
        'The action log has about {size} rows, and Shufflebook is made for up to {limit}. The import will take many minutes, and the browser may run out of memory. You can {wayOut}',
        { size, limit: count(MAX_ACTIONS), wayOut: WAY_OUT },
      ),
    ];
  }
  const free = await freeBytes();
  if (needed <= free) return [];
  return [
    phrase(
      'The action log has about {size} rows, which may take {needed} to store, and the browser allows this site {free} more. Drop a table or free some disk space first. Or you can {wayOut}',
      { size, needed: megabytes(needed), free: megabytes(free), wayOut: WAY_OUT },
    ),
  ];
}

/** What a row's roles and own columns take, going by their text in the first rows. */
function extraBytes({ format, reading: { grid } }: SniffedFile): number {
  const lengths = extraColumns('user_visit_action', format.columns).flatMap(({ field = 0 }) =>
    grid.rows.map(({ cells }) => cells[field]?.length ?? 0),
  );
  return lengths.reduce((sum, length) => sum + length, 0) / Math.max(1, grid.rows.length);
}

/** 0 for the formats whose first bytes say nothing about it. */
async function estimateRows({ file, saved }: SniffedFile): Promise<number> {
  if (saved.kind === 'text') return estimateLines(saved.raw, saved.encoding, file.size);
  if (saved.kind !== 'access-log' && saved.kind !== 'json') return saved.rows ?? 0;
  const inLines =
    saved.kind === 'access-log' || (saved.pieces[0] as JsonPiece | undefined)?.framing === 'lines';
  return inLines ? estimateLines(await readRange(file, 0, HEAD_BYTES), 'utf-8', file.size) : 0;
}

/** Only a browser has a quota, and not every one tells it. */
async function freeBytes(): Promise<number> {
  const estimate = await globalThis.navigator?.storage?.estimate?.().catch(() => undefined);
  return estimate?.quota === undefined ? Infinity : Math.max(0, estimate.quota - (estimate.usage ?? 0));
}

function rounded(value: number): number {
  return Math.round(Number(value.toPrecision(2)));
}

function megabytes(bytes: number): string {
  return `${count(rounded(bytes / 1e6))} MB`;
}
