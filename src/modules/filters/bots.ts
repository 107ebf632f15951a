// excludeBots: crawlers by their user agents, and then users by their rate. Each step only counts and groups, so a
// bot's million actions cost no more than anyone else's.
import { counted, listOf, phrase, type Json, type Reason, type ReasonParameter } from '../../engine';
import type { Script } from '../script/script';
import { sql } from '../script/sql-text';
import { agentSourceOf, isCrawler, type AgentSource } from './crawlers';

/** A basket, or a page with its requests, is many actions in one second. So a second counts for no more than this. */
const MOST_PER_SECOND = 5;
const BURST_ACTIONS = 60;
/** A minute is busy if it has actions in this many of its seconds. Times without seconds never make one. */
const BUSY_SECONDS = 15;
const BUSY_MINUTES = 12;
const MINUTES_A_DAY = 720;

/** Each `test` is on a row of `rates`. The first that holds is the reason given. */
const RULES = [
  {
    name: 'burst',
    test: `peak >= ${BURST_ACTIONS}`,
    words: phrase('{burstActions} or more actions in one minute, counting at most {limit} a second', {
      burstActions: BURST_ACTIONS,
      limit: MOST_PER_SECOND,
    }),
  },
  {
    name: 'sustained',
    test: `busy_minutes >= ${BUSY_MINUTES} AND 2 * busy_actions > actions`,
    words: phrase(
      'most of their actions in {busyMinutes} or more minutes that each have actions in {busySeconds} or more seconds',
      { busyMinutes: BUSY_MINUTES, busySeconds: BUSY_SECONDS },
    ),
  },
  {
    name: 'tireless',
    test: `longest_day >= ${MINUTES_A_DAY}`,
    words: phrase('actions in {minutesADay} or more minutes of one day', { minutesADay: MINUTES_A_DAY }),
  },
] as const;

/** No rule holds for a user with fewer actions. */
const FEWEST_ACTIONS = Math.min(BURST_ACTIONS, BUSY_SECONDS * BUSY_MINUTES, MINUTES_A_DAY);
const MOST_LISTED = 10;
const LONGEST_NAME = 160;

/** Joins that keep the rows of `a` that are no bot's. Bots are sought in the view `rows`. */
export function withoutBots(script: Script, rows: string): { hint: string; joins: string } {
  const source = agentSourceOf(script.context.columnsOf('user_visit_action'));
  const notCrawlers = source ? findCrawlers(script, rows, source) : '';
  const others = source
    ? script.view(
        'uncrawled_actions',
        "The actions that are no crawler's",
        sql`
          SELECT${script.smallSide('c')} a.user_id, a.session_id, a.action_time
          FROM ${rows} AS a
          ${notCrawlers}`,
      )
    : rows;
  findFastUsers(script, others);
  return {
    hint: script.smallSide(source ? 'c, u, g' : 'u, g'),
    joins: sql`
      ${notCrawlers}
      LEFT ANTI JOIN fast_users AS u ON a.user_id = u.user_id
      LEFT ANTI JOIN fast_users AS g ON a.user_id IS NULL AND a.session_id = g.guest_session`,
  };
}

function findCrawlers(script: Script, rows: string, { column, agent }: AgentSource): string {
  script.cache(
    'crawlers',
    'The user agents of known crawlers. Each distinct agent is tested once',
    sql`
      SELECT /*+ REPARTITION(1) */ source, agent, actions
      FROM (
        SELECT source, ${agent} AS agent, actions
        FROM (SELECT ${column} AS source, count(*) AS actions FROM ${rows} GROUP BY 1)
      )
      -- Naming the count keeps the test from being pushed below the grouping, to every row.
      WHERE CASE WHEN actions > 0 THEN ${isCrawler('agent')} END`,
  );
  script.findings.push({
    description: 'The crawlers left out',
    sql: sql`
      SELECT agent, actions, count(*) OVER () AS agents, sum(actions) OVER () AS all_actions
      FROM (SELECT agent, sum(actions) AS actions FROM crawlers GROUP BY agent)
      ORDER BY actions DESC, agent
      LIMIT ${MOST_LISTED}`,
    warnings(found) {
      if (found.length === 0) return [];
      const [[, , agents, actions]] = found;
      const names = found.map(([name, count]) => [`"${shortened(name)}"`, count] as const);
      return [
        phrase('Left out {actions} of {crawlers}, by user agent: {names}.', {
          actions: counted(Number(actions), 'action'),
          crawlers: counted(Number(agents), 'known crawler'),
          names: listed(names, agents),
        }),
      ];
    },
  });
  return `LEFT ANTI JOIN crawlers AS c ON a.${column} = c.source`;
}

