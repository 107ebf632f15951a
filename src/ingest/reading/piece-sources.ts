// An import's two passes, as row sources on the executors. The survey validates a piece and infers its types. The second
// pass gives its rows, from the survey's cache or by reading the piece again.
import {
  allocatePooled,
  BINARY,
  columnFromValues,
  reason,
  STRING,
  type Batch,
  type Reason,
} from '../../engine';
import type { ColumnObservation } from '../rows/cell-reader';
import { Digests } from '../rows/digests';
import type { SeenEvent } from '../rows/event-reader';
import { ASSET, UNDECODABLE } from '../rows/row-reader';
import { inputError } from '../contract/source-file';
import { BatchBuilder, numberRows, type TargetSchema } from './batch-builder';
import { RowKeeper, takeKeptRows, type TypeGuess, type KeptRowsHandle } from './kept-rows';
import { openPiece, timeColumn, type Extent, type Piece } from './pieces';

export const SURVEY_SOURCE = 'file-survey';
export const ROWS_SOURCE = 'file-rows';
export const SURVEY_SCHEMA = [
  { name: 'survey', type: STRING },
  { name: 'digests', type: BINARY },
];
export const PROBLEMS_KEPT = 10_000;

/** For a piece that is mostly wrong, so that a large file of the wrong kind does not fill the driver. */
const FEW_PROBLEMS = 1000;
const PROBLEM_CHARACTERS = 1000;

export interface Problem {
  /** Counted from 1, in the piece or the file that the problem belongs to. */
  readonly line: number;
  readonly lastLine: number;
  readonly cause: Reason;
  readonly text: string;
}

export interface SurveyRequest extends Piece {
  readonly guess?: TypeGuess;
}

export interface PieceSurvey extends Extent {
  readonly rows: number;
  readonly badLines: number;
  readonly assets: number;
  readonly withoutSession: number;
  readonly problems: readonly Problem[];
  readonly undecodable: { readonly lines: number; readonly first: number };
  readonly columns: readonly ColumnObservation[];
  readonly events: readonly SeenEvent[];
  /** Of a log's rows. */
  readonly digests: Uint8Array;
  readonly kept?: KeptRowsHandle;
}

export interface RowsRequest extends Piece, TargetSchema {
  readonly firstSeq: number;
  /** As many as the survey found. */
  readonly rows: number;
  /** Whether the survey found no undecodable line. */
  readonly allUtf8: boolean;
  readonly kept?: KeptRowsHandle;
}

export const ingestSources = {
  [SURVEY_SOURCE]: async function* (piece: SurveyRequest, executorId: number): AsyncIterable<Batch> {
    const { digests, ...survey } = await surveyPiece(piece, executorId);
    const uncopied = { type: BINARY, length: 1, offsets: Int32Array.of(0, digests.length), values: digests };
    yield { length: 1, columns: [columnFromValues(STRING, [JSON.stringify(survey)]), uncopied] };
  },
  [ROWS_SOURCE]: numberedRows,
};

export async function surveyPiece(piece: SurveyRequest, executorId = 0): Promise<PieceSurvey> {
  const opened = await openPiece(piece);
  const { reader, fastPath, refill, extent, close } = opened;
  let keeper = piece.guess && RowKeeper.start(piece, opened, piece.guess);
  const { scanner } = reader;
  const isLog = timeColumn(piece.format) >= 0;
  const digests = new Digests(piece.format.constants);
  const problems: Problem[] = [];
  const undecodable = { lines: 0, first: 0 };
  const counts = { rows: 0, badLines: 0, assets: 0, withoutSession: 0 };
  do {
    for (;;) {
      counts.rows += keeper?.addByFastPath(digests) ?? fastPath?.read(digests) ?? 0;
      if (!scanner.next()) break;
      const cause = reader.take();
      if (cause === undefined) {
        counts.rows++;
        reader.observe();
        if (keeper && !keeper.add()) keeper = undefined;
        if (reader.lacksSession) counts.withoutSession++;
        if (isLog) digests.add(scanner, scanner.count);
      } else if (cause === ASSET) counts.assets++;
      else {
        const line = scanner.line + 1;
        counts.badLines += scanner.linesRead - scanner.line;
        if (cause === UNDECODABLE && undecodable.lines++ === 0) undecodable.first = line;
        if (problems.length === PROBLEMS_KEPT) continue;
        problems.push({
          line,
          lastLine: scanner.linesRead,
          cause,
          text: scanner.text().slice(0, PROBLEM_CHARACTERS),
        });
      }
    }
  } while (await refill());
  const read = await extent();
  await close();
  return {
    ...read,
    ...counts,
    problems: counts.badLines > counts.rows ? problems.slice(0, FEW_PROBLEMS) : problems,
    undecodable,
    columns: reader.cells.map((cell) => cell.seen),
    events: reader.events?.seen ?? [],
    digests: digests.finish(),
    kept: keeper?.keep(executorId),
  };
}

async function* numberedRows(request: RowsRequest): AsyncIterable<Batch> {
  const { kept, numbered } = request;
  let seq = request.firstSeq;
  for await (const batch of (kept && takeKeptRows(kept, request, request)) ?? readRows(request)) {
    if (numbered) numberRows(batch, seq);
    seq += batch.length;
    yield batch;
  }
}

async function* readRows(request: RowsRequest): AsyncIterable<Batch> {
  const opened = await openPiece(request, request.allUtf8);
  const { reader, refill, close } = opened;
  reader.cells.forEach((cell, i) => (cell.decimalComma = request.decimalCommas[i]));
  try {
    for (let left = request.rows; left > 0;) {
      const batch = new BatchBuilder(request, opened, request, left);
      for (batch.addByFastPath(); !batch.full; batch.addByFastPath()) {
        if (reader.scanner.next()) {
          if (reader.take() === undefined) batch.add();
        } else if (!(await refill())) {
          throw inputError(
            request.file.name,
            reason('FILE_CHANGED', 'it changed while it was being read. Try again.'),
          );
        }
      }
      left -= batch.length;
      yield batch.finish(allocatePooled);
    }
  } finally {
    await close();
  }
}
