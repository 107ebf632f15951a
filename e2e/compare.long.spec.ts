import { expect, test } from './fixtures';

const SKEWED_JOIN = `SET spark.sql.adaptive.enabled = false;
SET spark.sql.autoBroadcastJoinThreshold = -1;
SET spark.sql.shuffle.partitions = 6;
SELECT count(*), sum(v)
FROM (SELECT if(id % 4 = 0, id % 100, 7) AS k FROM range(0, 40000, 1, 4))
JOIN (SELECT id AS k, id * 2 AS v FROM range(100)) USING (k)`;

const TWO_WAYS_TO_COUNT = `--- runs repeats=1 warmups=0
--- setup js
const pairs = sc.parallelize([...Array(100).keys()], 2).map((n) => [n % 5, 1]);
--- variant js: groupByKey
pairs.groupByKey().mapValues((ones) => ones.length).collect()
--- variant js: reduceByKey
pairs.reduceByKey((a, b) => a + b).collect()
--- variant js fails: Not serializable
const one = 1;
pairs.map(() => one).count()`;

test('a skewed join is inspected, and its fix is compared with it', async ({ page, notebook }) => {
  await page.goto('/#/notebooks/sessions');
  await notebook.settled();
  await expect(page.getByRole('group', { name: 'Advice' })).toHaveCount(0);

  const cell = await notebook.runSql('by-hour', SKEWED_JOIN);
  const advice = cell.getByRole('article', { name: /is skewed/ });
  await expect(advice).toContainText('k = 7 (about');

  await test.step('the inspector shows the stages, blocks, settings and executors', async () => {
    await cell.getByRole('button', { name: 'Inspect' }).click();
    const dialog = page.getByRole('dialog');
    await dialog.getByRole('button', { name: /SortMergeJoin/ }).click();
    await expect(dialog.getByRole('table', { name: 'Task quantiles' })).toContainText('Shuffle rows read');
    await expect(dialog.getByRole('img', { name: /map tasks to 6 reducers/ })).toBeVisible();
    await expect(dialog.getByRole('img', { name: /from 4 maps to 6 reducers/ }).first()).toBeVisible();
    await dialog.getByRole('button', { name: 'Settings' }).click();
    await expect(dialog).toContainText('spark.sql.shuffle.partitions = 6');
    await dialog.getByRole('button', { name: 'Storage' }).click();
    await expect(dialog.getByRole('table', { name: 'Storage' })).toContainText('user_info');
    await dialog.getByRole('button', { name: 'Executors' }).click();
    await dialog.getByRole('button', { name: 'Kill executor 0' }).click();
    await expect(dialog.getByRole('button', { name: 'Kill executor 0' })).toHaveCount(0);
    await page.keyboard.press('Escape');
  });

  await advice.getByRole('button', { name: 'Try the fix' }).click();
  const compare = page.getByRole('region', { name: 'Compare cell fix', exact: true });
  const results = compare.getByRole('group', { name: 'Comparison results' });
  await expect(results).toContainText('the results are the same');
  await results.getByText('The difference between the plans').click();
  await expect(results.getByRole('group', { name: 'Plan difference' })).toContainText('+');
  await expect(results.getByRole('group', { name: 'Plan difference' })).toContainText('skew=true');

  await test.step('JavaScript variants run in a worker', async () => {
    const { variants, asExpected } = await page.evaluate(
      (text) => shufflebook.compare(text),
      TWO_WAYS_TO_COUNT,
    );
    expect(asExpected).toBe(true);
    expect(variants.map(({ sameResult, shuffleRows }) => [sameResult, shuffleRows])).toEqual([
      [true, 100],
      [true, 10],
      [null, 0],
    ]);
  });
});
