import { phrase } from '../../../engine';
import { sql } from '../../script/sql-text';
import type { Script } from '../../script/script';

const SIDE_TABLES = {
  city_info: { view: 'cities', kind: 'city', columns: ['city_name', 'area'] },
  product_info: { view: 'products', kind: 'product', columns: ['product_name', 'extend_info'] },
} as const;

/** A view with one row for each id, so that an id listed twice cannot double a count. It is empty without the table. */
export function sideTable(script: Script, table: keyof typeof SIDE_TABLES): string {
  const { view, kind, columns } = SIDE_TABLES[table];
  const { hasTable, idTypes, strategy } = script.context;
  script.inputs.push({ table });
  if (!hasTable(table)) {
    script.warnings.push(
      kind === 'city'
        ? phrase('There is no table {table}, so every city is unknown.', { table })
        : phrase('There is no table {table}, so every product is unknown.', { table }),
    );
    const nulls = [
      `CAST(NULL AS ${idTypes[kind]}) AS ${kind}_id`,
      ...columns.map((column) => `CAST(NULL AS STRING) AS ${column}`),
    ];
    return script.view(view, `Nothing stands in for ${table}`, `SELECT ${nulls.join(', ')}\nLIMIT 0`);
  }
  // Repartitioned, so that the planner shuffles both sides of a reduce-side join, which AQE needs to split it.
  return script[strategy.reads === 'layout' ? 'view' : 'cache'](
    view,
    `One row for each ${kind}`,
    sql`
      SELECT${strategy.reads === 'layout' ? '' : ' /*+ REPARTITION(2) */'} ${kind}_id, first_row.*
      FROM (
        SELECT ${kind}_id, min(struct(${columns.join(', ')})) AS first_row
        FROM ${table}
        GROUP BY ${kind}_id
      )`,
  );
}
