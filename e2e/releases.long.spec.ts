// Holds today's build to each release in releases/: its programs keep working, and what it stored opens whole.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { loadStorage } from '../releases/support/browser-storage.js';
import { inNode, inPage, restore, typesOf } from '../releases/support/build.js';
import { button, firstVisit, follow, importNotebook, read } from '../releases/support/pages.js';
import { apiNames, commandNames, outputShape } from '../releases/support/surface.js';
import { typeBreaks } from '../releases/support/types.js';
import { answer } from '../releases/support/workspace.js';
import { expect, test } from './fixtures';

const TODAY = '.';

type Engine = Awaited<ReturnType<typeof inPage>>;
type Shown = { part: string[]; value: unknown }[];

const lost = (then: string[], now: string[]) => then.filter((name) => !now.includes(name));

/** Today's answers may have more properties than the release's, but no other values and no more rows. */
async function expectAnswers(engine: Engine, recorded: string): Promise<void> {
  for (const { question, answer: expected } of JSON.parse(recorded)) {
    const actual = await engine.evaluate(answer, question);
    expect.soft({ answer: actual }, JSON.stringify(question)).toMatchObject({ answer: expected });
  }
}

async function expectShown(page: Page, shown: Shown): Promise<void> {
  for (const { part, value } of shown)
    await expect.poll(() => read(page, part), { message: part.join(' '), timeout: 30_000 }).toEqual(value);
}

for (const version of readdirSync('releases').filter((name) => /^\d/.test(name))) {
  const folder = resolve('releases', version);
  const file = (name: string) => readFileSync(resolve(folder, name));
  const unpacked = (name: string) => String(gunzipSync(file(name)));
  const surface = JSON.parse(String(file('surface.json')));
  const pages = JSON.parse(String(file('pages.json')));

  async function comeBack(page: Page): Promise<void> {
    await page.goto('/icon.svg');
    await page.evaluate(loadStorage, unpacked('browser-storage.json.gz'));
    await page.goto('/#/notebooks');
  }

  async function expectWorkspace(page: Page): Promise<void> {
    for (const { link, shown } of pages.stored) {
      await follow(page, link);
      await expectShown(page, shown);
      await expect(page.getByText(/is damaged|could not be opened|newer Shufflebook/)).toHaveCount(0);
    }
    await expectAnswers(await inPage(page), unpacked('browser-answers.json.gz'));
  }

  test.describe(`release ${version}`, () => {
    test('a program written for its declarations compiles', () => {
      expect(typeBreaks(resolve(folder, 'index.d.ts'), typesOf(TODAY))).toEqual([]);
    });

    test('its commands, flags and JSON are kept, and its notebook file runs', async () => {
      expect.soft(lost(surface.commands, await commandNames(TODAY))).toEqual([]);
      await Promise.all(
        surface.calls.map(async ({ args, shape }: { args: string[]; shape: string[] }) =>
          expect.soft(lost(shape, await outputShape(TODAY, args, folder)), args.join(' ')).toEqual([]),
        ),
      );
    });

    test('its exports and settings are kept, and its backup opens in Node', () =>
      inNode(TODAY, async (engine: Engine) => {
        expect.soft(lost(surface.api, await apiNames(TODAY, engine))).toEqual([]);
        await restore(engine, file('node.backup'));
        await expectAnswers(engine, unpacked('node-answers.json.gz'));
      }));

    test('what it left in a browser opens', async ({ notebook: { page } }) => {
      await comeBack(page);
      await expectWorkspace(page);
    });

    test('its backup, notebook file and shared link open in a browser', async ({ notebook: { page } }) => {
      await restore(await firstVisit(page), file('browser.backup'));
      await page.reload();
      await expectWorkspace(page);

      await importNotebook(page, resolve(folder, 'notebook.md'));
      await expectShown(page, pages.sent.shown);
      await follow(page, pages.sent.link);
      await expect(button(page, 'Allow and run')).toBeVisible();
      await expectShown(page, pages.sent.shown);
    });

    test('its page links open, with their cells', async ({ notebook: { page } }) => {
      // Each lesson starts to run as it opens.
      test.slow();
      await comeBack(page);
      for (const [link, cells] of Object.entries<string[]>(pages.routes)) {
        // The bare address names no page and opens on the overview. Its cells' links still lead to their notebook.
        await follow(page, link || `#${cells[0]}`);
        await expect
          .poll(async () => lost(cells, await read(page, ['anchors'])), `The cells at "${link}"`)
          .toEqual([]);
      }
    });
  });
}
