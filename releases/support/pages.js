// What the page shows, read by the roles and names that a screen reader goes by.
import { expect } from '@playwright/test';
import { inPage } from './build.js';

const texts = (locator) => locator.allTextContents().then((all) => all.map((text) => text.trim()));

const PARTS = {
  title: (page) => texts(page.getByRole('heading', { level: 1 })),
  prose: (page, text) => texts(page.getByRole('main').getByText(text)),
  async code(page, cell) {
    const section = page.locator(`#${cell}`);
    // A comparison's whole text is folded, below those of its variants.
    const fold = section.locator('details:not([open]) > summary').filter({ hasText: 'all the code' });
    if (await fold.isVisible()) await fold.click();
    const whole = section.getByRole('textbox', { name: `Variants of ${cell}` });
    return ((await whole.isVisible()) ? whole : section.getByRole('textbox').first()).allInnerTexts();
  },
  cells: (page, cell) =>
    texts(page.locator(`#${cell}`).getByRole('table', { name: 'Result' }).getByRole('cell')),
  log: (page, cell) => texts(page.locator(`#${cell}`).getByRole('log')),
  bars: async (page, cell) => [await page.locator(`#${cell} [aria-label=bar] rect`).count()].filter(Boolean),
  choices: (page, cell) =>
    page
      .locator(`#${cell}`)
      .getByRole('radio')
      .evaluateAll((all) => all.map(({ value }) => value)),
  knob: (page, cell) =>
    page
      .locator(`#${cell}`)
      .locator('input, select')
      .evaluateAll((all) => all.map((knob) => (knob.type === 'checkbox' ? knob.checked : knob.value))),
  figure: (page, name) => texts(page.getByRole('group', { name, exact: true }).getByRole('definition')),
  variants: (page, cell) =>
    texts(
      page
        .locator(`#${cell}`)
        .getByRole('group', { name: 'Comparison results' })
        .getByText(/^(Count|Sum)$/)
        .first(),
    ),
  schedules: (page) => texts(page.getByRole('region', { name: 'Schedules' }).getByRole('code')),
  notebooks: (page) => texts(page.getByRole('list', { name: 'My notebooks' }).getByRole('link')),
  done: (page) =>
    page
      .getByRole('listitem')
      .filter({ has: page.getByRole('img', { name: 'Done' }) })
      .getByRole('link')
      .evaluateAll((all) => all.map(({ hash }) => hash)),
  anchors: (page) => page.locator('main section[id]').evaluateAll((all) => all.map(({ id }) => id)),
};

export const read = (page, [part, argument]) => PARTS[part](page, argument);

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });

/** Gives the engine once the demo data is stored, which would otherwise replace what the caller stores. */
export async function firstVisit(page) {
  await page.goto('/#/notebooks');
  const shufflebook = await inPage(page);
  await expect
    .poll(() => shufflebook.evaluate((engine) => engine.tables()), { timeout: 90_000 })
    .not.toEqual([]);
  return shufflebook;
}

/** Goes by way of an empty page, so that nothing of the last one is taken for the next. */
export async function follow(page, link) {
  const title = page.getByRole('heading', { level: 1 });
  await page.evaluate(() => (location.hash = '#/nowhere'));
  await expect(title).toHaveCount(0);
  await page.evaluate((hash) => (location.hash = hash), link);
  await expect(title, `The page at "${link}"`).toBeVisible({ timeout: 30_000 });
}

export async function importNotebook(page, path) {
  await follow(page, '#/notebooks');
  await page.getByLabel('Notebook file').setInputFiles(path);
  await expect(button(page, 'Allow and run')).toBeVisible();
}
