// What an analyst asks of a shop's log in a working week, written as it would be typed, and tuned for neither engine.
import type { Query } from './query';

/** A query whose `spelling` has each piece of Spark SQL that DuckDB lacks, with DuckDB's own for it. */
function query(name: string, sql: string, spelling: Record<string, string> = {}): Query {
  const duckdb = Object.entries(spelling).reduce(
    (text, [ours, theirs]) => text.replaceAll(ours, theirs),
    sql,
  );
  return { name, sql, duckdb };
}

const FILTERS = [
  query(
    'Count with a filter',
    `SELECT count(*) FROM user_visit_action WHERE device = 'tablet' AND page_id IN (5, 6)`,
  ),
  query(
    'One evening',
    `SELECT page_id, count(*), count(DISTINCT user_id) FROM user_visit_action
     WHERE action_time >= TIMESTAMP '2025-06-06 18:00:00' AND action_time < TIMESTAMP '2025-06-06 22:00:00'
     GROUP BY page_id`,
  ),
  query(
    "One user's history",
    `SELECT action_time, session_id, page_id, search_keyword FROM user_visit_action WHERE user_id = 1234
     ORDER BY action_time, session_id, page_id`,
  ),
  query(
    'Dearest payments',
    `SELECT price, action_time, user_id FROM user_visit_action WHERE pay_product_ids IS NOT NULL
     ORDER BY price DESC, action_time DESC, user_id LIMIT 50`,
  ),
  query(
    'Text search',
    `SELECT count(*) FROM user_visit_action WHERE referrer LIKE '%utm_campaign=%' OR search_keyword LIKE '%phone%'`,
  ),
];

const AGGREGATES = [
  query(
    'Revenue by day and device',
    `SELECT date, device, count(*), sum(price), avg(price) FROM user_visit_action
     WHERE pay_product_ids IS NOT NULL GROUP BY date, device ORDER BY date, device`,
  ),
  query(
    'Users and sessions by day',
    `SELECT date, count(DISTINCT user_id), count(DISTINCT session_id) FROM user_visit_action GROUP BY date ORDER BY date`,
  ),
  query(
    'Sessions by hour',
    `SELECT date_trunc('hour', action_time) AS hour, count(DISTINCT session_id) FROM user_visit_action
     GROUP BY 1 ORDER BY 1`,
  ),
  query(
    'Weekday by hour',
    `SELECT dayofweek(action_time), hour(action_time), count(*) FROM user_visit_action GROUP BY 1, 2`,
    { 'dayofweek(action_time)': 'dayofweek(action_time) + 1' },
  ),
  query(
    'Kinds of action',
    `SELECT CASE WHEN pay_product_ids IS NOT NULL THEN 'pay' WHEN order_product_ids IS NOT NULL THEN 'order'
       WHEN click_product_id IS NOT NULL THEN 'click' ELSE 'other' END AS kind, count(*), count(DISTINCT user_id)
     FROM user_visit_action GROUP BY 1`,
  ),
  query(
    'Subtotals',
    `SELECT device, city_id, count(*), max(price) FROM user_visit_action GROUP BY ROLLUP (device, city_id)`,
  ),
  query(
    'Price percentiles',
    `SELECT click_category_id, percentile(price, 0.5), percentile(price, 0.9), stddev(price) FROM user_visit_action
     WHERE click_category_id IS NOT NULL GROUP BY 1`,
    { percentile: 'quantile_cont' },
  ),
  query(
    'Referring hosts',
    `SELECT regexp_extract(referrer, '^https?://([^/]+)', 1) AS host, count(*) AS n FROM user_visit_action
     WHERE referrer IS NOT NULL GROUP BY 1 ORDER BY n DESC, host LIMIT 10`,
  ),
  query(
    'Ordered products',
    `SELECT product, count(*) AS n
     FROM (SELECT explode(split(order_product_ids, ',')) AS product FROM user_visit_action)
     GROUP BY product ORDER BY n DESC, product LIMIT 20`,
    { 'explode(split(': 'unnest(string_split(' },
  ),
];

