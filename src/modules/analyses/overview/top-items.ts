// The products, categories and pages that lead.
import { hasColumn, revenue, type Computed, type Events } from '../../behaviour/events';
import type { Output } from '../../script/analysis';
import type { Script } from '../../script/script';
import { sql } from '../../script/sql-text';

const LISTED = 10;
const GOODS = ['product', 'category'] as const;

export const TOP_ITEMS: Output = {
  table: 'overview_top',
  view: 'top_items',
  columns: ['kind', 'rank', 'id', 'name', 'views', 'payments', 'revenue'],
  orderBy: ['kind', 'rank'],
  key: ['kind', 'rank'],
};

/** What `writeTopItems` needs of the events, besides the fields `page_id` and `payment`. */
export function itemColumns(script: Script): Computed[] {
  const columns = GOODS.flatMap((kind) => [`click_${kind}_id`, `pay_${kind}_ids`, `${kind}_name`]);
  return columns.map((column) =>
    column.endsWith('_name') && !hasColumn(script, column)
      ? { sql: `CAST(NULL AS STRING) AS ${column}`, columns: [] }
      : { sql: column, columns: [column] },
  );
}

/** A payment for several has one name and one amount for them all, which say nothing of any one. */
function counts(kind: (typeof GOODS)[number], events: string): string {
  return sql`
    SELECT
      '${kind}' AS kind, CAST(click_${kind}_id AS STRING) AS id, ${kind}_name AS name,
      count(*) AS views, 0 AS payments, NULL AS amount, false AS shared
    FROM ${events}
    WHERE click_${kind}_id IS NOT NULL
    GROUP BY click_${kind}_id, ${kind}_name
    UNION ALL
    SELECT '${kind}', id, if(ids = id, name, NULL), 0, 1, amount, ids <> id
    FROM (
      SELECT pay_${kind}_ids AS ids, ${kind}_name AS name, amount
      FROM ${events}
      WHERE pay_${kind}_ids IS NOT NULL
    )
    LATERAL VIEW explode(split(ids, ',')) listed AS id`;
}

export function writeTopItems(script: Script, { view }: Events): void {
  script.view(
    'item_totals',
    'The views and payments of each product, category and page',
    sql`
      SELECT
        kind, id, min(name) AS name, sum(views) AS views, sum(payments) AS payments,
        if(kind = 'page' OR bool_or(shared), NULL, ${revenue(script)}) AS revenue
      FROM (
        ${GOODS.map((kind) => counts(kind, view)).join('\nUNION ALL\n')}
        UNION ALL
        SELECT 'page', CAST(page_id AS STRING), NULL, count(*), 0, NULL, false
        FROM ${view}
        WHERE page_id IS NOT NULL
        GROUP BY page_id
      )
      GROUP BY kind, id`,
  );
  const ranked = sql`
    SELECT *
    FROM (
      SELECT *, row_number() OVER (PARTITION BY kind ORDER BY payments DESC, views DESC, id) AS rank
      FROM item_totals
    )
    WHERE rank <= ${LISTED}`;
  const description = `The top ${LISTED} of each kind, by payments and then views`;
  script.inputs.push({ table: 'product_info' });
  if (!script.context.hasTable('product_info')) return void script.view(TOP_ITEMS.view, description, ranked);
  script.view('ranked_items', description, ranked);
  script.view(
    TOP_ITEMS.view,
    'A product that the log does not name takes its name from product_info',
    sql`
      SELECT kind, rank, id, coalesce(name, product_name) AS name, views, payments, revenue
      FROM ranked_items
      LEFT JOIN (
        SELECT CAST(product_id AS STRING) AS product, min(product_name) AS product_name
        FROM product_info
        GROUP BY product_id
      ) ON kind = 'product' AND id = product`,
  );
}
