import { expect, test } from './fixtures';

test('page flow with no path adds one task for each run', async ({ notebook: { page } }) => {
  const flow = page.getByRole('region', { name: 'Page conversion' });
  const statuses = () => page.evaluate(async () => (await shufflebook.tasks()).map(({ status }) => status));
  await page.goto('/#/notebooks/page-flow');
  await expect(flow.getByRole('list', { name: 'Funnel' })).toBeVisible();
  expect(await statuses()).toEqual(['finished']);
  await expect(flow).toHaveAttribute('aria-busy', 'false');
  await expect(page.getByRole('group', { name: 'How it ran' }).first()).toBeVisible();
  await expect(page.getByRole('group', { name: 'Advice' })).toHaveCount(0);
  await flow.getByRole('button', { name: 'Run', exact: true }).click();
  await expect.poll(async () => (await statuses()).length).toBeGreaterThan(1);
  await expect(flow).toHaveAttribute('aria-busy', 'false');
  expect(await statuses()).toEqual(['finished', 'finished']);
});