const BY_SESSION_OR_USER = [
  query(
    'Busiest users',
    `SELECT user_id, count(*) AS n, max(action_time) FROM user_visit_action GROUP BY user_id
     ORDER BY n DESC, user_id LIMIT 20`,
  ),
  query(
    'Session durations',
    `SELECT median(seconds), avg(seconds), count_if(actions = 1) / count(*)
     FROM (
       SELECT unix_timestamp(max(action_time)) - unix_timestamp(min(action_time)) AS seconds, count(*) AS actions
       FROM user_visit_action GROUP BY session_id
     )`,
    { unix_timestamp: 'epoch' },
  ),
  query(
    'Conversion by device',
    `SELECT device, count(*), count_if(payments > 0) / count(*)
     FROM (SELECT session_id, device, count(pay_product_ids) AS payments FROM user_visit_action GROUP BY 1, 2)
     GROUP BY device`,
  ),
  query(
    'New and returning users',
    `WITH firsts AS (SELECT user_id, min(date) AS first_day FROM user_visit_action GROUP BY user_id)
     SELECT date, date = first_day AS is_new, count(DISTINCT user_id)
     FROM user_visit_action JOIN firsts USING (user_id) GROUP BY 1, 2`,
  ),
];

const JOINS = [
  query(
    'Clicks by area and sex',
    `SELECT c.area, u.sex, count(*), avg(u.age)
     FROM user_visit_action AS a JOIN user_info AS u USING (user_id) JOIN city_info AS c USING (city_id)
     WHERE click_product_id IS NOT NULL GROUP BY 1, 2`,
  ),
  query(
    'Products by name',
    `SELECT product_name, count(*) AS n FROM user_visit_action JOIN product_info ON click_product_id = product_id
     GROUP BY product_name ORDER BY n DESC, product_name LIMIT 10`,
  ),
  query(
    'Users who never paid',
    `SELECT professional, count(*) FROM user_info AS u
     WHERE NOT EXISTS (SELECT 1 FROM user_visit_action AS a WHERE a.user_id = u.user_id AND pay_product_ids IS NOT NULL)
     GROUP BY professional`,
  ),
  query(
    'Searches of buying sessions',
    `SELECT lower(search_keyword) AS word, count(*) AS n FROM user_visit_action
     WHERE search_keyword IS NOT NULL
       AND session_id IN (SELECT session_id FROM user_visit_action WHERE pay_product_ids IS NOT NULL)
     GROUP BY 1 ORDER BY n DESC, word LIMIT 20`,
  ),
];

const WINDOWS = [
  query(
    'Top products of each city',
    `SELECT * FROM (
       SELECT city_id, click_product_id, rank() OVER (PARTITION BY city_id ORDER BY count(*) DESC) AS place
       FROM user_visit_action WHERE click_product_id IS NOT NULL GROUP BY city_id, click_product_id
     ) WHERE place <= 3`,
  ),
  query(
    'Next pages',
    `SELECT page_id, next_page, count(*) FROM (
       SELECT page_id, lead(page_id) OVER (PARTITION BY session_id ORDER BY action_time) AS next_page FROM user_visit_action
     ) GROUP BY 1, 2`,
  ),
  query(
    'Running spend of each user',
    `SELECT date, count(DISTINCT user_id) FROM (
       SELECT date, user_id, sum(price) OVER (PARTITION BY user_id ORDER BY action_time) AS spent
       FROM user_visit_action WHERE pay_product_ids IS NOT NULL
     ) WHERE spent > 333.333 GROUP BY date`,
  ),
];

export const OWN_SQL: readonly Query[] = [
  ...FILTERS,
  ...AGGREGATES,
  ...BY_SESSION_OR_USER,
  ...JOINS,
  ...WINDOWS,
];
