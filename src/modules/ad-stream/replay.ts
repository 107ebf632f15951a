// A file to replay is kept as a table, which is how it survives a reload.
import {
  cutIntoPieces,
  ShufflebookError,
  reason,
  type Engine,
  type Session,
  type TableInfo,
} from '../../engine';
import { originProperties, readOnDriver } from '../../ingest';
import type { AdIdTypes } from '../analyses/ads/state';
import { defineLines, isInLineFormat } from './parse-lines';
import type { FileSpec } from './spec';

export const REPLAY_TABLE = 'stream_replay';

const ROWS_PER_PIECE = 50_000;
const SKIPPED_SHOWN = 20;

interface Replay extends Pick<FileSpec, 'lines' | 'setAside'> {
  readonly table: TableInfo;
  readonly idTypes: AdIdTypes;
}

/** Reads the file into a draft, and learns the types of its ids as an import would. */
export async function storeReplay(
  engine: Engine,
  session: Session,
  name: string,
  content: Blob,
): Promise<Replay> {
  if (content.size === 0)
    throw new ShufflebookError('input', reason('EMPTY_FILE', '{name} is empty.', { name }));
  // In the stream's own format every line keeps its place, malformed or not, as it would from a socket.
  let setAside: Replay['setAside'];
  if (await isInLineFormat(content))
    defineLines(session, 'file_lines', await cutIntoPieces(name, content), false);
  else setAside = await defineImported(engine, session, name, content);
  const table = await session.writeDraft(REPLAY_TABLE, 'SELECT * FROM file_lines', {
    description: `Store ${name}`,
    partitionBy: ['piece'],
    properties: originProperties('derived'),
  });
  const isText = (id: string): string =>
    `count_if(NOT (CAST(try_cast(${id} AS BIGINT) AS STRING) <=> ${id}))`;
  const { rows } = await session.sql(
    `SELECT count(*), count(time), count(problem), ${isText('user_id')}, ${isText('ad_id')},
       min(seq) FILTER (WHERE problem IS NOT NULL), min_by(problem, seq) FILTER (WHERE problem IS NOT NULL)
     FROM ${REPLAY_TABLE}`,
    { description: `Check ${name}` },
  );
  const [lines, good, bad, textUsers, textAds, firstBad] = rows[0].map(Number);
  if (lines === 0)
    throw new ShufflebookError('input', reason('EMPTY_FILE', '{name} has no events.', { name }));
  if (bad > good) {
    throw new ShufflebookError(
      'input',
      reason(
        'TOO_MANY_BAD_LINES',
        'Most lines of {name} are not "time province city user_id ad_id". Line {firstBad}: {text}',
        { name, firstBad: String(firstBad), text: String(rows[0][6]) },
      ),
    );
  }
  return {
    table,
    lines,
    setAside,
    idTypes: { user: textUsers ? 'STRING' : 'BIGINT', ad: textAds ? 'STRING' : 'BIGINT' },
  };
}

/** Defines `file_lines` as the rows that an import would put into ad_log. Gives the lines that it set aside. */
async function defineImported(
  engine: Engine,
  session: Session,
  name: string,
  content: Blob,
): Promise<Replay['setAside']> {
  const { tables, files } = await readOnDriver(engine, session, [{ name, content, table: 'ad_log' }]);
  session.defineSource('file_rows', tables[0].source);
  await session.sql(
    `CREATE TEMPORARY VIEW file_lines AS
     SELECT time, province, city, CAST(user_id AS STRING) AS user_id, CAST(ad_id AS STRING) AS ad_id, event,
       CAST(NULL AS STRING) AS problem, CAST(NULL AS STRING) AS line, seq,
       (seq - 1) - (seq - 1) % ${ROWS_PER_PIECE} AS piece
     FROM file_rows`,
  );
  const latest = files.flatMap(({ setAside }) => setAside).slice(-SKIPPED_SHOWN);
  return {
    count: files.reduce((sum, { linesSetAside }) => sum + linesSetAside, 0),
    latest: latest.map(({ line, text, cause }) => ({
      line,
      text,
      reason: `${cause[0].toUpperCase()}${cause.slice(1)}.`,
    })),
  };
}
