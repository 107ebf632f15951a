// One step of the analysis: the state so far and a batch of events give the rows to add to the state.
import { sql, subquery } from '../../script/sql-text';
import { grouped } from '../../strategies/grouping';
import { joined } from '../../strategies/joining';
import type { AdsScript } from './parameters';
import { CLICK_KEYS, CLICKS, findBans, type EarlierClicks } from './bans';
import type { StateViews } from './state';

export interface BatchInputs extends Pick<StateViews, 'bans'>, EarlierClicks {
  /** A view with the columns of ad_log. */
  readonly events: string;
  /** An expression for the present moment. */
  readonly now: string;
}

const EVENT = ['seq', 'date', 'minute', 'province', 'city', 'user_id', 'ad_id', 'is_click'];

export function inTheFuture(now: string): string {
  return `time > ${now} + INTERVAL 24 HOURS`;
}

function admit(script: AdsScript, { events, now, bans }: BatchInputs): string {
  const rows = script.view(
    'ad_events',
    'The events, without those dated more than a day ahead',
    sql`
      SELECT
        seq, to_date(time) AS date, date_trunc('MINUTE', time) AS minute,
        province, city, user_id, ad_id, event = 'click' AS is_click
      FROM ${events}
      WHERE NOT (${inTheFuture(now)})`,
  );
  // A join with the few bans costs less to repeat than its rows cost to keep, unless it shuffles them.
  const repeats = script.context.strategy.joining === 'planned';
  const lookup = script[repeats ? 'cache' : 'view'](
    'user_standing',
    'Who is banned, and how often each was let back in',
    sql`
      SELECT user_id, sum(bans) > sum(lifts) AS banned, sum(lifts) AS lifts
      FROM ${bans}
      GROUP BY user_id`,
  );
  const select = [...EVENT.map((column) => `a.${column}`), 'b.banned', 'b.lifts'];
  return script[repeats ? 'view' : 'cache'](
    'admitted_events',
    'The events of users who were not banned before this batch',
    sql`
      SELECT ${EVENT.join(', ')}, coalesce(lifts, 0) AS lifts
      FROM ${subquery(joined(script, { rows, lookup, key: 'user_id', type: 'LEFT', select }))}
      WHERE banned IS NULL OR NOT banned`,
  );
}

/** Gives the views of the rows to add. The new state is the old state and these. */
export function writeBatch(script: AdsScript, inputs: BatchInputs): StateViews {
  const admitted = admit(script, inputs);
  const bans = findBans(script, admitted, inputs);
  const select = [...[...EVENT, 'lifts'].map((column) => `a.${column}`), 'b.seq AS banned_at'];
  const kept = script.view(
    'kept_events',
    'The events that count: the click that brings a ban is the last',
    sql`
      SELECT *
      FROM ${subquery(joined(script, { rows: admitted, lookup: bans, key: 'user_id', type: 'LEFT', select }))}
      WHERE banned_at IS NULL OR seq <= banned_at`,
  );
  const keptClicks = script.view(
    'kept_clicks',
    'The clicks among them',
    `SELECT * FROM ${kept} WHERE is_click`,
  );
  const clicks = script.view(
    'new_clicks',
    'To add to the state: clicks by day, user and ad',
    grouped(script, { rows: keptClicks, keys: CLICK_KEYS, measures: [CLICKS] }),
  );
  const byMinute = grouped(script, {
    rows: kept,
    keys: ['ad_id', 'date', 'minute', 'province', 'city'],
    measures: [
      { name: 'click_count', of: 'count_if(is_click)', merge: 'sum' },
      { name: 'impression_count', of: 'count_if(NOT is_click)', merge: 'sum' },
    ],
  });
  const minutes = script.cache(
    'new_minutes',
    'To add to the state: counts by minute, city and ad',
    `SELECT floor(unix_seconds(minute) / 3600) AS hour, *\nFROM ${subquery(byMinute)}`,
  );
  const days = script.view(
    'new_days',
    'To add to the state: counts by day, city and ad',
    sql`
      SELECT date, province, city, ad_id, sum(click_count) AS click_count, sum(impression_count) AS impression_count
      FROM ${minutes}
      GROUP BY date, province, city, ad_id`,
  );
  return { bans, clicks, days, minutes };
}
