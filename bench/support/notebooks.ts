// The compare cells of the course and of the modules' notebooks, as they stand when a notebook is opened.
import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { SOLUTIONS } from '../../src/cli/lessons/testing/solutions';
import { aroundLastVariant, parseCompare } from '../../src/compare/source';
import { MODULES } from '../../src/modules';
import { boundAbove, upstreamOf } from '../../src/notebook/document/dependencies';
import { parseNotebook } from '../../src/notebook/document/notebook-file';
import { bindCompare, bindSql } from '../../src/notebook/document/variables';
import course from '../../static-data/course.json';
import { ROOT } from './cache';

export interface Notebook {
  readonly name: string;
  readonly chapter: string;
  readonly path: string;
}

export interface CompareCell {
  readonly id: string;
  /** The settings and SQL cells above it that it needs. */
  readonly before: readonly string[];
  /** A challenge's has the solution in it. */
  readonly source: string;
  /** The names of the variants that should beat the first. */
  readonly fixes: readonly string[];
}

function shipped(folder: string, chapter: string, names: readonly string[]): Notebook[] {
  return names.map((name) => ({ name, chapter, path: join(ROOT, 'static-data', folder, `${name}.md`) }));
}

const NOTEBOOKS = [
  ...course.chapters.flatMap(({ title, lessons }) => shipped('lessons', title, lessons)),
  ...shipped('notebooks', 'Modules', MODULES),
];

export function chosenNotebooks(names: readonly string[]): Notebook[] {
  if (names.length === 0) return NOTEBOOKS;
  return names.flatMap((given) => {
    if (given.endsWith('.md'))
      return { name: basename(given, '.md'), chapter: '', path: resolve(process.env.INIT_CWD ?? '', given) };
    const found = NOTEBOOKS.filter(({ name, chapter }) =>
      [name, chapter.toLowerCase()].includes(given.toLowerCase()),
    );
    if (found.length === 0) throw new Error(`There is no lesson, chapter or module '${given}'.`);
    return found;
  });
}

export function compareCells({ name, path }: Notebook): CompareCell[] {
  const { cells } = parseNotebook(readFileSync(path, 'utf8'), MODULES);
  return cells.flatMap((cell, at) => {
    if (cell.kind !== 'compare' || cell.fails) return [];
    const solution = SOLUTIONS[name];
    const [head, tail] = aroundLastVariant(cell.source);
    const text = solution ? [head, solution, tail].join('\n') : cell.source;
    const source = bindCompare(text, boundAbove(cells, at, 'variable'));
    const { variants } = parseCompare(source);
    const settings = [...boundAbove(cells, at, 'setting')].map(([key, value]) => `SET ${key} = ${value}`);
    const statements = upstreamOf(cells, at).flatMap((i) =>
      cells[i].kind === 'sql' ? bindSql(cells[i].source, boundAbove(cells, i, 'variable')) : [],
    );
    const fixes = solution ? variants.slice(-1) : variants.filter(({ fix }) => fix);
    return { id: cell.id, before: [...settings, ...statements], source, fixes: fixes.map((fix) => fix.name) };
  });
}
