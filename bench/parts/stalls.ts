// The longest task of the page's main thread, while the notebook imports and runs as it does for a user.
import type { Page } from '@playwright/test';
import { openTab, using } from '../support/browser';
import { dataSet } from '../support/data';
import { against, figure, printTable } from '../support/output';
import { quiet } from '../support/timing';
import { nthFilter } from '../workload';
import type { Bench } from './part';

declare global {
  var benchLongTasks: number[];
}

/** The browser reports no shorter task. */
const LONG_TASK_MS = 50;
const BUSY = '[aria-busy=true]';

/** Playwright's search by role can be a long task itself, so it is used only between the phases. */
async function until(page: Page, selector: string, present: boolean): Promise<void> {
  await page.waitForFunction(
    (wanted) => (document.querySelector(wanted.selector) !== null) === wanted.present,
    { selector, present },
    { polling: 100 },
  );
}

/** One cell may end a moment before the next begins. */
async function settled(page: Page): Promise<void> {
  await until(page, 'figure svg', true);
  do {
    await until(page, BUSY, false);
    await page.waitForTimeout(500);
  } while (await page.evaluate((selector) => document.querySelector(selector) !== null, BUSY));
}

function takeLongTasks(page: Page): Promise<number[]> {
  return page.evaluate(() => benchLongTasks.splice(0));
}

function finishedTasks(page: Page): Promise<number> {
  return page.evaluate(
    async () => (await shufflebook.tasks()).filter(({ status }) => status === 'finished').length,
  );
}

async function taskEnds(page: Page, finishedBefore: number): Promise<void> {
  while ((await finishedTasks(page)) === finishedBefore) {
    const failed = await page.evaluate(
      async () => (await shufflebook.tasks()).find(({ error }) => error)?.error,
    );
    if (failed) throw new Error(failed);
    await page.waitForTimeout(200);
  }
  await settled(page);
}

async function watch(page: Page, files: string[]): Promise<Record<'import' | 'jobs', number[]>> {
  await settled(page);
  await page.evaluate(() => {
    globalThis.benchLongTasks = [];
    new PerformanceObserver((list) =>
      benchLongTasks.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({
      type: 'longtask',
    });
  });
  const finished = await finishedTasks(page);
  const input = await page.getByRole('region', { name: 'Data' }).locator('input[type=file]').elementHandle();
  await quiet();
  await takeLongTasks(page);
  await input?.setInputFiles(files);
  await until(page, 'dialog [aria-busy=false]', true);
  const previewing = await takeLongTasks(page);
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^(Import|Replace)$/, disabled: false })
    .focus();
  await takeLongTasks(page);
  await page.keyboard.press('Enter');
  await until(page, '[aria-label=Import], [role=alert]', true);
  const importing = [...previewing, ...(await takeLongTasks(page))];
  const problem = await page.evaluate(() => document.querySelector('[role=alert]')?.textContent);
  if (problem) throw new Error(problem);
  await taskEnds(page, finished);
  const jobs = await takeLongTasks(page);

  const analysis = page.getByRole('region', { name: 'Session analysis' });
  await analysis.getByRole('heading', { name: 'Filters:' }).click();
  await analysis.getByLabel('To age', { exact: true }).fill(String(nthFilter(0).endAge));
  await analysis.getByRole('button', { name: 'Run', exact: true }).focus();
  const before = await finishedTasks(page);
  await takeLongTasks(page);
  await page.keyboard.press('Enter');
  await taskEnds(page, before);
  return { import: importing, jobs: [...jobs, ...(await takeLongTasks(page))] };
}

export async function stalls({ sites, actions, dataSets }: Bench): Promise<object> {
  const { files } = await dataSet(dataSets[0], actions);
  const longTasksMs = await using(openTab(), async ({ page }) => {
    await page.goto(`${sites.ours.url}#/notebooks/sessions`);
    return watch(page, files);
  });
  printTable(
    `Stalls: the longest main-thread task, with ${figure(actions)} actions`,
    Object.entries(longTasksMs).map(([phase, times]) => [
      `During the ${phase}`,
      times.length > 0 ? `${figure(Math.max(...times))} ms` : `under ${LONG_TASK_MS} ms`,
      `${times.length} of ${LONG_TASK_MS} ms or more`,
      against(
        'at most 100 ms',
        times.every((ms) => ms <= 100),
      ),
    ]),
  );
  return { longTasksMs };
}
