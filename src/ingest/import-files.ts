import { reason, reasonsOf, ShufflebookError, worded, type Engine, type Session } from '../engine';
import type {
  AnalysisNeeds,
  FilePreview,
  ImportOptions,
  InputFile,
  PreviewOptions,
  ReportOf,
  RunOptions,
} from './contract/api';
import { readAllRows } from './reading/all-rows';
import {
  surveyPiece,
  SURVEY_SCHEMA,
  SURVEY_SOURCE,
  type PieceSurvey,
  type SurveyRequest,
} from './reading/piece-sources';
import { previewInputs } from './reading/preview';
import { readTables, type ReadResult } from './reading/read-tables';
import { loadRemembered, rememberedDocument } from './reading/remembered';
import type { SniffOptions } from './reading/sniff';
import { appendTarget, overlapIfAppended } from './tables/append';
import { exclusively } from './tables/exclusive';
import { supportedAnalyses } from './tables/log-summary';
import { storeTables } from './tables/store';

/** A piece is one task and one table file: small enough to bound memory, large enough to be worth a task. */
const MIN_PIECE_BYTES = 2 << 20;
const MAX_PIECE_BYTES = 16 << 20;

/**
 * Reads files into tables, all or nothing. Files for the same table are taken in the order of their names.
 * The report says which of `analyses` the logs suit.
 */
export function importFiles<Name extends string>(
  engine: Engine,
  files: readonly InputFile[],
  options: ImportOptions = {},
  analyses: readonly AnalysisNeeds<Name>[] = [],
): Promise<ReportOf<Name>> {
  const { signal, group, mode = 'replace', remember } = options;
  return exclusively(engine, signal, async () => {
    checkMode(mode);
    const sniffing = await sniffOptions(engine, signal);
    const read = await readTables(files, {
      ...sniffing,
      onWarning: options.onWarning,
      surveyor: (pieces) => surveyOnExecutors(engine, pieces, options),
      appendedTo: (table) => appendTarget(engine, table, mode)?.schema,
    });
    const documents = remember
      ? rememberedDocument(sniffing.remembered ?? new Map(), read.choices)
      : undefined;
    const { tables, logs, warnings } = await storeTables(engine, read.tables, 'imported', {
      signal,
      group,
      mode,
      documents,
      analyses,
    });
    return {
      tables,
      files: read.files,
      logs: logs.map(({ table, firstTime, lastTime, sessions, doubts, reasons }) => {
        const duplicates = read.tables.find(({ name }) => name === table)?.duplicates ?? 0;
        return {
          table,
          firstTime,
          lastTime,
          ...(sessions !== undefined && { sessions }),
          duplicates,
          ...(doubts && { doubts, reasons }),
        };
      }),
      analyses: supportedAnalyses(analyses, logs, (name) => engine.catalog.table(name) !== undefined),
      ...worded({
        warnings: [...logs.flatMap((log) => reasonsOf(log, 'doubts')), ...read.warnings, ...warnings],
      }),
    };
  });
}

function checkMode(mode: unknown): void {
  const modes: unknown[] =
    typeof mode === 'object' && mode && !Array.isArray(mode) ? Object.values(mode) : [mode];
  if (modes.every((each) => each === 'replace' || each === 'append')) return;
  throw new ShufflebookError(
    'parameter',
    reason('INVALID_ARGUMENT', '`mode` must be replace or append, but got {mode}.', {
      mode: JSON.stringify(mode),
    }),
  );
}

/** How the files would be read, going by their first records or by all. */
export async function previewFiles(
  engine: Engine,
  files: readonly InputFile[],
  { allRows, signal, group }: PreviewOptions = {},
): Promise<FilePreview[]> {
  const sniffing = await sniffOptions(engine, signal);
  if (!allRows) return previewInputs(files, sniffing);
  return previewInputs(files, sniffing, (sniffed) =>
    readAllRows(sniffed, {
      ...sniffing,
      surveyor: (pieces) => surveyOnExecutors(engine, pieces, { signal, group }),
      appendedTo: (table) => appendTarget(engine, table, 'append')?.schema,
      overlapOf: (table) => overlapIfAppended(engine, table, { signal, group }),
    }),
  );
}

/** The tables that an import would make of these files, as row sources. It runs no job and stores nothing. */
export async function readOnDriver(
  engine: Engine,
  session: Session,
  files: readonly InputFile[],
): Promise<ReadResult> {
  return readTables(files, {
    ...(await sniffOptions(engine, undefined, session)),
    pieceBytes: () => MIN_PIECE_BYTES,
    async surveyor(pieces) {
      const surveys: PieceSurvey[] = [];
      // With a guess at the types, a survey would keep its rows here, out of the executors' reach.
      for (const piece of pieces) surveys.push(await surveyPiece({ ...piece, guess: undefined }));
      return surveys;
    },
  });
}

async function sniffOptions(
  engine: Engine,
  signal: AbortSignal | undefined,
  session = engine.session,
): Promise<SniffOptions> {
  const timeZone = session.settings.get('spark.sql.session.timeZone');
  return { timeZone, pieceBytes, signal, remembered: await loadRemembered(engine.catalog) };
}

/** Pieces come in fours, which keeps two or four executors evenly busy. */
function pieceBytes(fileBytes: number): number {
  return Math.max(
    MIN_PIECE_BYTES,
    Math.ceil(fileBytes / (4 * Math.ceil(fileBytes / MAX_PIECE_BYTES / 4))) || 0,
  );
}

async function surveyOnExecutors(
  engine: Engine,
  pieces: readonly SurveyRequest[],
  { signal, group }: RunOptions,
): Promise<PieceSurvey[]> {
  const session = engine.session.newSession();
  // The digests take eight bytes a row, so the default would refuse a log of 134 million.
  session.settings.set('spark.driver.maxResultSize', '0');
  try {
    session.defineSource('pieces', {
      source: SURVEY_SOURCE,
      schema: SURVEY_SCHEMA,
      partitions: pieces,
      estimatedBytes: 1000 * pieces.length,
    });
    // Without an exchange, rows come back in partition order.
    const { rows } = await session.sql('SELECT survey, digests FROM pieces', {
      signal,
      group,
      description: 'Check the files',
    });
    return rows.map(([survey, digests]) => ({ ...JSON.parse(String(survey)), digests }) as PieceSurvey);
  } finally {
    session.close();
  }
}
