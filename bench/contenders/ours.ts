import type { JSHandle, Page } from '@playwright/test';
import type { EngineEvent } from '../../src/engine';
import type { Shufflebook, TaskResult } from '../../src/host/api';
import { openTab, pickFiles, type Site, type Tab } from '../support/browser';
import type { DataSet } from '../support/data';
import { digestSql, MODULES, taskParameters, type Tables } from '../workload';
import type { Contender } from './contender';

declare global {
  var shufflebook: Shufflebook;
  var benchResults: TaskResult[];
}

export interface Ours extends Contender {
  /** Of the import, if the last run was the first, and of that run. */
  events(): Promise<EngineEvent[]>;
}

const IMPORT_GROUP = 'bench-import';

/** The page would fill an empty store with demo data, so its one call of `generate` is passed over. */
function skipDemo(): void {
  Object.defineProperty(globalThis, 'shufflebook', {
    configurable: true,
    set(engine: Shufflebook) {
      const { generate } = engine;
      engine.generate = async () => {
        engine.generate = generate;
        Object.defineProperty(globalThis, 'shufflebook', { value: engine });
      };
    },
  });
}

async function executorsAlive(page: Page): Promise<boolean> {
  return page.evaluate(async () => {
    const states = new Map<number, string>();
    for (const { kind, record } of await shufflebook.events())
      if (kind === 'executor') states.set(record.executorId, record.status);
    const alive = [...states.values()].filter((status) => status === 'alive');
    return alive.length === (await shufflebook.status()).executors;
  });
}

/** The built site with an empty store and its executors started, on a page that runs no cell. */
export async function openIdlePage(site: Site): Promise<Tab> {
  const tab = await openTab();
  await tab.page.addInitScript(skipDemo);
  await tab.page.goto(`${site.url}#/learn`);
  await tab.page.waitForFunction(() => globalThis.shufflebook !== undefined, undefined, { polling: 100 });
  while (!(await executorsAlive(tab.page))) await tab.page.waitForTimeout(100);
  return tab;
}

async function takeTables(page: Page): Promise<Tables> {
  const { taskId, small } = await page.evaluate(() => ({
    taskId: benchResults[0].taskId,
    small: benchResults.flatMap(({ tables, columns }) =>
      Object.entries(tables).map(([table, rows]) => {
        const shown = columns[table].filter((column) => column !== 'task_id');
        return [table, JSON.stringify(rows.map((row) => shown.map((column) => row[column])))];
      }),
    ),
  }));
  const digest = digestSql('spark', `session_detail WHERE task_id = ${taskId}`);
  const detail = await page.evaluate(
    async (sql) => JSON.stringify((await shufflebook.sql(sql)).rows),
    digest,
  );
  return Object.fromEntries(
    [...small, ['session_detail', detail]].map(([table, rows]) => [table, JSON.parse(rows)]),
  );
}

export function importFiles(files: JSHandle<File[]>): Promise<void> {
  return files.evaluate(async (picked, group) => {
    await shufflebook.importFiles(
      picked.map((file) => ({ name: file.name, content: file })),
      { group },
    );
  }, IMPORT_GROUP);
}

export async function startOurs(site: Site, data: DataSet): Promise<Ours> {
  const { page, close } = await openIdlePage(site);
  const files = await pickFiles(page, data.files);
  let runs = 0;
  return {
    load: () => importFiles(files),
    async run(filter) {
      runs++;
      const tasks = MODULES.map((module) => ({
        module,
        param: JSON.stringify(taskParameters(module, filter)),
      }));
      await page.evaluate(async (each) => {
        globalThis.benchResults = [];
        for (const { module, param } of each)
          benchResults.push(await shufflebook.run(module, JSON.parse(param), { detail: false }));
      }, tasks);
    },
    takeTables: () => takeTables(page),
    events: () =>
      page.evaluate(
        async (group) => [
          ...(group ? await shufflebook.events(group) : []),
          ...benchResults.flatMap(({ events }) => events),
        ],
        runs === 1 ? IMPORT_GROUP : undefined,
      ),
    close,
  };
}
