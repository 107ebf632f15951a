import { expect, test } from 'vitest';
import { operatorsOf, scansOf, withoutExpressionIds } from '../../contract/logged-plan';
import { advise } from '../../diagnosis/advisor';
import { startTestEngine } from '../../testing/engine';
import { planText } from './plan-text';

const { engine, run } = await startTestEngine({ 'spark.sql.shuffle.partitions': 4 });
await run('CREATE TABLE sales AS SELECT id, id % 10 AS shop FROM range(20000)');
await run('CREATE TABLE shops AS SELECT id AS k FROM range(10)');

async function logged(sql) {
  const group = crypto.randomUUID();
  await engine.session.sql(sql, { group });
  const of = (wanted) =>
    engine.log.events(group).flatMap(({ kind, record }) => (kind === wanted ? record : []));
  return { queries: of('query'), jobs: of('job'), stages: of('stage'), tasks: of('task') };
}

const factsOf = (tree, key) => operatorsOf(tree).flatMap(({ operator }) => operator[key] ?? []);
const JOIN = 'SELECT /*+ MERGE(shops) */ id FROM sales LEFT JOIN shops ON shop = k';

test('a logged plan is plain data with typed facts, and its text is printed from it', async () => {
  const { queries, stages } = await logged(JOIN);
  const [{ plan, planTree }] = queries;
  expect(planText(JSON.parse(JSON.stringify(planTree)))).toBe(plan);
  const [join] = factsOf(planTree, 'join');
  expect(join).toMatchObject({ type: 'LeftOuter', strategy: 'SortMergeJoin', skew: false });
  expect([...join.leftKeys, ...join.rightKeys].map(withoutExpressionIds)).toEqual(['shop', 'k']);
  expect(join).toMatchObject({ hinted: true, keyFacts: [{ columns: [['shop'], ['k']], nullSafe: false }] });
  expect(factsOf(planTree, 'partitioning')).toMatchObject(
    [join.leftKeys, join.rightKeys].map((keys) => ({ kind: 'hash', keys, partitions: 4 })),
  );
  expect(factsOf(planTree, 'stage')).toEqual(
    stages.slice(0, 2).map(({ stageId, shuffle }) => ({ kind: 'shuffle', stageId, bytes: shuffle.bytes })),
  );
  expect(factsOf(planTree, 'shuffleRead')[0]).toMatchObject({
    coalesced: true,
    partitions: stages[2].taskCount,
  });
  expect(factsOf(planTree, 'scan')[0]).toEqual({ kind: 'table', name: 'sales', columns: ['id', 'shop'] });
  expect(operatorsOf(planTree).find(({ operator }) => operator.join).operator.rows).toBe(20000);
  expect(factsOf({ root: planTree.root.adaptive.initialPlan, subqueries: [] }, 'stage')).toEqual([]);
});

test('its scans are found behind views and in subqueries', async () => {
  await run('CREATE TEMP VIEW last_shop AS SELECT * FROM sales WHERE shop = (SELECT max(k) FROM shops)');
  const [{ planTree }] = (await logged('SELECT * FROM last_shop')).queries;
  expect(new Set(scansOf(planTree).map(({ name }) => name))).toEqual(new Set(['sales', 'shops']));
});

test('the advisor reads the tree, and passes over a record that has only text', async () => {
  const records = await logged(JOIN);
  expect(advise(records).map(({ kind }) => kind)).toContain('broadcast');
  const queries = records.queries.map((query) => ({ ...query, planTree: undefined }));
  expect(advise({ ...records, queries }).map(({ kind }) => kind)).not.toContain('broadcast');
});

test('a plan too deep to clone is logged as text alone', async () => {
  const steps = Array.from(
    { length: 55 },
    (_, i) => `t${i + 1} AS (SELECT max(id) + 1 AS id FROM t${i} GROUP BY id % 2)`,
  );
  const [query] = (await logged(`WITH t0 AS (SELECT * FROM range(4)), ${steps} SELECT * FROM t55`)).queries;
  expect(query.plan).toContain('HashAggregate');
  expect(query.planTree).toBeUndefined();
});
