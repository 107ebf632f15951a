// Queries in the style of a data warehouse benchmark, held against one plain DuckDB.
import { describe, expect, test } from 'vitest';
import { toJson } from '../core/values/json';
import { duckdbType } from '../core/types';
import { openTestDatabase } from '../testing/database';
import { sorted, startTestEngine } from '../testing/engine';

const TABLES = {
  region: [3, "id AS r_id, concat('region ', id) AS r_name"],
  nation: [9, "id AS n_id, id % 3 AS n_region, concat('nation ', id) AS n_name"],
  supplier: [20, 'id AS s_id, id * 7 % 9 AS s_nation'],
  customer: [60, 'id AS c_id, id * 5 % 9 AS c_nation, id * 37 % 101 - 20 AS c_balance'],
  part: [
    40,
    "id AS p_id, id % 6 AS p_size, concat(CASE WHEN id % 4 = 0 THEN 'promo ' ELSE 'plain ' END, id % 3) AS p_type",
  ],
  orders: [300, 'id AS o_id, id * id % 53 AS o_customer, 2020 + id % 4 AS o_year, id % 5 AS o_priority'],
  line: [
    1500,
    'id * 7 % 290 AS l_order, id * 11 % 37 AS l_part, id * id % 19 AS l_supplier, 1 + id * 13 % 50 AS l_quantity, CAST((100 + id * 17 % 900) AS DECIMAL(9, 0)) * 0.01 AS l_price, id % 7 < 2 AS l_late',
  ],
};

const QUERIES = {
  'a six-way comma join with a cycle': `
    SELECT n_name, sum(l_price * l_quantity) FROM customer, region, supplier, line, nation, orders
    WHERE c_id = o_customer AND l_order = o_id AND l_supplier = s_id AND c_nation = s_nation AND s_nation = n_id
      AND n_region = r_id AND r_name <> 'region 1' AND o_year >= 2021 GROUP BY n_name`,
  'one table twice, with an OR across them': `
    SELECT a.n_name, b.n_name, o_year, sum(CASE WHEN p_type LIKE 'promo%' THEN l_price ELSE 0 END), sum(l_price)
    FROM part, supplier, line, orders, customer, nation a, nation b
    WHERE p_id = l_part AND s_id = l_supplier AND o_id = l_order AND c_id = o_customer AND s_nation = a.n_id AND c_nation = b.n_id
      AND ((a.n_id = 1 AND b.n_id = 2) OR (a.n_id = 7 AND b.n_id = 0)) GROUP BY 1, 2, 3`,
  'a key hidden in the branches of an OR': `
    SELECT sum(l_price) FROM line, part
    WHERE (p_id = l_part AND p_size = 1 AND l_quantity < 10) OR (p_id = l_part AND p_size = 4 AND l_quantity BETWEEN 20 AND 30)`,
  'a correlated minimum over a comma join': `
    SELECT p_id, s_id, l_price FROM part, supplier, line, nation
    WHERE p_id = l_part AND s_id = l_supplier AND s_nation = n_id AND n_region = 1 AND l_price = (
      SELECT min(l_price) FROM line, nation, supplier WHERE p_id = l_part AND s_id = l_supplier AND s_nation = n_id AND n_region = 1)`,
  'EXISTS and NOT EXISTS with inequalities': `
    SELECT s_id, count(*) FROM supplier, orders, line one WHERE s_id = one.l_supplier AND o_id = one.l_order AND one.l_late
      AND EXISTS (SELECT * FROM line two WHERE two.l_order = one.l_order AND two.l_supplier <> one.l_supplier)
      AND NOT EXISTS (SELECT * FROM line three WHERE three.l_order = one.l_order AND three.l_supplier <> one.l_supplier AND three.l_late)
    GROUP BY s_id`,
  'nested IN with a correlated sum': `
    SELECT n_name, s_id FROM supplier, nation WHERE s_nation = n_id AND s_id IN (
      SELECT l_supplier FROM line outside WHERE l_part IN (SELECT p_id FROM part WHERE p_size = 2)
        AND l_quantity > (SELECT 0.6 * sum(l_quantity) FROM line WHERE l_part = outside.l_part AND l_supplier = outside.l_supplier))`,
  'a count over an outer join, counted again': `
    SELECT n, count(*) FROM (SELECT c_id, count(o_id) AS n FROM customer LEFT JOIN orders ON c_id = o_customer AND o_priority <> 2 GROUP BY c_id) t GROUP BY n`,
  'subqueries in WHERE and HAVING': `
    SELECT c_nation, count(DISTINCT c_id), sum(c_balance) FROM customer
    WHERE c_balance > (SELECT avg(c_balance) FROM customer) AND c_id NOT IN (SELECT o_customer FROM orders)
    GROUP BY c_nation HAVING sum(c_balance) > (SELECT max(c_balance) FROM customer)`,
};

const { engine, run } = await startTestEngine({
  'spark.sql.shuffle.partitions': 3,
  'spark.sql.autoBroadcastJoinThreshold': -1,
});
const reference = await openTestDatabase();
for (const [name, [rows, columns]] of Object.entries(TABLES)) {
  const statement = `CREATE TABLE ${name} AS SELECT ${columns} FROM range(${rows}) t(id)`;
  await run(statement);
  reference.database.execute(statement);
}

describe.each([true, false])('with AQE %s', (adaptive) => {
  test.each(Object.entries(QUERIES))('%s', async (_, sql) => {
    const { rows, plan } = await run(sql, { 'spark.sql.adaptive.enabled': adaptive });
    const { schema } = await engine.session.sql(`SELECT * FROM (${sql}) WHERE false`);
    const types = schema.map((field) => field.type);
    const casts = types.map((type, i) => `CAST(#${i + 1} AS ${duckdbType(type)})`);
    const expected = await reference.rows(`SELECT ${casts} FROM (${sql})`, types);
    expect(expected.flat().filter((value) => value !== null).length).toBeGreaterThan(0);
    expect(sorted(rows)).toEqual(
      sorted(expected.map((row) => row.map((value, i) => toJson(value, types[i], 'UTC')))),
    );
    expect(plan).not.toMatch(/CartesianProduct|NestedLoop/);
  });
});
