// What the user does while the page is still loading its parts.
import type { Page } from '@playwright/test';
import { expect, expectRows, test } from './fixtures';
import { fence, notebookOf, openOwn, press } from './own-notebook';

// A service worker would answer before a route is asked.
test.use({ serviceWorkers: 'block' });

/** Holds back the files that match, until the returned function is called. */
async function holdBack(page: Page, files: RegExp): Promise<() => void> {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(files, (route) => released.then(() => route.continue()));
  return release;
}

test('a cell that is added before the editor has loaded gets the keyboard', async ({ notebook, page }) => {
  const release = await holdBack(page, /code-editor/);
  await openOwn(page, notebookOf('# Empty'));
  await press(page.getByRole('group', { name: 'Add a cell' }), 'SQL');
  const cell = notebook.sqlCell('query');
  await expect(cell.locator('pre')).toBeFocused();
  release();
  await expect(cell.getByRole('textbox')).toBeFocused();
});

test('Run all, double-clicked before the first visit has its data, runs every cell once', async ({
  notebook,
  page,
}) => {
  await openOwn(
    page,
    notebookOf(
      fence('sql cell=first', 'CREATE TABLE runs (n INT); INSERT INTO runs VALUES (1); SELECT n FROM runs'),
      fence('sql cell=second', 'SELECT count(*) > 0 AS found FROM user_visit_action'),
    ),
  );
  await page.getByRole('button', { name: 'Run all' }).dblclick();
  await expectRows(notebook.sqlCell('second'), 'Result', [['true']]);
  await expect(page.getByRole('button', { name: 'Run all' })).toBeVisible();
  await expectRows(notebook.sqlCell('first'), 'Result', [['1']]);
  await expect(page.getByRole('alert')).toHaveCount(0);
});
