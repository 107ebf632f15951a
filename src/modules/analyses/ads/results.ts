import type { Output } from '../../script/analysis';
import { sql } from '../../script/sql-text';
import type { StateViews } from './state';

export interface AdResult extends Omit<Output, 'view'> {
  readonly description: string;
  readonly query: string;
}

/** The six tables, as queries over the state. */
export function adResults({ bans, clicks, days, minutes }: StateViews): AdResult[] {
  const inWindow = `minute >= (SELECT max(minute) FROM ${minutes}) - INTERVAL 59 MINUTES`;
  return [
    {
      table: 'ad_blacklist',
      description: 'The users who are banned now',
      columns: ['user_id'],
      orderBy: ['user_id'],
      query: `SELECT user_id FROM ${bans} GROUP BY user_id HAVING sum(bans) > sum(lifts)`,
    },
    {
      table: 'ad_user_click_count',
      description: "Each user's clicks on each ad, by day",
      columns: ['date', 'user_id', 'ad_id', 'click_count'],
      orderBy: ['date', 'user_id', 'ad_id'],
      large: true,
      query: sql`
        SELECT date, user_id, ad_id, sum(click_count) AS click_count
        FROM ${clicks}
        GROUP BY date, user_id, ad_id`,
    },
    {
      table: 'ad_stat',
      description: 'Each ad in each city, by day',
      columns: ['date', 'province', 'city', 'ad_id', 'click_count', 'impression_count'],
      orderBy: ['date', 'province', 'city', 'ad_id'],
      query: sql`
        SELECT date, province, city, ad_id, sum(click_count) AS click_count, sum(impression_count) AS impression_count
        FROM ${days}
        GROUP BY date, province, city, ad_id`,
    },
    {
      table: 'ad_province_top3',
      description: 'The three most clicked ads of each province, by day',
      columns: ['date', 'province', 'rank', 'ad_id', 'click_count'],
      orderBy: ['date', 'province', 'rank'],
      query: sql`
        SELECT date, province, rank, ad_id, click_count
        FROM (
          SELECT *, row_number() OVER (PARTITION BY date, province ORDER BY click_count DESC, ad_id) AS rank
          FROM (
            SELECT date, province, ad_id, sum(click_count) AS click_count
            FROM ${days}
            WHERE click_count > 0
            GROUP BY date, province, ad_id
          )
        )
        WHERE rank <= 3`,
    },
    {
      table: 'ad_click_trend',
      description: "Clicks by minute, in the newest event's minute and the 59 before it",
      columns: ['minute', 'ad_id', 'click_count'],
      orderBy: ['minute', 'ad_id'],
      query: sql`
        SELECT date_format(minute, 'yyyy-MM-dd HH:mm') AS minute, ad_id, click_count
        FROM (
          SELECT minute, ad_id, sum(click_count) AS click_count
          FROM ${minutes}
          WHERE click_count > 0 AND ${inWindow}
          GROUP BY minute, ad_id
        )`,
    },
    {
      table: 'ad_city_window',
      description: 'Each city in the same window',
      columns: ['province', 'city', 'impression_count', 'click_count'],
      orderBy: ['province', 'city'],
      query: sql`
        SELECT province, city, sum(impression_count) AS impression_count, sum(click_count) AS click_count
        FROM ${minutes}
        WHERE ${inWindow}
        GROUP BY province, city`,
    },
  ];
}