function findFastUsers(script: Script, rows: string): void {
  script.view(
    'timed_actions',
    'Who acted in which second. An action with no user counts its session as the user',
    sql`
      SELECT user_id, if(user_id IS NULL, session_id, NULL) AS guest_session, unix_seconds(action_time) AS second
      FROM ${rows}`,
  );
  script.cache(
    'fast_users',
    'The users whose rate no person reaches',
    sql`
      WITH active AS (
        SELECT user_id, guest_session
        FROM timed_actions
        GROUP BY user_id, guest_session
        HAVING count(*) >= ${FEWEST_ACTIONS}
      ),
      seconds AS (
        SELECT${script.smallSide('b')} a.user_id, a.guest_session, second, count(*) AS actions
        FROM timed_actions AS a
        LEFT SEMI JOIN active AS b ON a.user_id <=> b.user_id AND a.guest_session <=> b.guest_session
        GROUP BY a.user_id, a.guest_session, second
      ),
      minutes AS (
        SELECT
          user_id,
          guest_session,
          floor(second / 60) AS minute,
          sum(actions) AS actions,
          sum(least(actions, ${MOST_PER_SECOND})) AS counted,
          count(*) >= ${BUSY_SECONDS} AS busy
        FROM seconds
        GROUP BY user_id, guest_session, floor(second / 60)
      ),
      days AS (
        SELECT
          user_id,
          guest_session,
          sum(actions) AS actions,
          max(counted) AS peak,
          count_if(busy) AS busy_minutes,
          sum(if(busy, actions, 0)) AS busy_actions,
          count(*) AS minutes
        FROM minutes
        GROUP BY user_id, guest_session, floor(minute / 1440)
      ),
      rates AS (
        SELECT
          user_id,
          guest_session,
          sum(actions) AS actions,
          max(peak) AS peak,
          sum(busy_minutes) AS busy_minutes,
          sum(busy_actions) AS busy_actions,
          max(minutes) AS longest_day
        FROM days
        GROUP BY user_id, guest_session
      )
      SELECT /*+ REPARTITION(1) */ *
      FROM (
        SELECT
          user_id,
          guest_session,
          actions,
          CASE
            ${RULES.map(({ name, test }) => `WHEN ${test} THEN '${name}'`).join('\n')}
          END AS rule
        FROM rates
      )
      WHERE rule IS NOT NULL`,
  );
  script.findings.push({
    description: 'The users left out for their rate',
    sql: sql`
      SELECT *
      FROM (
        SELECT
          rule,
          user_id,
          guest_session,
          actions,
          count(*) OVER (PARTITION BY rule) AS users,
          sum(actions) OVER (PARTITION BY rule) AS all_actions,
          row_number() OVER (PARTITION BY rule ORDER BY actions DESC, user_id, guest_session) AS rank
        FROM fast_users
      )
      WHERE rank <= ${MOST_LISTED}
      ORDER BY rule, rank`,
    warnings: (found) =>
      found.length === 0
        ? [phrase('No user acts faster or longer than a person can, so none was left out for their rate.')]
        : RULES.flatMap(({ name, words }) =>
            describeUsers(
              found.filter(([rule]) => rule === name),
              words,
            ),
          ),
  });
}

function describeUsers(found: readonly (readonly Json[])[], rule: Reason): Reason[] {
  if (found.length === 0) return [];
  const [[, , , , users, actions]] = found;
  const names = found.map(
    ([, user, session, count]) =>
      [
        user === null
          ? phrase('session {id}', { id: shortened(session) })
          : phrase('user {id}', { id: shortened(user) }),
        count,
      ] as const,
  );
  return [
    phrase('Left out {actions} of {bots}, with {rule}: {names}.', {
      actions: counted(Number(actions), 'action'),
      bots: counted(Number(users), 'bot'),
      rule,
      names: listed(names, users),
    }),
  ];
}

function listed(names: readonly (readonly [name: ReasonParameter, actions: Json])[], all: Json): Reason {
  const more = Number(all) - names.length;
  const items = names.map(([name, actions]) =>
    phrase('{name} ({actions})', { name, actions: counted(Number(actions), 'action') }),
  );
  return more > 0
    ? phrase('{items}, and {more} more', { items: listOf(items), more: more.toLocaleString('en') })
    : listOf(items);
}

function shortened(name: Json): string {
  const text = String(name);
  return text.length > LONGEST_NAME
    ? `${text.slice(0, LONGEST_NAME / 2)}…${text.slice(-LONGEST_NAME / 2)}`
    : text;
}
