import { test as base, expect, type Locator, type Page } from '@playwright/test';
import type { Shufflebook } from '../src/host/api';

declare global {
  var shufflebook: Shufflebook;
}

type Files = Parameters<Locator['setInputFiles']>[0];

export class NotebookPage {
  readonly data: Locator;
  readonly preview: Locator;
  readonly report: Locator;
  readonly analysis: Locator;

  constructor(readonly page: Page) {
    this.data = page.getByRole('region', { name: 'Data' });
    this.preview = page.getByRole('dialog', { name: 'Import preview' });
    this.report = page.getByRole('region', { name: 'Import' });
    this.analysis = page.getByRole('region', { name: 'Session analysis' });
  }

  get sessionCount(): Locator {
    return this.analysis.getByRole('group', { name: 'Sessions', exact: true }).getByRole('definition');
  }

  sqlCell(id: string): Locator {
    return this.page.getByRole('region', { name: `SQL cell ${id}` });
  }

  /** Waits until the notebook has run down to its last cell, and has saved its text and results. */
  async settled(): Promise<void> {
    await expect(this.sqlCell('executors').getByRole('table')).toBeVisible();
    await expect(this.page.locator('[aria-busy=true], .stale')).toHaveCount(0);
  }

  /** Opens the preview of the files. */
  async choose(files: Files): Promise<void> {
    await this.data.locator('input[type=file]').setInputFiles(files);
  }

  async confirm(button: string | RegExp = /^(Import|Replace)$/): Promise<void> {
    await this.preview.getByRole('button', { name: button, exact: true }).click();
  }

  async pick(files: Files): Promise<void> {
    await this.choose(files);
    await this.confirm();
  }

  async drop(name: string, text: string): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.text], file.name));
        return transfer;
      },
      { name, text },
    );
    await this.page.getByRole('heading', { level: 1 }).dispatchEvent('drop', { dataTransfer });
    await this.confirm();
  }

  async unfoldFilters(): Promise<void> {
    const filters = this.analysis.locator('details', { hasText: 'Filters:' });
    if ((await filters.getAttribute('open')) === null) await filters.locator('summary').click();
  }

  async filter(fields: Record<string, string>): Promise<void> {
    await this.unfoldFilters();
    for (const [label, value] of Object.entries(fields))
      await this.analysis.getByLabel(label, { exact: true }).fill(value);
    await this.analysis.getByRole('button', { name: 'Run', exact: true }).click();
  }

  async runSql(id: string, text: string): Promise<Locator> {
    const editor = this.sqlCell(id).getByRole('textbox');
    // Unlike a key press, a click waits for a dialog to close. Until it has, the page takes no text.
    await editor.click();
    await editor.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
    await editor.press('Shift+Enter');
    return this.sqlCell(id);
  }
}

export async function expectRows(scope: Locator | Page, table: string, rows: string[][]): Promise<void> {
  const body = scope.getByRole('table', { name: table, exact: true }).locator('tbody tr');
  const shown = () =>
    body.evaluateAll((trs) => trs.map((tr) => [...tr.children].map((td) => td.textContent.trim())));
  await expect.poll(shown).toEqual(rows);
}

/** Every test fails if the page contacts another host, logs an error, or throws. */
export const test = base.extend<{ notebook: NotebookPage }>({
  baseURL: process.env.SHUFFLEBOOK_URL,
  notebook: async ({ context, page, baseURL }, use) => {
    const faults: string[] = [];
    await context.route(
      (url) => url.origin !== baseURL,
      (route) => {
        faults.push(`Request to ${route.request().url()}`);
        return route.abort();
      },
    );
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('weberror', (error) => faults.push(String(error.error().stack)));
    await use(new NotebookPage(page));
    expect(faults).toEqual([]);
  },
});

export { expect };
