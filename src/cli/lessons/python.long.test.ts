// All the course's Python, on one engine, since each executor takes seconds to start it.
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bundleOnce } from '../../engine/testing';
import { PythonCells } from '../../host/python/python-cells';
import { pythonTrials } from '../../host/python/python-trials';
import { runCell } from '../notebook-cells';
import { cellsOf, checkLesson, comparesPython, LESSONS, startBook } from './testing/check-lessons';
import { PRINTS } from './testing/python-prints';

let book, python;
beforeAll(async () => {
  const script = await bundleOnce(
    fileURLToPath(new URL('../../host/python/node-python.ts', import.meta.url)),
  );
  const host = {
    files: async () => undefined,
    spawn: (hear) => new Worker(script, { execArgv: [] }).on('message', hear),
  };
  book = await startBook(pythonTrials(host));
  python = new PythonCells(host);
});
afterAll(() => (python.close(), book.close()));

async function printedBy(cells, cell) {
  const output = await runCell(book, cells, cell, { python });
  return (output.lines ?? output.printed).join('\n');
}

function runAlone(source) {
  const cell = { kind: 'python', id: 'alone', source };
  return printedBy([cell], cell);
}

/** Forgets the variables, so that no cell leans on another lesson's, and gives all else that one could leave. */
async function leftBehind() {
  await runAlone('globals().clear()');
  const listings = [
    'SET',
    'SHOW TABLES',
    'SHOW USER FUNCTIONS',
    "SELECT DISTINCT kind, name FROM system.storage WHERE kind IN ('checkpoint', 'cache')",
  ];
  return Promise.all(listings.map(async (query) => (await book.sql(query)).rows));
}

const CELLS = LESSONS.flatMap((name) => {
  const cells = cellsOf(name);
  return cells.filter(({ kind }) => kind === 'python').map((cell) => [`${name}/${cell.id}`, cells, cell]);
});

test.each(CELLS)('%s prints its point, twice, and leaves nothing behind', async (name, cells, cell) => {
  const before = await leftBehind();
  for (const run of ['first', 'second']) expect(await printedBy(cells, cell), run).toMatch(PRINTS[name]);
  expect(await leftBehind()).toEqual(before);
});

test.skipIf(process.env.LESSONS)('each executor has started Python once for all those cells', async () => {
  const starts = (await book.events()).filter(({ record }) => record?.pythonStartTime > 0);
  expect(starts.map(({ record }) => record.executorId).sort()).toEqual([0, 1]);
});

test.each(LESSONS.filter(comparesPython))('%s shows what it says', (name) =>
  checkLesson(book, name, { small: false }),
);
