// Records what a built checkout stores, and what it reads back, in releases/VERSION:
//   node releases/record.js CHECKOUT
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { chromium, expect as impatient } from '@playwright/test';
import { findChromium } from '../scripts/chromium.js';
import { dumpStorage, loadStorage } from './support/browser-storage.js';
import { backUp, cliOf, inNode, inPage, restore, runCli, typesOf } from './support/build.js';
import { button, firstVisit, follow, importNotebook, read } from './support/pages.js';
import { apiNames, commandNames, outputShape } from './support/surface.js';
import { AD_LINES, answer, fill, questionsFor } from './support/workspace.js';

const ACTIONS = 'inputs/user_visit_action.csv';
const USERS = 'inputs/user_info.csv';
const JSON_CALLS = [
  ['run', 'sessions', '--actions', ACTIONS, '--users', USERS, '--param', '{"endAge": 50}', '--metrics'],
  ['notebook', 'notebook.md', '--table', `user_visit_action=${ACTIONS}`, '--table', `user_info=${USERS}`],
  [
    'sql',
    '--keep-going',
    '-e',
    "SELECT 1.5, DATE'2024-03-01'; SELECT 1, named_struct('a', array(true)); SELECT x; RESET",
  ],
  ['run', 'sessions', '--no-such-flag'],
].map((args) => [...args, '--format', 'json']);

const SOURCES = [
  ['title'],
  ['prose', 'Prose with'],
  ['choices', 'guess'],
  ...['size', 'colour', 'adaptive', 'word'].map((cell) => ['knob', cell]),
  ...['squares', 'clock', 'dice', 'both', 'mistake'].map((cell) => ['code', cell]),
];
const OUTPUTS = [
  ['cells', 'squares'],
  ['cells', 'clock'],
  ['log', 'dice'],
  ['bars', 'bars'],
  ['figure', 'Sessions'],
  ['variants', 'both'],
];

const expect = impatient.configure({ timeout: 60_000 });
const [checkout] = process.argv.slice(2);
if (!checkout) throw new Error('Name a built checkout: node releases/record.js CHECKOUT');
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = here((await runCli(checkout, ['--version'])).stdout.trim());
const save = (name, content) => writeFileSync(join(folder, name), content);
const saveJson = (name, value) => save(name, `${JSON.stringify(value, undefined, 1)}\n`);
const savePacked = (name, text) => save(name, gzipSync(text));

async function saveAnswers(name, shufflebook) {
  const answers = [];
  for (const question of await questionsFor(shufflebook))
    answers.push({ question, answer: await shufflebook.evaluate(answer, question) });
  savePacked(name, JSON.stringify(answers));
}

async function look(page, link, parts) {
  await follow(page, link);
  const shown = [];
  for (const part of parts) {
    await expect.poll(() => read(page, part), `${part} at ${link}`).not.toEqual([]);
    shown.push({ part, value: await read(page, part) });
  }
  return { link, shown };
}

async function settled(page) {
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await expect(page.getByRole('group', { name: 'Notebook' }).getByText('Saving…')).toHaveCount(0);
}

/** Does by hand what only the page stores. Gives the links to the user's own notebook. */
async function useThePage(page) {
  await follow(page, '#/notebooks/hot-products');
  await expect.poll(() => read(page, ['cells', 'cities'])).not.toEqual([]);
  await settled(page);
  await page
    .getByRole('region', { name: 'Data' })
    .locator('input[type=file]')
    .setInputFiles(join(folder, ACTIONS));
  await page.getByLabel('Time zone', { exact: true }).selectOption('Asia/Shanghai');
  await button(page.getByRole('dialog'), /^(Import|Replace)$/).click();
  await expect(page.getByRole('region', { name: 'Import' })).toBeVisible();
  const editor = page.locator('#cities').getByRole('textbox');
  await editor.press('ControlOrMeta+a');
  await page.keyboard.insertText("SELECT 'edited' AS note, count(*) AS cities FROM city_info");
  await editor.press('Shift+Enter');
  await expect.poll(() => read(page, ['cells', 'cities'])).toContain('edited');
  await settled(page);

  await importNotebook(page, here('support/every-cell.md'));
  await page.getByRole('slider', { name: 'Size' }).fill('5');
  await button(page, 'Allow and run').click();
  await expect(page.locator('#mistake').getByRole('alert')).toBeVisible();
  await settled(page);
  await button(page, 'Share').click();
  const shared = new URL(await page.getByRole('textbox', { name: 'Link' }).inputValue()).hash;
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download Markdown').click(),
  ]);
  await file.saveAs(join(folder, 'notebook.md'));
  await page.keyboard.press('Escape');
  const own = new URL(page.url()).hash;

  await follow(page, '#/learn/jvm-and-yarn');
  await page.getByRole('checkbox', { name: 'Done' }).check();
  await follow(page, '#/learn');
  await expect.poll(() => read(page, ['done'])).not.toEqual([]);
  return { own, shared };
}

