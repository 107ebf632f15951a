// Opening an event log of 200,000 tasks: in the page, and in Spark's History Server.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { recordLogs, startHistoryServer } from '../../systems/spark/history-server.js';
import { installed } from '../../systems/support/install.js';
import { openTab, using } from '../support/browser';
import { peakMemory } from '../support/memory';
import { against, figure, printTable, progress } from '../support/output';
import { quiet, timed } from '../support/timing';
import type { Part } from './part';

const TASKS = 200_000;
const POINTER_MOVES = 40;

function logFolder(): Promise<string> {
  return installed('event-log', async (folder: string) => {
    progress('Spark is running 200,000 tasks, which takes some minutes the first time');
    await recordLogs('large', folder);
  });
}

/** From the first request for the application's stages, with the server started and the log listed. */
async function inHistoryServer(folder: string): Promise<number> {
  const server = await startHistoryServer(folder);
  try {
    const listed = async (): Promise<{ id: string }[]> =>
      (await server.get('')).json() as Promise<{ id: string }[]>;
    await expect.poll(listed, { timeout: 600_000 }).toHaveLength(1);
    const [{ id }] = await listed();
    await quiet();
    return await timed(async () => (await server.get(`/${id}/stages`)).json());
  } finally {
    await server.stop();
  }
}

/** A locator would look only twice a second. */
function shown(page: Page, text: string): Promise<unknown> {
  return page.waitForFunction((wanted) => document.body.textContent.includes(wanted), text, { polling: 20 });
}

/** The longest time from a move of the pointer to the next frame. */
async function slowestMove(page: Page): Promise<number> {
  const box = await page.getByRole('slider').boundingBox();
  if (!box) throw new Error('The timeline is not shown.');
  const times: number[] = [];
  for (let i = 1; i < POINTER_MOVES; i++) {
    const move = (): Promise<unknown> =>
      page.mouse
        .move(box.x + (box.width * i) / POINTER_MOVES, box.y + 8)
        .then(() => page.evaluate(() => new Promise(requestAnimationFrame)));
    times.push(await timed(move));
  }
  return Math.max(...times);
}

export const history: Part = async ({ sites }) => {
  const folder = await logFolder();
  const [file] = readdirSync(folder).filter((name) => !name.startsWith('.'));
  const server = await inHistoryServer(folder);
  const ours = await using(openTab(), async ({ page }) => {
    await page.goto(`${sites.ours.url}#/logs`);
    // A first visit makes the demo data, whose memory the reload frees.
    await expect
      .poll(() => page.evaluate('globalThis.shufflebook?.tables().then((tables) => tables.length) ?? 0'), {
        timeout: 120_000,
      })
      .toBeGreaterThan(0);
    await page.reload();
    await page.getByText('executors in this tab').waitFor();
    await quiet();
    const chooser = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: 'Open a log' }).click();
    const idle = await peakMemory(() => chooser);
    const times = { open: 0, timeline: 0, move: 0 };
    const memory = await peakMemory(async () => {
      times.open = await timed(async () => {
        await (await chooser).setFiles(join(folder, file));
        await shown(page, 'Findings');
      });
    });
    const withTimeline = await peakMemory(async () => {
      times.timeline = await timed(async () => {
        await page.getByRole('button', { name: 'Timeline' }).click();
        await shown(page, `${figure(TASKS)} tasks.`);
        await page.evaluate(() => new Promise(requestAnimationFrame));
      });
      times.move = await slowestMove(page);
    });
    return { ...times, idle, memory, withTimeline };
  });
  const megabytes = (bytes: number | null): string =>
    bytes === null ? 'unknown' : `${figure(bytes / 1e6)} MB`;
  printTable(`An event log of ${figure(TASKS)} tasks, one run`, [
    ['History Server', `${figure(server)} ms`],
    ['Shufflebook', `${figure(ours.open)} ms`, against('twice as fast', 2 * ours.open <= server)],
    [
      'The whole browser at its peak',
      megabytes(ours.memory),
      against('under 1 GB', (ours.memory ?? Infinity) < 1e9),
    ],
    ['The whole browser before', megabytes(ours.idle)],
    ['The whole browser with the timeline', megabytes(ours.withTimeline)],
    ['Showing the timeline', `${figure(ours.timeline)} ms`],
    ['The slowest move of the pointer', `${figure(ours.move)} ms`],
  ]);
  return { server, ...ours };
};
