// Finding hot keys by sampling, and what is done with them. It is all SQL, so it samples whatever data it meets.
import { counted, listOf, phrase } from '../../engine';
import { sql } from '../script/sql-text';
import type { Script } from '../script/script';

/** One row in this many is sampled. */
const SAMPLE_STEP = 10;

export const SALTS = 16;

/** From the row and never from rand(): a task that is retried must give the same rows. */
export function saltOf(seq = 'seq'): string {
  return `pmod(hash(${seq}), ${SALTS})`;
}

/** A view with the columns `key` and `hot_rank`. `rows` must have `seq`. */
export function hotKeys(script: Script, rows: string, key: string): string {
  const { partitions } = script.context;
  return script.cache(
    `hot_${key}s`,
    `Hot values of ${key}: in a sample, those with over half a partition's share and four times the median`,
    sql`
      WITH sampled AS (
        SELECT ${key} AS key, count(*) AS n
        FROM ${rows}
        WHERE pmod(hash(seq, 'sample'), ${SAMPLE_STEP}) = 0 AND ${key} IS NOT NULL
        GROUP BY ${key}
      )
      SELECT key, row_number() OVER (ORDER BY n DESC, key) AS hot_rank
      FROM sampled
      WHERE n >= 10 AND n > (SELECT greatest(sum(n) / ${2 * partitions}, 4 * median(n)) FROM sampled)
      ORDER BY hot_rank
      LIMIT ${Math.floor(partitions / 2)}`,
  );
}

/** The rows whose key is hot (SEMI) or is not (ANTI). */
export function byHeat(rows: string, key: string, hot: string, keep: 'SEMI' | 'ANTI'): string {
  return sql`
    SELECT /*+ BROADCAST(h) */ t.*
    FROM ${rows} AS t
    LEFT ${keep} JOIN ${hot} AS h ON t.${key} = h.key`;
}

/** Under filter-hot-keys, a view without the hot keys' rows. Otherwise the view as it is. */
export function unlessHot(script: Script, rows: string, key: string): string {
  if (script.context.strategy.reads !== 'log without hot keys') return rows;
  const hot = hotKeys(script, rows, key);
  script.findings.push({
    description: 'What was dropped',
    sql: sql`
      SELECT ${key}, count(*) AS dropped_rows
      FROM (
        ${byHeat(rows, key, hot, 'SEMI')}
      )
      GROUP BY ${key}`,
    warnings(dropped) {
      const listed = dropped
        .toSorted((a, b) => Number(b[1]) - Number(a[1]))
        .map(([value, count]) =>
          phrase('{value} ({rows})', { value: `${value}`, rows: counted(Number(count), 'row') }),
        );
      return [
        listed.length > 0
          ? phrase('These results leave out the hot values of {key}: {listed}.', {
              key,
              listed: listOf(listed),
            })
          : phrase('The sample found no hot {key}, so nothing was dropped.', { key }),
      ];
    },
  });
  return script.view(`cool_${rows}`, `The rows whose ${key} is not hot`, byHeat(rows, key, hot, 'ANTI'));
}

/**
 * A query for `rows` with a `slot` column, shuffled by it. Spark SQL has no custom partitioner, so each key gets an
 * integer that hashes to the wanted partition. `sampled` is the view that says which keys are hot.
 */
export function placed(script: Script, rows: string, key: string, sampled = rows): string {
  const { partitions } = script.context;
  const hot = hotKeys(script, sampled, key);
  const slots = script.cache(
    'partition_slots',
    'For each partition, an integer that hashes to it',
    sql`
      SELECT /*+ REPARTITION(1) */ pmod(hash(id), ${partitions}) AS part, min(id) AS slot
      FROM range(${partitions * 64})
      GROUP BY 1`,
  );
  const count = `(SELECT count(*) FROM ${hot})`;
  return sql`
    SELECT /*+ BROADCAST(s) */ t.*, s.slot
    FROM (
      -- A hot key has a partition to itself, and the other keys share the rest.
      SELECT /*+ BROADCAST(h) */
        r.*,
        coalesce(h.hot_rank - 1, ${count} + pmod(hash(r.${key}), ${partitions} - ${count})) AS wanted_part
      FROM ${rows} AS r
      LEFT JOIN ${hot} AS h ON r.${key} = h.key
    ) AS t
    JOIN ${slots} AS s ON t.wanted_part = s.part
    DISTRIBUTE BY slot`;
}
