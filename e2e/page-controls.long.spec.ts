import type { Locator, Page } from '@playwright/test';
import { expect, test } from './fixtures';
import { reportOf } from './own-notebook';

const button = (scope: Page | Locator, name: string) => scope.getByRole('button', { name, exact: true });
const taskCount = (page: Page) => page.evaluate(async () => (await shufflebook.tasks()).length);

/** A double click whose first click has had its whole effect before the second comes. */
async function slowDoubleClick(target: Locator, between: () => Promise<unknown>) {
  const { mouse } = target.page();
  await target.click();
  await between();
  await mouse.down({ clickCount: 2 });
  await mouse.up({ clickCount: 2 });
}

async function report(page: Page) {
  const html = await reportOf(page, 'Raw rows');
  const shown = await page.context().newPage();
  await shown.setContent(html);
  return shown;
}

test('a double click acts once, in a time zone that is an offset', async ({ notebook: { page } }) => {
  await page.goto('/#/tasks');
  await expect(button(page, 'New task')).toBeEnabled();
  await page.evaluate(() => shufflebook.sql("SET TIME ZONE 'GMT+8'"));
  const dialog = page.getByRole('dialog');

  await button(page, 'New task').dblclick();
  await dialog.getByLabel('Repeat on a schedule').check();
  await button(dialog, 'Save the schedule').dblclick();
  await expect(page.getByText(/Next run: .* 06:00:00 \(GMT\+8\)/)).toHaveCount(1);

  await button(page, 'New task').click();
  await button(dialog, 'Queue the task').dblclick();
  await expect(button(page, 'Rerun')).toHaveCount(1);
  await slowDoubleClick(button(page, 'Rerun'), () => expect(button(page, 'Rerun')).toHaveCount(2));
  // The next click counts, and by its end any task of the ignored one would be there too.
  await button(page, 'Rerun').last().click();
  await expect(button(page, 'Rerun')).toHaveCount(3);
  expect(await taskCount(page)).toBe(3);
  expect(await page.evaluate(() => shufflebook.schedules())).toHaveLength(1);
});

test('reports and the stream show what is chosen', async ({ notebook, page, context }) => {
  await page.goto('/#/notebooks/sessions');
  await notebook.pick('e2e/files/actions.tsv');
  await expect(notebook.report).toBeVisible();
  await notebook.settled();

  await test.step('the report of Sessions names the category', async () => {
    const chip = page.getByRole('group', { name: 'Category', exact: true }).getByRole('button').nth(1);
    await chip.click();
    const shown = await report(page);
    await expect(shown.locator('[aria-pressed=true]')).toHaveText(await chip.innerText());
    await expect(shown.getByText(`In category ${await chip.innerText()}.`)).toBeVisible();
    await shown.close();
  });

  const live = page.getByRole('region', { name: 'Live stream' });
  await test.step('a replayed CSV has each of its days, on the page and in the report', async () => {
    await page.goto('/#/notebooks/ads');
    await page.getByLabel('Clicks that bring a ban').fill('2');
    const clicks = ['7,1,east,a,1511658000', '7,1,east,a,1511658060', '8,2,west,b,1511744400'];
    await live.getByLabel('Source').selectOption('file');
    const buffer = Buffer.from([...clicks, clicks[2]].join('\n'));
    await live
      .locator('input[type=file]')
      .setInputFiles({ name: 'clicks.csv', mimeType: 'text/csv', buffer });
    await button(live, 'Start').click();
    await expect(live.getByRole('heading', { name: 'west' })).toBeVisible();
    await live.getByLabel('Day', { exact: true }).selectOption('2017-11-26');
    await expect(live.getByRole('heading', { name: 'east' })).toBeVisible();
    const shown = await report(page);
    await expect(shown.getByRole('heading', { name: 'east' })).toBeVisible();
    await expect(shown.getByText('clicks.csv')).toBeVisible();
    await expect(shown.getByText('Lift the ban', { exact: true })).toHaveCount(0);
    await shown.close();
  });

  await test.step("a double click does not lift the next user's ban", async () => {
    const lifts = live.getByRole('button', { name: /^Lift the ban/ });
    await slowDoubleClick(lifts.first(), () => expect(lifts).toHaveCount(1));
    await lifts.click();
    await expect(live.getByText('Nobody is banned.')).toBeVisible();
    await expect(live.getByRole('alert')).toHaveCount(0);
  });

  await test.step('the refusal goes when this tab takes the stream over', async () => {
    const other = await context.newPage();
    await other.goto('/#/tasks');
    await expect(button(other, 'New task')).toBeEnabled();
    // The first tab holds the stream while it lifts a ban, and may not have let go yet.
    await expect(() => other.evaluate(() => shufflebook.controlStream({ action: 'reset' }))).toPass();
    await other.evaluate(async () => {
      const source = { kind: 'generator', rate: 100, bots: 1 } as const;
      await shufflebook.controlStream({ action: 'create', source, blacklistThreshold: 2 });
    });
    await page.reload();
    await live
      .getByRole('button', { name: /^Lift the ban/ })
      .first()
      .click();
    await expect(live.getByRole('alert')).toContainText('open in another tab');
    await other.close();
    await expect(live.getByText('Running', { exact: true })).toBeVisible();
    await expect(live.getByRole('alert')).toHaveCount(0);
  });
});
