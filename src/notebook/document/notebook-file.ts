// A notebook file is Markdown. Its front matter gives the format's version, and a top-level code fence
// with a `cell=ID` attribute is a cell that runs. All else, ordinary code fences included, is prose.
// Nothing here needs a page, since the command line reads notebooks too.
import { Lexer, type Token } from 'marked';
import { ShufflebookError, reason } from '../../engine';
import type { ModuleName } from '../../host/api';
import { parseChart } from './chart';
import { parseKnob } from './knob';
import { parseQuestion } from './question';

const FORMAT_VERSION = 1;
export const DEFAULT_STRATEGY = 'tuned';
export const VIEW_NAME = /^[a-z][a-z0-9_]*$/;
/** Separates two prose cells, unless a heading does. */
const PROSE_BREAK = '<!-- cell -->';
const FRONT_MATTER = /^---\nshufflebook: *(\d+) *\n((?:.*\n)*?)---(?:\n|$)/;

export interface MarkdownCell {
  readonly kind: 'markdown';
  readonly source: string;
}

interface Fenced<Kind> {
  readonly kind: Kind;
  readonly id: string;
  readonly source: string;
  /** It is meant to end in an error. */
  readonly fails?: true;
  /** Its result shows first, and its code or a chart's choices on request. */
  readonly folded?: true;
}

export interface SqlCell extends Fenced<'sql'> {
  /** Later cells read its result as a view of this name. */
  readonly name?: string;
}

/** Its source is the analysis's parameters, as a JSON object. */
export interface AnalysisCell extends Fenced<'task'> {
  readonly module: ModuleName;
  readonly strategy?: string;
}

export interface CompareCell extends Fenced<'compare'> {
  /** It runs automatically, as other cells do. */
  readonly auto?: true;
}

export type ProgramCell = Fenced<'js'>;
export type ChartCell = Fenced<'chart'>;
export type InputCell = Fenced<'input'>;
export type QuestionCell = Fenced<'question'>;
export type RunningCell = SqlCell | ProgramCell | AnalysisCell | ChartCell | CompareCell;
export type Cell = MarkdownCell | InputCell | QuestionCell | RunningCell;

export function isRunning<C extends Pick<Cell, 'kind'>>(
  cell: C,
): cell is Extract<C, { kind: RunningCell['kind'] }> {
  return cell.kind !== 'markdown' && cell.kind !== 'input' && cell.kind !== 'question';
}

export function opensSection(cell: Pick<Cell, 'kind' | 'source'>): boolean {
  return cell.kind === 'markdown' && /^##? /.test(cell.source);
}

/** What stays the same through a cell's edits. A text cell has no id, so its text identifies it. */
export function identityOf(cell: Cell): string {
  if (cell.kind === 'markdown') return `markdown ${cell.source.trim()}`;
  return `${cell.kind} ${cell.id} ${cell.kind === 'task' ? cell.module : ''}`;
}

/** Whether both serialize to the same text. */
export function sameCell(a: Cell, b: Cell): boolean {
  return writeCell(a) === writeCell(b);
}

export interface Notebook {
  readonly cells: readonly Cell[];
}

/** `analyses` are the names that a cell may use. They are passed in, since importing their registry would load every analysis. */
export function parseNotebook(file: string, analyses: readonly ModuleName[]): Notebook {
  const text = file.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const frontMatter = readFrontMatter(text);
  const cells: Cell[] = [];
  const ids = new Set<string>();
  let line = 1 + countLines(frontMatter);
  let prose = '';
  const endProse = (): void => {
    if (prose.trim()) cells.push({ kind: 'markdown', source: prose.replace(/^\n+/, '').trimEnd() });
    prose = '';
  };
  for (const token of Lexer.lex(text.slice(frontMatter.length))) {
    const cell = readCell(token, line, analyses);
    if (cell) {
      if (cell.kind !== 'markdown') {
        if (ids.has(cell.id)) throw badFile(line, `two cells are named "${cell.id}".`);
        ids.add(cell.id);
      }
      endProse();
      cells.push(cell);
    } else if (token.raw.trim() === PROSE_BREAK) {
      endProse();
    } else {
      if (token.type === 'heading' && opensSection({ kind: 'markdown', source: token.raw })) endProse();
      prose += token.raw;
    }
    line += countLines(token.raw);
  }
  endProse();
  return { cells };
}

export function serializeNotebook(notebook: Notebook): string {
  const cells = notebook.cells.filter((cell) => cell.kind !== 'markdown' || cell.source.trim());
  const blocks = cells.flatMap((cell, i) =>
    cell.kind === 'markdown' && cells[i - 1]?.kind === 'markdown' && !opensSection(cell)
      ? [PROSE_BREAK, writeCell(cell)]
      : [writeCell(cell)],
  );
  return [`---\nshufflebook: ${FORMAT_VERSION}\n---`, ...blocks].join('\n\n') + '\n';
}

