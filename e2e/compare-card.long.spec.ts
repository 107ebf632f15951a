import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './fixtures';
import { fence, notebookOf, openOwn, press, saved, slider } from './own-notebook';

const COMPARISON = `--- runs warmups=0 repeats=2
--- setup
SET spark.sql.adaptive.enabled = false;
SET spark.sql.shuffle.partitions = \${n};
CREATE TEMP VIEW t AS SELECT id, if(id % 5 = 0, id, 7) AS k FROM range(0, \${rows}, 1, 2)
--- variant: By key
CREATE TEMP VIEW dealt AS
SELECT * FROM t DISTRIBUTE BY k
--- variant fix: Salted
CREATE TEMP VIEW dealt AS
SELECT * FROM t DISTRIBUTE BY k, id % 16
--- shared
SELECT sum(id) FROM dealt
--- figures
SELECT count(*) AS Tasks FROM system.tasks`;

const NOTEBOOK = notebookOf(
  '# Skew',
  '## Run it',
  slider('n', { label: 'Reducers' }),
  slider('rows', { label: 'Rows', group: 'Choose the data', min: 1000, max: 9000, value: 5000 }),
  fence('compare cell=run auto', COMPARISON),
  '## The end',
);

test('a comparison is one card, which can be edited, replayed and presented', async ({
  notebook: { page },
}) => {
  await openOwn(page, NOTEBOOK);
  const results = page.getByRole('group', { name: 'Comparison results' });
  const verdict = results.getByText('the results are the same');
  const [plain, salted] = ['By key', 'Salted'].map((name) =>
    page.getByRole('group', { name: `Run of ${name}` }),
  );
  const picture = (reducers: number) =>
    plain.getByRole('img', { name: `2 map tasks to ${reducers} reducers` });
  const code = salted.getByRole('textbox');
  const knob = page.getByRole('slider', { name: 'Reducers' });
  await press(results, 'Run');
  await expect(verdict).toBeVisible();

  await test.step('each column has its own code, and both name the hot key', async () => {
    await expect(salted.locator('.cm-differs')).toHaveText(['SELECT * FROM t DISTRIBUTE BY k, id % 16']);
    await expect(results).not.toContainText('system.tasks');
    for (const column of [plain, salted]) await expect(column).toContainText('k = 7');
    await expect(page.getByRole('slider', { name: 'Rows' })).toBeHidden();
    const { violations } = await new AxeBuilder({ page }).include('.card').setLegacyMode().analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  });

  await test.step('the scrubber goes back to before the shuffle, and a replay ends by itself', async () => {
    const bands = plain.locator('figure path:not([d=""])');
    await expect(bands).not.toHaveCount(0);
    await page.getByRole('slider', { name: 'Moment of the replay' }).fill('0');
    await expect(bands).toHaveCount(0);
    await page.getByRole('slider', { name: 'Moment of the replay' }).fill('180');
    await press(results, 'Replay');
    await expect(results.getByText(/× slower/)).toBeVisible();
    await expect(results.getByRole('button', { name: 'Replay' })).toBeVisible();
  });

  await test.step('an edit in a column runs, and is undone', async () => {
    await code.click();
    await code.press('ControlOrMeta+End');
    await page.keyboard.insertText(', nope');
    await code.press('Shift+Enter');
    await expect(salted.getByRole('alert')).toContainText('nope');
    await expect(salted.locator('.cm-error-place')).toHaveText('nope');
    await code.press('ControlOrMeta+z');
    await expect(code).not.toContainText('nope');
    await code.press('Shift+Enter');
    await expect(verdict).toBeVisible();
    await saved(page);
    await page.reload();
    await expect(picture(4)).toBeVisible();
  });

  await test.step('on a phone, the result comes before the code', async () => {
    await page.setViewportSize({ width: 390, height: 800 });
    const top = async (part) => (await part.boundingBox()).y;
    await expect
      .poll(async () => (await top(picture(4))) < (await top(plain.getByRole('textbox'))))
      .toBe(true);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  await test.step('a slide holds the knob, the verdict and the picture', async () => {
    await page.setViewportSize({ width: 1280, height: 720 });
    await press(page, 'Present');
    await page.keyboard.press('PageDown');
    await knob.fill('6');
    for (const part of [picture(6), verdict, knob]) await expect(part).toBeInViewport({ ratio: 1 });
  });

  await test.step('Escape closes a panel first, and a clicker works from an editor', async () => {
    const slides = page.getByRole('navigation', { name: 'Presentation' });
    await page.getByRole('button', { name: /in this tab/ }).click();
    await page.keyboard.press('Escape');
    await expect(page.getByRole('group', { name: 'Executors' })).toBeHidden();
    await code.click();
    await page.keyboard.press('PageDown');
    await expect(slides).toContainText('3 of 3');
    await page.keyboard.press('Escape');
    await press(page, 'Present');
    await expect(slides).toContainText('3 of 3');
  });
});
