// Small notebooks that a test stores as another tab would.
import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { expect } from './fixtures';

export const MINE = 'my-0123456789ab';

export const fence = (opening: string, source: string | object): string =>
  `~~~${opening}\n${typeof source === 'string' ? source : JSON.stringify(source)}\n~~~`;

export const notebookOf = (...cells: string[]): string => ['---\nshufflebook: 1\n---', ...cells].join('\n\n');

export const slider = (variable: string, more: object = {}): string =>
  fence(`input cell=${variable}`, {
    ...{ type: 'slider', label: 'Numbers', variable, min: 1, max: 9, step: 1, value: 4 },
    ...more,
  });

export const press = (scope: Page | Locator, name: string): Promise<void> =>
  scope.getByRole('button', { name, exact: true }).click();

export const act = (page: Page, cell: string, action: string): Promise<void> =>
  press(page.getByRole('group', { name: `Actions for ${cell}`, exact: true }), action);

export async function started(page: Page): Promise<void> {
  await page.waitForFunction(() => 'shufflebook' in globalThis);
}

export async function saved(page: Page): Promise<void> {
  await expect(
    page.getByRole('group', { name: 'Notebook' }).getByText('Saved', { exact: true }),
  ).toBeVisible();
}

export async function store(page: Page, text: string, name = MINE, base?: string): Promise<void> {
  await page.evaluate(([key, value]) => shufflebook.writeDocument(key, { version: 1, value }), [
    `library/notebooks/${name}`,
    { text, trusted: true, savedAt: 0, ...(base && { base }) },
  ] as const);
}

export function storedText(page: Page, name = MINE): Promise<string | undefined> {
  return page.evaluate(
    async (key) =>
      ((await shufflebook.readDocument(key)) as { value: { text: string } } | undefined)?.value.text,
    `library/notebooks/${name}`,
  );
}

/** Stores the notebook and opens it. With a `base` it can be reset, as one from a link. */
export async function openOwn(page: Page, text: string, base?: string): Promise<void> {
  await page.goto('/#/notebooks');
  await started(page);
  await store(page, text, MINE, base);
  await page.goto(`/#/notebooks/${MINE}`);
}

export async function demoGenerated(page: Page): Promise<void> {
  const data = page.getByRole('region', { name: 'Data' });
  await expect(data.getByText('user_visit_action', { exact: true })).toBeVisible();
  await expect(data).toHaveAttribute('aria-busy', 'false');
}

/** Stores the text as another tab would, and comes back to this one. */
export async function editElsewhere(page: Page, text: string, base?: string): Promise<void> {
  await saved(page);
  await store(page, text, MINE, base);
  await page.evaluate(() => dispatchEvent(new Event('focus')));
}

/** Until the dialog has closed the page takes no text, and filling a field does not wait for that. */
export async function discardEdits(page: Page): Promise<void> {
  await press(page, 'Reset');
  await press(page, 'Discard my edits');
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

/** Chromium silently drops a page's eleventh download within a second. */
const BETWEEN_DOWNLOADS_MS = 110;

export async function downloaded(
  scope: Page | Locator,
  button: string,
): Promise<{ name: string; content: Buffer }> {
  const page = 'page' in scope ? scope.page() : scope;
  await page.waitForTimeout(BETWEEN_DOWNLOADS_MS);
  const [file] = await Promise.all([page.waitForEvent('download'), press(scope, button)]);
  return { name: file.suggestedFilename(), content: await readFile(await file.path()) };
}

/** With the Share dialog closed before and after. */
export async function reportOf(page: Page, ...extras: string[]): Promise<string> {
  await press(page, 'Share');
  await press(page, 'Preview report…');
  for (const extra of extras) await page.getByRole('dialog').getByLabel(extra).check();
  const { content } = await downloaded(page, 'Download report');
  await press(page, 'Close');
  return content.toString();
}
