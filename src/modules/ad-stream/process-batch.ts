import {
  appended,
  partitionOf,
  type BatchOutcome,
  type Engine,
  type QueryOptions,
  type Session,
  type Slice,
  type TableInfo,
} from '../../engine';
import { ADS } from '../analyses/ads';
import { checkRunOf } from '../analyses/registry';
import { newScript } from '../script/program';
import { sql } from '../script/sql-text';
import { settingsOf } from '../script/strategy';
import { inTheFuture, writeBatch } from '../analyses/ads/batch';
import { STATE_PARTS, stateTables, STREAM_STATE } from '../analyses/ads/state';
import { PROBLEMS } from './parse-lines';
import type { AdStreamSpec } from './spec';

const SAMPLES_PER_BATCH = 20;

export function storedState({ catalog }: Engine, name: string): TableInfo {
  const table = catalog.table(name);
  if (!table) throw new Error(`The stream's table ${name} went missing during a batch.`);
  return table;
}

/** The statements that make `ad_batch`. */
function batchStatements({ source, idTypes }: AdStreamSpec, { start, end }: Slice): string[] {
  // The generator gives just the slice, in its final types, so its rows are cached without a pass through DuckDB.
  if (source.kind === 'generator') {
    return [
      'CACHE LAZY TABLE live_events AS SELECT * FROM source_lines',
      `CREATE TEMPORARY VIEW ad_batch AS
       SELECT *, CAST(NULL AS STRING) AS problem, CAST(NULL AS STRING) AS line FROM live_events`,
    ];
  }
  return [
    sql`
      CACHE LAZY TABLE ad_batch AS
      SELECT seq, time, province, city, CAST(user_id AS ${idTypes.user}) AS user_id,
        CAST(ad_id AS ${idTypes.ad}) AS ad_id, event, problem, line
      FROM source_lines
      WHERE seq > ${start.lines} AND seq <= ${end.lines}`,
  ];
}

/** The days that the batch has clicks on, and the lines that it must skip. */
async function summariseBatch(
  session: Session,
  now: string,
  options: QueryOptions,
): Promise<{ days: Set<number>; skipped: BatchOutcome['skipped'] }> {
  const isSkipped = `problem IS NOT NULL OR ${inTheFuture(now)}`;
  const { rows } = await session.sql(
    `SELECT to_date(time), count_if(event = 'click'), count_if(${isSkipped}) FROM ad_batch GROUP BY 1`,
    { ...options, description: 'Read the batch' },
  );
  const days = new Set(rows.filter(([, clicks]) => Number(clicks) > 0).map(([day]) => Number(day)));
  const count = rows.reduce((sum, row) => sum + Number(row[2]), 0);
  if (count === 0) return { days, skipped: { count, latest: [] } };
  const samples = await session.sql(
    sql`
      SELECT
        seq,
        coalesce(line, concat_ws(' ', unix_millis(time), province, city, user_id, ad_id, event)),
        coalesce(problem, '${PROBLEMS.future}')
      FROM ad_batch
      WHERE ${isSkipped}
      ORDER BY seq DESC
      LIMIT ${SAMPLES_PER_BATCH}`,
    { ...options, description: 'The skipped lines' },
  );
  const latest = samples.rows.map(([seq, text, reason]) => ({
    line: Number(seq),
    text: String(text),
    reason: String(reason),
  }));
  return { days, skipped: { count, latest: latest.reverse() } };
}

/** Runs the analysis's SQL on one batch. Of the state it reads the bans, and the clicks of the batch's own days. */
export async function processBatch(
  engine: Engine,
  session: Session,
  slice: Slice,
  spec: AdStreamSpec,
  options: QueryOptions,
): Promise<BatchOutcome> {
  const { blacklistThreshold, strategy, timeZone, idTypes } = spec;
  const script = newScript(engine, checkRunOf(ADS, { blacklistThreshold }, strategy));
  const settings = {
    'spark.sql.session.timeZone': timeZone,
    // A batch is small, and each reduce task leaves a file of state behind.
    'spark.sql.shuffle.partitions': String(engine.cores),
    ...settingsOf(script.context.strategy, script.context.partitions),
  };
  for (const [key, value] of Object.entries(settings)) session.settings.set(key, value);

  const now = `timestamp_millis(${Date.now()})`;
  slice.define(session, 'source_lines');
  for (const statement of batchStatements(spec, slice)) await session.sql(statement, options);
  const { days, skipped } = await summariseBatch(session, now, options);

  const clicks = storedState(engine, STREAM_STATE.clicks);
  const files = clicks.files.filter((file) => days.has(partitionOf(file)));
  session.defineTable({ ...clicks, name: 'earlier_clicks', files });
  const added = writeBatch(script, {
    events: 'ad_batch',
    now,
    bans: STREAM_STATE.bans,
    clicks: 'earlier_clicks',
    // A file holds a key at most once.
    rowsPerKey: Math.max(
      0,
      ...[...days].map((day) => files.filter((file) => partitionOf(file) === day).length),
    ),
  });
  for (const step of script.steps) await session.sql(step.sql, { ...options, description: step.description });

  const tables = stateTables(idTypes);
  const put: TableInfo[] = [];
  for (const part of STATE_PARTS) {
    put.push(
      await appended(session, tables[part], storedState(engine, tables[part].name), added[part], options),
    );
  }
  return { put, skipped };
}
