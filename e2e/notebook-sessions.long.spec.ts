import { readFile } from 'node:fs/promises';
import { expect, expectRows, test } from './fixtures';
import {
  demoGenerated,
  discardEdits,
  editElsewhere,
  fence,
  MINE,
  notebookOf,
  openOwn,
  press,
  saved,
  slider,
  store,
} from './own-notebook';

const AQE = 'spark.sql.adaptive.enabled';
const OTHER = 'my-ba9876543210';

test("a notebook's settings, views and functions are its own, and return after a reload", async ({
  page,
  notebook,
}) => {
  await openOwn(
    page,
    notebookOf(
      '# Mine',
      fence('sql cell=setting', `SET ${AQE} = false`),
      fence(
        'sql cell=function',
        'CREATE TEMPORARY FUNCTION twice(n INT) RETURNS INT LANGUAGE JAVASCRIPT AS $$ return 2 * n; $$',
      ),
      fence(
        'sql cell=write',
        'CREATE TABLE kept AS SELECT * FROM range(9); CACHE TABLE held AS SELECT * FROM kept',
      ),
      fence('sql cell=view', 'CREATE TEMPORARY VIEW doubled AS SELECT id, twice(id) AS n FROM held'),
      slider('size'),
      fence('sql cell=total', 'SELECT sum(n) AS total FROM doubled WHERE id < ${size}'),
      fence('js cell=script', `(await sql('SET ${AQE}')).rows[0][1]`),
    ),
  );
  const total = notebook.sqlCell('total');
  const printed = page.getByRole('log', { name: 'Output' });
  await demoGenerated(page);
  await press(page, 'Run all');
  await expect(printed).toHaveText('false');
  await expectRows(total, 'Result', [['12']]);
  expect((await page.evaluate(() => shufflebook.sql('SELECT max(n) FROM doubled'))).rows).toEqual([[16]]);

  await test.step('another notebook has only the stored table', async () => {
    await store(page, notebookOf('# Other', fence('sql cell=q', '')), OTHER);
    await page.goto(`/#/notebooks/${OTHER}`);
    await expectRows(await notebook.runSql('q', `SET ${AQE}`), 'Result', [[AQE, 'true']]);
    await expectRows(await notebook.runSql('q', 'SELECT count(*) FROM kept'), 'Result', [['9']]);
    await expect(await notebook.runSql('q', 'SELECT * FROM doubled')).toContainText('no table or view');
    await saved(page);
    await page.goto(`/#/notebooks/${MINE}`);
    await page.getByRole('slider', { name: 'Numbers' }).fill('3');
    await expectRows(total, 'Result', [['6']]);
  });

  await test.step('a knob, a run and a download after a reload', async () => {
    await saved(page);
    await page.reload();
    await page.getByRole('slider', { name: 'Numbers' }).fill('5');
    await expectRows(total, 'Result', [['20']]);
    const script = page.getByRole('region', { name: 'JavaScript cell script' });
    await script.getByRole('textbox').fill(`'still ' + (await sql('SET ${AQE}')).rows[0][1]`);
    await press(script, 'Run');
    await expect(printed).toHaveText('still false');
    await saved(page);
    await page.reload();
    const [file] = await Promise.all([page.waitForEvent('download'), press(total, 'CSV')]);
    expect(await readFile(await file.path(), 'utf8')).toMatch(/total\s+20/);
  });
});

test('no result outlasts its text or its task, and every page takes a drop', async ({ page, notebook }) => {
  const withQuery = (query: string) =>
    notebookOf(
      `# A *very* long ${'title'.repeat(20)}`,
      fence('sql cell=q', query),
      fence('task cell=analysis module=hot-products', {}),
    );
  await openOwn(page, withQuery('SELECT 1'), withQuery('SELECT 1'));
  await demoGenerated(page);
  const cell = notebook.sqlCell('q');
  const title = page.getByRole('heading', { level: 1 });
  expect(await title.evaluate((heading) => heading.scrollWidth - heading.clientWidth)).toBe(0);

  await test.step("a reset, and another tab's edit", async () => {
    await expectRows(await notebook.runSql('q', 'SELECT 2'), 'Result', [['2']]);
    await discardEdits(page);
    await expect(cell.getByRole('table')).toHaveCount(0);
    await expect(await notebook.runSql('q', 'SELECT nothing')).toContainText('Line 1');
    await editElsewhere(page, withQuery('SELECT 3'));
    await expect(cell.getByRole('textbox')).toHaveText('SELECT 3');
    await expect(cell.getByRole('alert')).toHaveCount(0);
  });

  await test.step('a deleted task', async () => {
    await expect(page.getByText('The SQL behind it')).toBeVisible();
    await page.evaluate(async () => {
      for (const { taskId } of await shufflebook.tasks()) await shufflebook.deleteTask(taskId);
      dispatchEvent(new Event('focus'));
    });
    await expect(page.getByText('The SQL behind it')).toHaveCount(0);
  });

  await test.step('a drop on the Tasks page, whose summary stays where it was shown', async () => {
    await page.goto('/#/tasks');
    await expect(title).toHaveText('Tasks');
    await notebook.drop('actions.tsv', await readFile('e2e/files/actions.tsv', 'utf8'));
    await expect(notebook.report).toBeVisible();
    await page.goto(`/#/notebooks/${MINE}`);
    await expect(cell).toBeVisible();
    await expect(notebook.report).toHaveCount(0);
  });

  await test.step('a notebook that is not stored leads to the list, with plain titles', async () => {
    await page.evaluate(
      (name) => shufflebook.writeDocument('library/names', { version: 1, value: [name] }),
      MINE,
    );
    await page.goto(`/#/notebooks/${OTHER}`);
    await expect(page.getByText('That notebook is not in this browser')).toBeVisible();
    await expect(page.getByRole('link', { name: /^A very long title/ })).toBeVisible();
  });
});
