import { translatable } from '../../../engine';
import { defineAnalysis, type Output } from '../../script/analysis';
import { filterSessions } from '../../filters/session-filter';
import { sql, stringLiteral, subquery } from '../../script/sql-text';
import { STRATEGY_NAMES } from '../../script/strategy';
import { grouped } from '../../strategies/grouping';
import { unlessHot } from '../../strategies/hot-keys';
import { joined } from '../../strategies/joining';
import { PARAMETERS, type HotProductsScript } from './parameters';
import { sideTable } from './side-tables';

const AREA_LEVELS = {
  'A Level': ['华北', '华东', 'China North', 'China East'],
  'B Level': ['华南', '华中', 'China South', 'China Middle'],
  'C Level': ['西北', '西南', 'West North', 'West South'],
};

const AREA_TOP3_PRODUCT: Output = {
  table: 'area_top3_product',
  view: 'top_products',
  columns: [
    'area',
    'area_level',
    'rank',
    'product_id',
    'click_count',
    'city_infos',
    'product_name',
    'product_status',
  ],
  orderBy: ['area_level', 'area', 'rank'],
  datedPerDay: true,
};

/** The course joins every click with its city. Counting first leaves next to nothing to join. */
function countsFirst({ context: { strategy } }: HotProductsScript): boolean {
  return strategy.reads === 'layout' || strategy.grouping === 'salted';
}

/** Defines `city_clicks`: the clicks on each product from each city, with the city's name and area. */
function countByCity(script: HotProductsScript, date: readonly string[]): void {
  const { passing, weight } = filterSessions(script, {
    columns: [...date, 'city_id', 'click_product_id'],
    mergeable: true,
    readsOnce: true,
  });
  const all = script.view(
    'clicks',
    'The clicks on products',
    sql`
      SELECT ${[...date, 'seq'].join(', ')}, city_id, click_product_id AS product_id, ${weight} AS clicks
      FROM ${passing}
      WHERE click_product_id IS NOT NULL`,
  );
  const rows = unlessHot(script, all, 'city_id');
  const lookup = sideTable(script, 'city_info');
  const keys = ['city_id', 'product_id', ...date];
  const measures = [{ name: 'clicks', of: 'sum(clicks)', merge: 'sum' } as const];
  const select = [
    ...keys.map((key) => `a.${key}`),
    'a.clicks',
    'b.city_id IS NOT NULL AS known',
    'b.city_name',
    'b.area',
  ];
  const counted = countsFirst(script)
    ? script.view(
        'click_counts',
        'The clicks on each product from each city',
        grouped(script, { rows, keys, measures }),
      )
    : rows;
  script.view(
    'city_clicks',
    'The clicks with their cities',
    joined(script, { rows: counted, lookup, key: 'city_id', type: 'LEFT', select }),
  );
}

/** With one row for each city and product, only the winners' cities need listing. */
function rankCounts(date: string): string {
  return sql`
    WITH totals AS (
      SELECT *, sum(clicks) OVER (PARTITION BY ${date}area, product_id) AS click_count
      FROM (SELECT ${date}coalesce(area, 'Unknown') AS area, product_id, city_id, city_name, known, clicks FROM city_clicks)
    ),
    ranks AS (
      SELECT *, dense_rank() OVER (PARTITION BY ${date}area ORDER BY click_count DESC, product_id) AS rank
      FROM totals
    )
    SELECT
      ${date}area, rank, product_id, click_count,
      listagg(concat(city_id, ':', coalesce(city_name, '')), ',') WITHIN GROUP (ORDER BY city_id) FILTER (WHERE known)
        AS city_infos
    FROM ranks
    WHERE rank <= 3
    GROUP BY ${date}area, rank, product_id, click_count`;
}

function rankClicks(date: string): string {
  const perArea = sql`
    SELECT
      ${date}coalesce(area, 'Unknown') AS area,
      product_id,
      sum(clicks) AS click_count,
      sort_array(collect_set(struct(city_id, city_name)) FILTER (WHERE known)) AS cities
    FROM city_clicks
    GROUP BY ${date}coalesce(area, 'Unknown'), product_id`;
  return sql`
    SELECT
      *,
      nullif(array_join(transform(cities, c -> concat(c.city_id, ':', coalesce(c.city_name, ''))), ','), '') AS city_infos
    FROM (
      SELECT *, row_number() OVER (PARTITION BY ${date}area ORDER BY click_count DESC, product_id) AS rank
      FROM ${subquery(perArea)}
    )
    WHERE rank <= 3`;
}

function write(script: HotProductsScript): void {
  const dated = script.context.parameters.perDay ? ['date'] : [];
  const date = dated.map((column) => `${column}, `).join('');
  countByCity(script, dated);
  script.view(
    'ranked_products',
    'The three most clicked products of each area, with their cities',
    countsFirst(script) ? rankCounts(date) : rankClicks(date),
  );
  const products = sideTable(script, 'product_info');
  const levels = Object.entries(AREA_LEVELS).map(
    ([level, areas]) => `WHEN area IN (${areas.map(stringLiteral).join(', ')}) THEN '${level}'`,
  );
  script.view(
    'top_products',
    'Those with their names and status',
    sql`
      SELECT
        ${date}area,
        CASE
          ${levels.join('\n')}
          ELSE 'D Level'
        END AS area_level,
        rank,
        r.product_id,
        click_count,
        city_infos,
        product_name,
        CASE
          WHEN get_json_object(extend_info, '$.product_status') = '0' THEN 'Self'
          WHEN json_object_keys(extend_info) IS NOT NULL THEN 'Third Party'
          ELSE extend_info
        END AS product_status
      FROM ranked_products AS r
      LEFT JOIN ${products} AS p ON r.product_id = p.product_id`,
  );
}

export const HOT_PRODUCTS = defineAnalysis({
  name: 'hot-products',
  title: translatable('Hot products by area'),
  log: 'user_visit_action',
  needs: [
    { column: 'click_product_id', note: translatable('No row is a click on a product.') },
    {
      column: 'city_id',
      table: 'city_info',
      optional: true,
      note: translatable('Without city ids and a city table, every click is in the area Unknown.'),
    },
  ],
  parameters: PARAMETERS,
  tables: [AREA_TOP3_PRODUCT],
  strategies: STRATEGY_NAMES,
  write,
});
