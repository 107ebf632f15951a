// A batch of the stream for a cluster, where lines come in Kafka's messages and the state is in a database.
// The steps between are those of the tab.
import type { Engine, Json } from '../../engine';
import { ADS } from '../analyses/ads';
import { inTheFuture, writeBatch } from '../analyses/ads/batch';
import type { AdIdTypes } from '../analyses/ads/state';
import { checkRunOf } from '../analyses/registry';
import { invalidOption } from '../parameters/errors';
import type { Output, Program } from '../script/analysis';
import { newScript } from '../script/program';
import { sql, stringLiteral } from '../script/sql-text';
import { settingsOf } from '../script/strategy';
import { MICROS_PER_UNIT, MISSING, PROBLEMS } from './parse-lines';

export interface ClusterProgram extends Pick<Program, 'steps' | 'settings'> {
  readonly blacklistThreshold: number;
  readonly idTypes: AdIdTypes;
  readonly tables: readonly Output[];
  /** From the view `messages` to `ad_batch`. */
  readonly parse: Program['steps'];
  readonly clicks: string;
  /** The views of the state that the steps read, each from the parameter `:rows`, an array of arrays in JSON. */
  readonly state: Readonly<Record<string, string>>;
  /** By table. */
  readonly added: Readonly<Record<string, string>>;
  readonly summary: string;
  readonly skipped: string;
}

const NOW = 'current_timestamp()';
/** What JavaScript's `trim` removes. */
const SPACE = String.raw`[\p{Zs}\t-\r\u2028\u2029\uFEFF]`;
const ROWS = "(SELECT explode(from_json(:rows, 'array<array<string>>')) AS r)";

function parseSteps(idTypes: AdIdTypes): Program['steps'] {
  const fields = ['epoch', 'province', 'city', 'user_id', 'ad_id', 'given'].map(
    (name, i) => `get(fields, ${i}) AS ${name}`,
  );
  const micros = Object.entries(MICROS_PER_UNIT).map(([digits, unit]) => `WHEN ${digits} THEN ${unit}L`);
  const notIntegers = (['user', 'ad'] as const)
    .filter((kind) => idTypes[kind] === 'BIGINT')
    .map((kind) => `NOT (CAST(try_cast(${kind}_id AS BIGINT) AS STRING) <=> ${kind}_id)`);
  const [before, after] = PROBLEMS.fields('#').split('#').map(stringLiteral);
  return [
    {
      description: "The lines. seq keeps each partition's order, so the messages must be keyed by user",
      sql: sql`
        CREATE TEMPORARY VIEW lines AS
        SELECT *, transform(split(line, ' '), f -> if(f IN (${[...MISSING].map(stringLiteral).join(', ')}), NULL, f)) AS fields
        FROM (
          SELECT partition, offset, (place * 1024 + partition) * 67108864 + pos AS seq,
            regexp_replace(text, r'^${SPACE}+|(?<!${SPACE})${SPACE}++$', '') AS line
          FROM messages LATERAL VIEW posexplode(split(make_valid_utf8(CAST(value AS STRING)), '\\n')) AS pos, text
        )
        WHERE line != ''`,
    },
    {
      description: 'Each as an event, or with what is wrong with it',
      sql: sql`
        CACHE TABLE parsed_lines AS
        SELECT *, CASE
          WHEN size(fields) NOT IN (5, 6) THEN concat(${before}, size(fields), ${after})
          WHEN contains(line, '\\uFFFD') THEN ${stringLiteral(PROBLEMS.encoding)}
          WHEN time IS NULL THEN ${stringLiteral(PROBLEMS.time)}
          WHEN ad_id IS NULL THEN ${stringLiteral(PROBLEMS.ad)}
          WHEN event NOT IN ('click', 'impression') THEN ${stringLiteral(PROBLEMS.event)}
          WHEN ${notIntegers.join('\n  OR ') || 'false'} THEN ${stringLiteral(PROBLEMS.id)}
          WHEN ${inTheFuture(NOW)} THEN ${stringLiteral(PROBLEMS.future)}
        END AS problem
        FROM (
          SELECT *, lower(coalesce(given, 'click')) AS event,
            timestamp_micros(try_cast(regexp_extract(epoch, r'^[0-9]+\\z', 0) AS BIGINT)
              * CASE length(epoch) ${micros.join(' ')} END) AS time
          FROM (
            SELECT *,
              ${fields.join(',\n')}
            FROM lines
          )
        )`,
    },
    {
      description: 'The events',
      sql: sql`
        CREATE TEMPORARY VIEW ad_batch AS
        SELECT seq, time, province, city, try_cast(user_id AS ${idTypes.user}) AS user_id,
          try_cast(ad_id AS ${idTypes.ad}) AS ad_id, event
        FROM parsed_lines
        WHERE problem IS NULL`,
    },
  ];
}

export function clusterProgram(
  engine: Engine,
  param: Record<string, Json>,
  strategy?: string,
  given?: AdIdTypes,
): ClusterProgram {
  const script = newScript(engine, checkRunOf(ADS, param, strategy));
  const { context } = script;
  const idTypes = given ?? context.idTypes;
  for (const kind of ['user', 'ad'] as const)
    if (idTypes[kind] !== 'BIGINT' && idTypes[kind] !== 'STRING')
      throw invalidOption(`idTypes.${kind}`, 'BIGINT or STRING', idTypes[kind]);
  const added = writeBatch(script, {
    events: 'ad_batch',
    now: NOW,
    bans: 'earlier_bans',
    clicks: 'earlier_clicks',
  });
  const counts = 'click_count, impression_count';
  return {
    blacklistThreshold: context.parameters.blacklistThreshold,
    idTypes,
    tables: ADS.tables,
    settings: settingsOf(context.strategy, context.partitions),
    parse: parseSteps(idTypes),
    clicks: sql`
      SELECT to_date(time) AS date, user_id, ad_id, count(*) AS click_count
      FROM ad_batch
      WHERE event = 'click' AND user_id IS NOT NULL
      GROUP BY 1, 2, 3`,
    // The database leaves out the clicks before a lift, so here nobody has had one.
    state: {
      earlier_bans: `SELECT CAST(r[0] AS ${idTypes.user}) AS user_id, 1L AS bans, 0L AS lifts\nFROM ${ROWS}`,
      earlier_clicks: sql`
        SELECT CAST(r[0] AS DATE) AS date, CAST(r[1] AS ${idTypes.user}) AS user_id, CAST(r[2] AS ${idTypes.ad}) AS ad_id,
          0L AS lifts, CAST(r[3] AS BIGINT) AS click_count
        FROM ${ROWS}`,
    },
    steps: script.steps,
    added: {
      ad_blacklist: `SELECT user_id FROM ${added.bans}`,
      ad_user_click_count: `SELECT date, user_id, ad_id, click_count FROM ${added.clicks}`,
      ad_stat: `SELECT date, province, city, ad_id, ${counts} FROM ${added.days}`,
      stream_minutes: sql`
        SELECT floor(unix_seconds(minute) / 60) AS epoch_minute, date_format(minute, 'yyyy-MM-dd HH:mm') AS minute,
          province, city, ad_id, ${counts}
        FROM ${added.minutes}`,
    },
    summary: sql`
      SELECT count(*), count(problem), collect_set(string(to_date(time))) FILTER (WHERE problem IS NULL)
      FROM parsed_lines`,
    skipped: sql`
      SELECT partition AS kafka_partition, offset AS kafka_offset, problem AS reason, line
      FROM parsed_lines
      WHERE problem IS NOT NULL`,
  };
}
