import { sql } from '../../script/sql-text';
import type { SessionsScript } from './parameters';

/** Hashes are spread evenly over the INTs, so about one in 128 lies below the first of these, and one in 16 below the second. */
const [RARE, SCARCE] = [128, 16].map((share) => -(2 ** 31) + 2 ** 32 / share);

/** The hour in which a session starts, and its sampling hash: each hour's sample is the sessions with the smallest. */
export function samplingColumns(script: SessionsScript): string[] {
  const seed = script.value('seed', script.context.parameters.seed);
  return [
    'to_date(start_time) AS start_date',
    'hour(start_time) AS start_hour',
    `hash(session_id, ${seed}) AS lot`,
  ];
}

/** Defines `sampled_sessions`: a sample in which each hour has its fair share. */
export function drawSample(script: SessionsScript): void {
  const { parameters } = script.context;
  const sampleSize = script.value('sampleSize', parameters.sampleSize);
  const whole = parameters.perDay ? 'PARTITION BY start_date' : '';
  const session = script.sessionColumns.join(', ');
  script.view(
    'quotas',
    "Each hour's share of the sample: rounded down, with the rest going to the largest remainders",
    sql`
        WITH hours AS (
          SELECT
            start_date,
            start_hour,
            count(*) AS session_count,
            count_if(lot < ${RARE}) AS rare,
            count_if(lot < ${SCARCE}) AS scarce
          FROM sessions
          GROUP BY start_date, start_hour
        ),
        totals AS (
          SELECT *, sum(session_count) OVER (${whole}) AS total
          FROM hours
        ),
        shares AS (
          SELECT
            *,
            least(${sampleSize}, total) AS sample_size,
            (least(${sampleSize}, total) * session_count) DIV total AS rounded_down,
            (least(${sampleSize}, total) * session_count) % total AS remainder
          FROM totals
        ),
        claims AS (
          SELECT
            *,
            sample_size - sum(rounded_down) OVER (${whole}) AS left_over,
            row_number() OVER (${whole && `${whole} `}ORDER BY remainder DESC, start_date, start_hour) AS claim
          FROM shares
        )
        -- Only lots below the bound need ranking, since there are enough of them.
        SELECT
          start_date,
          start_hour,
          quota,
          CASE WHEN rare >= quota THEN ${RARE} WHEN scarce >= quota THEN ${SCARCE} ELSE ${2 ** 31} END AS bound
        FROM (SELECT *, rounded_down + if(claim <= left_over, 1, 0) AS quota FROM claims)`,
  );
  script.cache(
    'sampled_sessions',
    'The sample: in each hour, the sessions with the smallest hashes',
    sql`
        -- A cached table keeps its partitions: without the hint, 200 nearly empty ones.
        SELECT /*+ REPARTITION(1) */ ${session}
        FROM (
          SELECT${script.smallSide('q')}
            ${session},
            quota,
            row_number() OVER (PARTITION BY start_date, start_hour ORDER BY lot, session_id) AS draw
          FROM sessions
          JOIN quotas AS q USING (start_date, start_hour)
          WHERE quota > 0 AND lot < bound
        )
        WHERE draw <= quota`,
  );
}
