import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { SOLUTIONS } from '../src/cli/lessons/testing/solutions';
import { expect, test } from './fixtures';

const KNOBS: [lesson: string, cell: string, turn: (page: Page) => Promise<unknown>][] = [
  ['jobs-stages-tasks', 'wide', (page) => page.getByRole('slider', { name: 'Reducers' }).fill('7')],
  ['reduce-by-key', 'run', (page) => page.getByRole('combobox', { name: 'Key' }).selectOption({ index: 2 })],
  ['more-reducers', 'run', (page) => page.getByRole('slider', { name: 'Reducers' }).fill('2')],
  ['accumulators', 'run', (page) => page.getByRole('slider', { name: 'Calls' }).fill('4')],
];

async function settledFigures(cell: Locator): Promise<string> {
  const figures = cell.getByRole('group', { name: 'Counted figures' });
  await expect(figures.first()).toBeVisible();
  await expect(cell).toHaveAttribute('aria-busy', 'false');
  await expect(cell.locator('.stale')).toHaveCount(0);
  return (await figures.allInnerTexts()).join();
}

async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

test('a lesson in SQL or JavaScript runs unasked, and its knob changes its figures', async ({
  notebook: { page },
}) => {
  for (const [lesson, id, turn] of KNOBS) {
    await test.step(lesson, async () => {
      await page.goto(`/#/learn/${lesson}`);
      await expect(page.locator('nav [aria-current=page]').last()).toHaveAttribute(
        'href',
        `#/learn/${lesson}`,
      );
      const cell = page.getByRole('region', { name: `Compare cell ${id}` });
      const before = await settledFigures(cell);
      await turn(page);
      await expect.poll(() => settledFigures(cell)).not.toBe(before);
      await expect(page.getByRole('alert')).toHaveCount(0);
    });
  }
});

test('a symptom leads to a lesson, and answers and solutions are remembered', async ({
  notebook: { page },
}) => {
  await page.goto('/#/learn');
  await expect(page.getByText('0 of 58 done')).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('searchbox').fill('counter too high');
  await page.getByRole('list', { name: 'Lessons found' }).getByRole('link').first().click();
  await expect(page).toHaveURL(/#\/learn\/accumulators$/);
  const question = page.getByRole('region', { name: 'Question predict' });
  await question.getByRole('radio').first().check();
  await expect(question.getByRole('status')).toHaveText(/Yes\.|No:/);
  await expect(page.getByRole('checkbox', { name: 'Done' })).toBeChecked();
  await settledFigures(page.getByRole('region', { name: 'Compare cell run' }));
  await settledFigures(page.getByRole('region', { name: 'Compare cell faults' }));
  await expectAccessible(page);
  await page.getByRole('link', { name: /^Next/ }).click();
  await expect(page).toHaveURL(/#\/learn\/cache-and-checkpoint$/);

  await page.goto('/#/learn/challenge-straggler');
  const goals = page.getByRole('group', { name: 'Goals' });
  await expect(goals).toContainText('Not solved yet.');
  await page.getByRole('textbox', { name: 'Code of Yours' }).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(SOLUTIONS['challenge-straggler']);
  await page.keyboard.press('Shift+Enter');
  await expect(goals).toContainText('Solved.');
  await expect(page.getByRole('checkbox', { name: 'Done' })).toBeChecked();

  await page.goto('/#/learn');
  await page.reload();
  await expect(page.getByText('2 of 58 done')).toBeVisible();
  await page.getByRole('region', { name: 'Symptoms' }).getByRole('link').first().click();
  await expect(page).toHaveURL(/#\/learn\/finding-skew$/);
});
