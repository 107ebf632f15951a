import { readFile } from 'node:fs/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { expect, expectRows, test } from './fixtures';
import { reportOf } from './own-notebook';

const LESSON = `---
shufflebook: 1
---

# Counting

![A tracker](https://example.invalid/pixel.png) <script>document.title = 'ran'</script>

## Turn the knob

~~~input cell=n
{ "type": "slider", "label": "Numbers", "variable": "n", "min": 1, "max": 9, "step": 1, "value": 4 }
~~~

~~~sql cell=total
SELECT sum(id) AS total FROM range(\${n})
~~~
`;

const KNOBS = `---
shufflebook: 1
---

# Knobs

~~~input cell=size
{ "type": "select", "label": "Size", "variable": "size", "options": [4, 8], "value": 4 }
~~~

~~~input cell=aqe
{ "type": "toggle", "label": "Adaptive", "setting": "spark.sql.adaptive.enabled", "value": true }
~~~

~~~sql cell=setting
SET spark.sql.adaptive.enabled
~~~

~~~sql cell=points name=points
SELECT id, id * id AS square, if(id % 2 = 0, '=even', 'odd') AS kind FROM range(\${size})
~~~

~~~chart cell=dots
{ "from": "points", "mark": "dot", "x": "id", "y": "square", "color": "kind" }
~~~

~~~chart cell=lines
{ "from": "points", "mark": "line", "x": "id", "y": "square", "color": "kind" }
~~~

~~~compare cell=both
--- variant: Count
SELECT count(*) FROM points
--- variant: Sum
SELECT sum(1) FROM points
~~~
`;

const linkTo = (text: string) => `/#/shared/1/${gzipSync(text).toString('base64url')}`;
const button = (scope: Page | Locator, name: string) => scope.getByRole('button', { name, exact: true });
const heading = (page: Page, name: string) => page.getByRole('heading', { name, exact: true });
const knob = (page: Page) => page.getByRole('slider', { name: 'Numbers' });
const saved = (page: Page) =>
  page.getByRole('group', { name: 'Notebook' }).getByText('Saved', { exact: true });

async function download(control: Locator): Promise<string> {
  const [file] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  return readFile(await file.path(), 'utf8');
}

async function expectAccessible(page: Page, view: string): Promise<void> {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    // A stale result is faded on purpose, like a disabled control.
    const { violations } = await new AxeBuilder({ page }).exclude('.stale').setLegacyMode().analyze();
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
    expect.soft(serious, `${view}, ${colorScheme}`).toEqual([]);
  }
}

test('a learner opens a link, allows it and turns a knob', async ({ page, notebook }) => {
  const total = notebook.sqlCell('total');
  await page.goto(linkTo(LESSON));

  await test.step('nothing runs or loads, even when the data has arrived', async () => {
    await expect(heading(page, 'Counting')).toBeVisible();
    await expect(notebook.data.getByText('user_visit_action', { exact: true })).toBeVisible();
    await expect(notebook.data).toHaveAttribute('aria-busy', 'false');
    await knob(page).fill('5');
    await expectAccessible(page, 'a link');
    await expect(total.getByRole('table')).toHaveCount(0);
    await expect(page.locator('main img, main script')).toHaveCount(0);
  });

  await button(page, 'Allow and run').click();
  await expectRows(total, 'Result', [['10']]);
  await knob(page).press('ArrowRight');
  await expectRows(total, 'Result', [['15']]);

  await test.step('a damaged link and a newer one are explained', async () => {
    await page.goto(linkTo(LESSON).slice(0, -9));
    await expect(page.getByRole('alert')).toContainText('This link is damaged');
    await page.goto(linkTo(LESSON).replace('/1/', '/2/'));
    await expect(page.getByRole('alert')).toContainText('Open it in a newer Shufflebook');
  });

  await test.step('the link opens where the learner left off, and can be reset', async () => {
    await page.goto(linkTo(LESSON));
    await expect(knob(page)).toHaveValue('6');
    await button(page, 'Reset').click();
    await button(page, 'Discard my edits').click();
    await expect(knob(page)).toHaveValue('4');
  });
});

