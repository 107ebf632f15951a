// The last step of an import: the action log laid out so that work by session shuffles and sorts nothing.
import {
  ShufflebookError,
  type BucketSpec,
  type Engine,
  type Session,
  type TableInfo,
  reason,
} from '../../engine';
import type { RunOptions } from '../contract/api';
import { claimName, originProperties, rowCount, tableVersion } from './summaries';

/** The action log once more, with an integer `session_key`, and each session in one bucket and in order. */
export const ACTIONS_BY_SESSION = 'user_visit_action_by_session';
/** A row for each session and date, in the same buckets and order. */
export const SESSION_DAYS = 'user_visit_session_day';

/** What each session clicked, ordered and paid for, by date and category. The id is text, as it is in the lists. */
export const SESSION_CATEGORIES = 'user_visit_session_category';

/** Raise this when the layout changes: stored copies are then rebuilt on first use. */
const LAYOUT_VERSION = 3;
const BUILT_FROM = 'shufflebook.builtFrom';
/** Each bucket adds a task to every stage, so buckets are large. A large log has smaller ones, to fit two sorts in memory. */
const ROWS_PER_BUCKET = { smallLog: 1_500_000, largeLog: 700_000 };
const LARGE_LOG_ROWS = 6_000_000;
const MANY_BUCKETS = 40;
const MAX_SEEDS = 8;

export interface LayoutTable {
  readonly name: string;
  readonly description: string;
  readonly query: string;
  /** Their number follows the size of the log. */
  readonly buckets: Omit<BucketSpec, 'count'>;
}

/** The others are computed from the first. The session key is a hash, so another `seed` resolves a collision. */
function layoutTables(seed = 0): LayoutTable[] {
  return [
    {
      name: ACTIONS_BY_SESSION,
      description: 'Lay out the actions by session',
      query: `SELECT *, xxhash64(${seed ? `${seed}, ` : ''}session_id) AS session_key FROM user_visit_action`,
      buckets: { columns: ['session_key'], sortBy: ['session_key', 'action_time', 'seq'] },
    },
    {
      name: SESSION_DAYS,
      description: 'Sum up each session by date',
      query: `SELECT session_key, session_id, date, start_time, end_time, step_length,
  first_action.seq AS first_seq, first_action.user_id AS first_user_id
FROM (
  SELECT
    session_key,
    session_id,
    date,
    min(action_time) AS start_time,
    max(action_time) AS end_time,
    count(*) AS step_length,
    min(struct(action_time, seq, user_id)) AS first_action
  FROM ${ACTIONS_BY_SESSION}
  GROUP BY session_key, session_id, date
)`,
      buckets: { columns: ['session_key'], sortBy: ['session_key', 'start_time', 'first_seq'] },
    },
    {
      name: SESSION_CATEGORIES,
      description: 'List the categories of each session',
      query: `SELECT
  session_key,
  date,
  CAST(click_category_id AS STRING) AS category_id,
  CAST(count(*) AS INT) AS clicks,
  0 AS orders,
  0 AS payments
FROM ${ACTIONS_BY_SESSION}
WHERE click_category_id IS NOT NULL
GROUP BY session_key, date, click_category_id
UNION ALL
${listed('order', '0, 1, 0')}
UNION ALL
${listed('pay', '0, 0, 1')}`,
      buckets: { columns: ['session_key'], sortBy: ['session_key'] },
    },
  ];
}

function listed(event: 'order' | 'pay', counts: string): string {
  return `SELECT session_key, date, explode(split(${event}_category_ids, ',')), ${counts}
FROM ${ACTIONS_BY_SESSION}
WHERE ${event}_category_ids IS NOT NULL`;
}

/** An exported Spark job writes the same tables. */
export const LAYOUT_TABLES: readonly LayoutTable[] = layoutTables();

/** Finds hash collisions between session ids. The layout is valid only if it gives no row. */
export const SHARED_KEYS = `SELECT session_key
FROM ${SESSION_DAYS}
GROUP BY session_key
HAVING min(session_id) <> max(session_id)`;

export function isLayoutTable(name: string): boolean {
  return LAYOUT_TABLES.some((table) => table.name === name);
}

/** Drafts the layout of `actions`, which must be the `user_visit_action` that the session sees. */
export async function draftSessionLayout(
  engine: Engine,
  session: Session,
  actions: TableInfo,
  options: RunOptions,
): Promise<TableInfo[]> {
  for (const { name } of LAYOUT_TABLES) claimName(engine, name, 'derived');
  const count = bucketCount(rowCount(actions), engine.cores);
  // One task for each file needs little memory. With many buckets its blocks would be too small to pack, and too many.
  session.settings.set('spark.sql.files.maxPartitionBytes', '128m');
  session.settings.set('spark.sql.files.openCostInBytes', count > MANY_BUCKETS ? '0' : '128m');
  for (let seed = 0; seed < MAX_SEEDS; seed++) {
    const write = ({ name, description, query, buckets }: LayoutTable): Promise<TableInfo> =>
      session.writeDraft(name, query, {
        ...options,
        description,
        buckets: { count, ...buckets },
        inBuckets: name === SESSION_DAYS,
        properties: { ...originProperties('derived'), [BUILT_FROM]: builtFrom(actions) },
      });
    const [first, ...others] = layoutTables(seed);
    const bySession = await write(first);
    // The others read only the first. Nothing may still be running when the caller closes the session.
    const [days, categories] = others.map(write);
    const shared = days.then(() =>
      session.sql(SHARED_KEYS, { ...options, description: 'Check the session keys' }),
    );
    await Promise.allSettled([categories, shared]);
    const drafts = [bySession, await days, await categories];
    if ((await shared).rows.length === 0) return drafts;
  }
  throw new ShufflebookError(
    'input',
    reason(
      'SESSION_HASH_COLLISION',
      'Some session ids have the same 64-bit hash with each of {limit} seeds.',
      { limit: MAX_SEEDS },
    ),
  );
}

/** A multiple of four or eight keeps the executors evenly busy. */
function bucketCount(rows: number, cores: number): number {
  const wave = cores > 4 ? 8 : 4;
  const each = rows > LARGE_LOG_ROWS ? ROWS_PER_BUCKET.largeLog : ROWS_PER_BUCKET.smallLog;
  return wave * Math.max(1, Math.ceil(rows / each / wave));
}

/** Rebuilds the layout if it is missing, or was built from other rows or by another version. */
export async function refreshSessionLayout(
  engine: Engine,
  actions: TableInfo,
  options: RunOptions,
): Promise<void> {
  const current = ({ name }: LayoutTable): boolean =>
    engine.catalog.table(name)?.properties[BUILT_FROM] === builtFrom(actions);
  if (LAYOUT_TABLES.every(current)) return;
  const session = engine.session.newSession();
  session.settings.set('shufflebook.files.keepWritten', 'true');
  try {
    await engine.catalog.commit({ put: await draftSessionLayout(engine, session, actions, options) });
  } finally {
    session.close();
  }
}

function builtFrom(actions: TableInfo): string {
  return `${LAYOUT_VERSION}:${tableVersion(actions)}`;
}