function readFrontMatter(text: string): string {
  const match = FRONT_MATTER.exec(text);
  if (!match)
    throw badFile(1, `a notebook starts with "shufflebook: ${FORMAT_VERSION}" between two "---" lines.`);
  if (Number(match[1]) > FORMAT_VERSION) {
    throw badFile(
      2,
      `this notebook has format ${match[1]}, and this Shufflebook reads up to ${FORMAT_VERSION}. Open it in a newer Shufflebook.`,
    );
  }
  if (match[2].trim()) throw badFile(3, 'the front matter holds only the format version.');
  return match[0];
}

function readCell(token: Token, line: number, analyses: readonly ModuleName[]): Cell | undefined {
  if (token.type !== 'code') return undefined;
  const [kind, ...words] = String(token.lang ?? '').split(/\s+/);
  const attribute = (name: string): string | undefined =>
    words.find((word) => word.startsWith(`${name}=`))?.slice(name.length + 1);
  const id = attribute('cell');
  if (id === undefined) return undefined;
  if (!/^[a-z][a-z0-9-]*$/.test(id)) {
    throw badFile(
      line,
      `"${id}" cannot name a cell. Use lower-case letters, digits and hyphens, a letter first.`,
    );
  }
  // The lexer's own text does not keep blank lines exactly.
  const [opening, ...lines] = token.raw.trim().split('\n');
  const fence = opening.replace(/[^`~].*/, '');
  if (!lines.pop()?.trimStart().startsWith(fence))
    throw badFile(line, `the cell "${id}" has no closing fence.`);
  const source = lines.join('\n');
  if (kind === 'markdown') return { kind, source };
  const common = {
    id,
    source,
    ...(words.includes('fails') && { fails: true as const }),
    ...(words.includes('folded') && { folded: true as const }),
  };
  switch (kind) {
    case 'js':
      return { kind, ...common };
    case 'sql': {
      const name = attribute('name');
      if (name === undefined) return { kind, ...common };
      if (VIEW_NAME.test(name)) return { kind, ...common, name };
      throw badFile(
        line,
        `"${name}" cannot name a result. Use lower-case letters, digits and underscores, a letter first.`,
      );
    }
    case 'compare':
      return { kind, ...common, ...(words.includes('auto') && { auto: true as const }) };
    case 'chart':
    case 'input':
    case 'question':
      try {
        ({ chart: parseChart, input: parseKnob, question: parseQuestion })[kind](source);
      } catch (error) {
        throw error instanceof ShufflebookError ? badFile(line + 1, error.message) : error;
      }
      return { kind, ...common };
    case 'task': {
      const module = analyses.find((name) => name === attribute('module'));
      if (!module) throw badFile(line, `a task cell needs module=${analyses.join(' or module=')}.`);
      if (!isJsonObject(source)) throw badFile(line + 1, "a task's parameters must be a JSON object.");
      return { kind, ...common, module, strategy: attribute('strategy') };
    }
    default:
      throw badFile(
        line,
        `"${kind}" is not a kind of cell. Use sql, js, task, chart, input, question or compare.`,
      );
  }
}

function writeCell(cell: Cell): string {
  if (cell.kind === 'markdown' && staysProse(cell.source)) return cell.source.replace(/^\n+/, '').trimEnd();
  const longestRun = (cell.source.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${cell.kind} ${attributesOf(cell).filter(Boolean).join(' ')}\n${cell.source}\n${fence}`;
}

/** Prose that holds a cell's fence, or leaves a block open that would swallow the next cell, needs a fence itself. */
function staysProse(source: string): boolean {
  if (!/```|~~~|</.test(source)) return true;
  const next = '```sql cell=next\n```';
  const tokens = Lexer.lex(`${source}\n\n${next}`);
  const parts = (token: Token): boolean =>
    token.raw.trim() === PROSE_BREAK || (token.type === 'code' && /\scell=/.test(String(token.lang)));
  return tokens.pop()?.raw === next && !tokens.some(parts);
}

function attributesOf(cell: Cell): (string | false | undefined)[] {
  if (cell.kind === 'markdown') return ['cell=prose'];
  const strategy = cell.kind === 'task' && cell.strategy !== DEFAULT_STRATEGY && cell.strategy;
  return [
    `cell=${cell.id}`,
    cell.kind === 'sql' && cell.name && `name=${cell.name}`,
    cell.kind === 'task' && `module=${cell.module}`,
    strategy && `strategy=${strategy}`,
    cell.kind === 'compare' && cell.auto && 'auto',
    cell.fails && 'fails',
    cell.folded && 'folded',
  ];
}

function isJsonObject(text: string): boolean {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null && !Array.isArray(value);
  } catch {
    return false;
  }
}

function countLines(text: string): number {
  return text.split('\n').length - 1;
}

function badFile(line: number, cause: string): ShufflebookError {
  return new ShufflebookError(
    'input',
    {
      ...reason('INVALID_NOTEBOOK', 'Notebook, line {line}: {cause}', { line, cause }),
      statesPosition: true,
    },
    { line, column: 1 },
  );
}