async function recordBrowser(browser, baseURL, contents) {
  const writer = await browser.newPage({ baseURL });
  await (await firstVisit(writer)).evaluate(fill, contents);
  await writer.reload();
  const { own, shared } = await useThePage(writer);
  save('browser.backup', await backUp(await inPage(writer)));
  await writer.goto('/icon.svg');
  const dump = await writer.evaluate(dumpStorage);
  savePacked('browser-storage.json.gz', dump);

  const page = await browser.newPage({ baseURL });
  await page.goto('/icon.svg');
  await page.evaluate(loadStorage, dump);
  await page.goto('/#/notebooks');
  const stored = [
    await look(page, '#/notebooks', [['notebooks']]),
    await look(page, own, [...SOURCES, ...OUTPUTS]),
    await look(page, '#/notebooks/hot-products', [
      ['code', 'cities'],
      ['cells', 'cities'],
    ]),
    await look(page, '#/learn', [['done']]),
    await look(page, '#/tasks', [['schedules']]),
    await look(page, '#/tasks/1', [['title'], ['figure', 'Sessions']]),
  ];
  await saveAnswers('browser-answers.json.gz', await inPage(page));

  const sent = await look(page, shared, SOURCES);
  const named = (kind) =>
    readdirSync(join(checkout, 'static-data', kind)).map((name) => name.replace(/\.md$/, ''));
  const routes = {};
  for (const link of [
    ...[
      '',
      '#by-hour',
      '#/notebooks',
      '#/learn',
      '#/tasks',
      '#/notebooks/ads/keenest',
      '#/learn/accumulators/run',
    ],
    ...named('notebooks').map((name) => `#/notebooks/${name}`),
    ...named('lessons').map((name) => `#/learn/${name}`),
  ]) {
    await follow(page, link);
    routes[link] = await read(page, ['anchors']);
  }
  saveJson('pages.json', { stored, sent, routes });
}

// Without `recursive` this fails if the folder is there: what a release stored is never recorded twice.
mkdirSync(folder);
copyFileSync(typesOf(checkout), join(folder, 'index.d.ts'));
await runCli(checkout, ['generate', '--actions', '200', '--out', 'inputs'], folder);
const inputs = readdirSync(join(folder, 'inputs')).map((name) => ({
  name,
  text: readFileSync(join(folder, 'inputs', name), 'utf8'),
}));
const contents = { inputs, lines: AD_LINES };

const backup = await inNode(checkout, (engine) => engine.evaluate(fill, contents).then(() => backUp(engine)));
save('node.backup', backup);
const api = await inNode(checkout, async (engine) => {
  await restore(engine, backup);
  await saveAnswers('node-answers.json.gz', engine);
  return apiNames(checkout, engine);
});

const server = spawn(process.execPath, [cliOf(checkout), 'serve', '--port', '0']);
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  const [url] = /http:\S+/.exec(String(await once(server.stdout, 'data')));
  await recordBrowser(browser, url, contents);
} catch (error) {
  for (const page of browser.contexts().flatMap((context) => context.pages()))
    console.error(await page.locator(':root').ariaSnapshot());
  throw error;
} finally {
  server.kill();
  await browser.close();
}

const calls = [];
for (const args of JSON_CALLS) calls.push({ args, shape: await outputShape(checkout, args, folder) });
saveJson('surface.json', { api, commands: await commandNames(checkout), calls });
console.log(`Recorded ${folder}`);