test('an analyst queries a log in a new notebook, exports it and comes back', async ({ page, notebook }) => {
  const QUERY = "SELECT count(*) AS actions, '<i>mine</i>' AS note FROM user_visit_action";
  // One of the log's 15 lines is malformed.
  const answer = [['14', '<i>mine</i>']];
  await page.goto('/#/notebooks');
  await button(page, 'New notebook').click();
  await notebook.pick('e2e/files/actions.tsv');
  await expect(notebook.report).toBeVisible();
  await expectRows(await notebook.runSql('query', QUERY), 'Result', answer);
  await button(page, 'Rename').click();
  await page.getByLabel('Title').fill('March');
  await page.keyboard.press('Enter');

  await button(page, 'Share').click();
  const markdown = await download(button(page, 'Download Markdown'));
  expect(markdown).toMatch(/^---\nshufflebook: 1\n---\n\n# March\n/);
  expect(markdown).toContain(`sql cell=query\n${QUERY}\n`);
  await expectAccessible(page, 'sharing');
  await button(page, 'Close').click();
  const html = await reportOf(page, 'Raw rows');
  const report = await page.context().newPage();
  await report.setContent(html);
  await expect(report.getByRole('cell')).toHaveText(answer[0]);
  await report.close();

  await expect(saved(page)).toBeVisible();
  await page.reload();
  await expect(heading(page, 'March')).toBeVisible();
  await expectRows(notebook.sqlCell('query'), 'Result', answer);

  await test.step('when another tab has saved first, both versions are kept', async () => {
    await page.evaluate(
      async (text) => {
        const key = `library/notebooks/${location.hash.split('/')[2]}`;
        await shufflebook.writeDocument(key, { version: 1, value: { text, trusted: true, savedAt: 0 } });
      },
      markdown.replace('March', 'April'),
    );
    await notebook.sqlCell('query').getByRole('textbox').press('ControlOrMeta+End');
    await page.keyboard.insertText(' -- mine');
    await expect(page.getByText('Another tab changed this notebook first')).toBeVisible();
    await expect(notebook.sqlCell('query').getByRole('textbox')).toContainText('-- mine');
    await page.getByRole('navigation', { name: 'Pages' }).getByRole('link', { name: 'Notebooks' }).click();
  });

  await test.step('the list duplicates, deletes and imports', async () => {
    const titles = page.getByRole('list', { name: 'My notebooks' }).getByRole('link');
    const april = page.getByRole('group', { name: 'April', exact: true });
    await button(april, 'Duplicate').click();
    await expect(titles).toHaveText(['April (copy)', 'March (my copy)', 'April']);
    await button(april, 'Delete').click();
    await button(page, 'Delete the notebook').click();
    await expect(titles).toHaveText(['April (copy)', 'March (my copy)']);

    const pick = (text: string) =>
      page
        .getByLabel('Notebook file')
        .setInputFiles({ name: 'm.md', mimeType: 'text/markdown', buffer: Buffer.from(text) });
    await pick(markdown.replace('shufflebook: 1', 'shufflebook: 99'));
    await expect(page.getByRole('alert')).toContainText(/m\.md was not imported.*format 99/);
    await expectAccessible(page, 'the list');
    await pick(markdown);
    await expect(heading(page, 'March')).toBeVisible();
    await expect(button(page, 'Allow and run')).toBeVisible();
  });

  await test.step('the first screen, on this log, is accessible and makes a report with its charts', async () => {
    await page.goto('/#/notebooks/sessions');
    await notebook.settled();
    await expectAccessible(page, 'the session notebook');
    await button(notebook.sqlCell('by-hour'), 'Inspect').click();
    await expect(page.getByRole('dialog').locator('svg, table').first()).toBeVisible();
    await expectAccessible(page, 'the inspector');
    await button(page, 'Close').click();
    const html = await reportOf(page);
    expect(html).toContain('<svg');
    expect(html).not.toMatch(/<script|<link|<input/);
    await page.getByRole('link', { name: 'Overview' }).click();
    await expect(page.getByRole('group', { name: 'Users', exact: true })).toBeVisible();
    await expect(page.locator('[aria-busy=true], .stale')).toHaveCount(0);
    await expectAccessible(page, 'the overview');
    await button(page.getByRole('navigation', { name: 'Ways to start' }), 'Teach').click();
    await expect(page.getByRole('navigation', { name: 'Presentation' })).toContainText('1 of');
  });

  await test.step('the other pages are accessible', async () => {
    for (const [name, last] of [
      ['page-flow', 'exits'],
      ['hot-products', 'cities'],
    ]) {
      await page.goto(`/#/notebooks/${name}`);
      await expect(notebook.sqlCell(last).locator('table, [role=alert]').first()).toBeVisible();
      await expectAccessible(page, name);
    }
    await page.goto('/#/tasks');
    await expect(button(page, 'Rerun').first()).toBeVisible();
    await expectAccessible(page, 'the tasks');
  });

  await test.step('an edit of an older shipped notebook says that a newer one is there', async () => {
    await page.goto('/#/notebooks');
    await page.evaluate((text) => {
      const value = { text, base: text, trusted: true, savedAt: 0 };
      return shufflebook.writeDocument('library/notebooks/sessions', { version: 1, value });
    }, markdown);
    await page.goto('/#/notebooks/sessions');
    await button(page, 'Get the newer one').click();
    await button(page, 'Keep a copy and reset').click();
    await expect(heading(page, 'How people use the shop')).toBeVisible();
    await expect
      .poll(() => page.evaluate(() => shufflebook.readDocument('library/notebooks/sessions')))
      .toBeUndefined();
  });
});

test('a trainer presents, turns a knob and shares where it stands', async ({ page, notebook }) => {
  const total = notebook.sqlCell('total');
  await page.goto(linkTo(LESSON));
  await button(page, 'Allow and run').click();
  await expectRows(total, 'Result', [['6']]);

  await button(page, 'Present').click();
  await expect(page.getByRole('navigation', { name: 'Presentation' })).toContainText('1 of 2');
  await expect(total).toBeHidden();
  await page.keyboard.press('ArrowRight');
  await expect(heading(page, 'Counting')).toBeHidden();
  await knob(page).press('ArrowLeft');
  await expectRows(total, 'Result', [['3']]);
  await expectAccessible(page, 'presenting');

  await button(page, 'Share').click();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  const carried = String(gunzipSync(Buffer.from(link.split('#/shared/1/')[1], 'base64url')));
  expect(carried).toContain('# Counting');
  await page.keyboard.press('Escape');
  await knob(page).press('Escape');
  await expect(heading(page, 'Counting')).toBeVisible();

  await page.goto(link);
  await expect(button(page, 'Allow and run')).toBeVisible();
  await expect(knob(page)).toHaveValue('3');
  await expect(total.getByRole('table')).toHaveCount(0);
});

test('selects and toggles drive results and charts, which can be downloaded', async ({ page, notebook }) => {
  const dots = page.getByRole('region', { name: 'Chart cell dots' }).locator('[aria-label=dot] circle');
  await page.goto(linkTo(KNOBS));
  await button(page, 'Allow and run').click();
  await expect(page.getByRole('group', { name: 'Comparison results' })).toContainText(
    'the results are the same',
  );
  await expect(dots).toHaveCount(4);
  await expect(page.locator('[aria-label=line] path')).toHaveCount(2);
  await expectAccessible(page, 'charts and a comparison');

  await page.getByRole('combobox', { name: 'Size' }).selectOption('8');
  await expect(dots).toHaveCount(8);
  await page.getByRole('switch', { name: 'Adaptive' }).uncheck();
  await expectRows(notebook.sqlCell('setting'), 'Result', [['spark.sql.adaptive.enabled', 'false']]);
  const csv = await download(button(notebook.sqlCell('points'), 'CSV'));
  expect(csv).toContain('7,49,odd');
  expect(csv).toMatch(/^0,0,"?'=even/m);

  const copies = page.getByRole('region', { name: /^SQL cell/ });
  await notebook.sqlCell('points').hover();
  await button(page.getByRole('group', { name: 'Actions for points', exact: true }), 'Duplicate').click();
  await expect(copies).toHaveCount(3);

  await page.goto('/#/notebooks/ads');
  await expect(page.locator('main figure svg').first()).toBeVisible();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await expectAccessible(page, 'the ads notebook');
});
