// Runs every lesson as `shufflebook notebook` would, and holds it against the facts of its chapter.
// LESSONS=a,b chooses some.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import course from '../../../../static-data/course.json';
import { createEngine } from '../../../engine';
import { testPlatform } from '../../../engine/testing';
import { aroundLastVariant } from '../../../compare/source';
import { NODE_STREAM_HOST } from '../../../host/stream/node-stream-host';
import { shufflebookOver } from '../../../host/driver/shufflebook';
import { MODULES } from '../../../modules';
import { parseKnob } from '../../../notebook/document/knob';
import { isRunning, parseNotebook, usesPython } from '../../../notebook/document/notebook-file';
import { runCell } from '../../notebook-cells';

const FACTS = Object.assign(
  {},
  ...Object.values(import.meta.glob('../facts/*.js', { eager: true, import: 'default' })),
);
const SMALL_ACTIONS = 4000;

export const LESSONS = process.env.LESSONS?.split(',') ?? course.chapters.flatMap(({ lessons }) => lessons);

export function cellsOf(name) {
  return parseNotebook(
    readFileSync(new URL(`../../../../static-data/lessons/${name}.md`, import.meta.url), 'utf8'),
    MODULES,
  ).cells;
}

/** Counts need no warm-up and no repeats. */
function runOnce(cell) {
  if (cell.kind !== 'compare') return cell;
  return { ...cell, source: `--- runs warmups=0 repeats=1\n${cell.source.replace(/^--- +runs\b.*\n/m, '')}` };
}

function shrink(cell, { actions = SMALL_ACTIONS, knobs } = {}) {
  if (cell.kind !== 'compare') return turn(cell, knobs);
  return { ...cell, source: cell.source.replace(/\bactions=\d+/, `actions=${actions}`) };
}

function turn(cell, knobs = {}) {
  const knob = cell.kind === 'input' && parseKnob(cell.source);
  if (!knob || !(knob.variable in knobs)) return cell;
  const value = knobs[knob.variable];
  const type = typeof value === 'boolean' ? { type: 'toggle' } : { type: 'select', options: [value] };
  return {
    ...cell,
    source: JSON.stringify({ ...type, label: '', variable: knob.variable, setting: knob.setting, value }),
  };
}

async function outputOf(book, cells, cell, facts) {
  if (cell.fails)
    return runCell(book, cells, cell, {}).then(
      () => expect.unreachable(`${cell.id} should fail`),
      (error) => error,
    );
  const output = await runCell(book, cells, cell, {});
  if (output.kind !== 'comparison') return output.lines ?? output.result;
  const { variants, passed } = output.comparison;
  for (const { name, error, expectedToFail, sameResult, difference } of variants) {
    const place = `${cell.id}, "${name}"`;
    expect(error !== undefined, `${place}: ${error?.message ?? 'should fail'}`).toBe(expectedToFail);
    const agrees = error ? null : !facts.differ?.[cell.id]?.includes(name);
    expect(sameResult, `${place}: ${difference ?? 'its result'}`).toBe(agrees);
  }
  if (passed !== undefined) await checkChallenge(book, cells, cell, passed, facts.solution);
  return Object.fromEntries(variants.map((variant) => [variant.name, variant]));
}

async function checkChallenge(book, cells, cell, passedAsGiven, solution) {
  expect(passedAsGiven, 'as given').toBe(false);
  const [before, after] = aroundLastVariant(cell.source);
  const solved = { ...cell, source: [before, solution, after].join('\n') };
  const { comparison } = await runCell(book, cells.with(cells.indexOf(cell), solved), solved, {});
  const { error, difference, goals, figures } = comparison.variants.at(-1);
  expect(comparison.passed, JSON.stringify({ error, difference, goals, figures })).toBe(true);
}

/** `python` runs the comparisons' Python. */
export async function startBook(python) {
  const platform = await testPlatform(
    fileURLToPath(new URL('../../../host/executor/node-executor.ts', import.meta.url)),
  );
  const engine = await createEngine(platform, { 'spark.executor.instances': '2' });
  return shufflebookOver(engine, NODE_STREAM_HOST, python);
}

export function comparesPython(name) {
  return cellsOf(name).some((cell) => cell.kind === 'compare' && usesPython(cell));
}

export async function checkLesson(book, name, { small }) {
  const facts = FACTS[name];
  const cells = cellsOf(name)
    .map((cell) => turn(cell, facts.knobs))
    .map((cell) => runOnce(small ? shrink(cell, facts.small) : cell));
  const outputsOf = async (turned) => {
    const outputs = {};
    for (const cell of turned.filter(isRunning))
      if (cell.kind !== 'python') outputs[cell.id] = await outputOf(book, turned, cell, facts);
    return outputs;
  };
  const outputs = await outputsOf(cells);
  const assertions = expect.getState().assertionCalls;
  await facts.shows(outputs, (knobs) => outputsOf(cells.map((cell) => turn(cell, knobs))));
  expect(expect.getState().assertionCalls, 'its facts assert something').toBeGreaterThan(assertions);
  expect(await book.tables(), 'it stores no table').toEqual([]);
}

/** Leaves all Python to python.long.test.ts, since it takes seconds to start. */
export function checkLessons({ small }) {
  let book;
  beforeAll(async () => void (book = await startBook()));
  afterAll(() => book.close());

  test.each(LESSONS.filter((name) => !comparesPython(name)))('%s shows what it says', (name) =>
    checkLesson(book, name, { small }),
  );
}
