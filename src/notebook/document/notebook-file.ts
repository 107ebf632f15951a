// A notebook file is Markdown. Its front matter gives the format's version, and a top-level code fence
// with a `cell=ID` attribute is a cell that runs. All else, ordinary code fences included, is prose.
// Nothing here needs a page, since the command line reads notebooks too.
import { Lexer, type Token } from 'marked';
import { listOf, phrase, reason, RESULT_VIEW_PREFIX, ShufflebookError, type Reason } from '../../engine';
import { parseFormat, type Formats } from '../../export/value-format';
import type { ModuleName } from '../../host/api';
import { needsVersion2, parseChart } from './chart';
import { parseDataFile } from './data-file';
import { holdsImages } from './images';
import { parseKnob } from './knob';
import { parseQuestion } from './question';

/** A notebook that uses nothing of version 2 is written as version 1, which earlier releases open too. */
const FORMAT_VERSION = 2;
export const MAX_NOTEBOOK_BYTES = 8 * 2 ** 20;

export const BUNDLE_EXTENSION = 'shufflebook';

export function isBundleName(file: string): boolean {
  return file.toLowerCase().endsWith(`.${BUNDLE_EXTENSION}`);
}

export const DEFAULT_STRATEGY = 'tuned';
export const VIEW_NAME = /^[a-z][a-z0-9_]*$/;
/** Separates two prose cells, unless a heading does. */
const PROSE_BREAK = '<!-- cell -->';
const FRONT_MATTER = /^---[ \t]*\nshufflebook: *(\d+)[ \t]*\n((?:.*\n)*?)---[ \t]*(?:\n|$)/;

export interface Visibility {
  /** Its code, its form or a chart's choices are folded while editing, and left out of articles and reports. */
  readonly hideCode?: true;
  /** The same for its result, or for all of a cell that does not run. */
  readonly hideOutput?: true;
}

export interface MarkdownCell extends Visibility {
  readonly kind: 'markdown';
  readonly source: string;
}

interface Fenced<Kind> extends Visibility {
  readonly kind: Kind;
  readonly id: string;
  readonly source: string;
  /** It is meant to end in an error. */
  readonly fails?: true;
}

interface TableOptions {
  /** Later cells read its result as a view of this name. */
  readonly name?: string;
  readonly formats?: Formats;
}

export type SqlCell = Fenced<'sql'> & TableOptions;
/** Its result is the DataFrame that it ends with, if any. */
export type PythonCell = Fenced<'python'> & TableOptions;

/** Its source is the analysis's parameters, as a JSON object. */
export interface AnalysisCell extends Fenced<'task'> {
  readonly module: ModuleName;
  readonly strategy?: string;
  /** What its charts were told to show, such as a measure. These change no result. */
  readonly choices?: Readonly<Record<string, string>>;
}

export interface CompareCell extends Fenced<'compare'> {
  /** It runs automatically, as other cells do. */
  readonly auto?: true;
}

export type ProgramCell = Fenced<'js'>;
export type ChartCell = Fenced<'chart'>;
export type DataCell = Fenced<'data'>;
export type InputCell = Fenced<'input'>;
export type QuestionCell = Fenced<'question'>;
export type RunningCell =
  SqlCell | PythonCell | ProgramCell | AnalysisCell | ChartCell | CompareCell | DataCell;
export type Cell = MarkdownCell | InputCell | QuestionCell | RunningCell;

export function isRunning<C extends Pick<Cell, 'kind'>>(
  cell: C,
): cell is Extract<C, { kind: RunningCell['kind'] }> {
  return cell.kind !== 'markdown' && cell.kind !== 'input' && cell.kind !== 'question';
}

/** Whether its result is a table, which can have a name and formats. */
export function givesTable<C extends Pick<Cell, 'kind'>>(
  cell?: C,
): cell is Extract<C, { kind: 'sql' | 'python' }> {
  return cell?.kind === 'sql' || cell?.kind === 'python';
}

export function isCode({ kind }: Pick<Cell, 'kind'>): boolean {
  return kind === 'sql' || kind === 'python' || kind === 'js';
}

export function resultName(cell?: Cell): string | undefined {
  return givesTable(cell) ? cell.name : undefined;
}

/** The temporary view in which a Python cell leaves the DataFrame that it ends with. */
export function resultView({ id }: PythonCell): string {
  return RESULT_VIEW_PREFIX + id.replaceAll('-', '_');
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
        if (ids.has(cell.id)) throw badFile(line, phrase('two cells are named "{id}".', { id: cell.id }));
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
  const version = cells.some(usesVersion2) ? 2 : 1;
  return [`---\nshufflebook: ${version}\n---`, ...blocks].join('\n\n') + '\n';
}

export function usesPython({ kind, source }: Cell): boolean {
  return kind === 'python' || (kind === 'compare' && /^--- [^:\n]* python\b/m.test(source));
}

function usesVersion2(cell: Cell): boolean {
  if (cell.kind === 'data' || usesPython(cell) || displayAttributes(cell).length > 0) return true;
  if (cell.kind === 'chart') return needsVersion2(parseChart(cell.source));
  return cell.kind === 'markdown' && holdsImages(cell.source);
}

function readFrontMatter(text: string): string {
  const match = FRONT_MATTER.exec(text);
  if (!match) throw badFile(1, phrase('a notebook starts with "shufflebook: 1" between two "---" lines.'));
  if (Number(match[1]) > FORMAT_VERSION) {
    throw badFile(
      2,
      phrase(
        'this notebook has format {version}, and this Shufflebook reads up to {newest}. Open it in a newer Shufflebook.',
        { version: match[1], newest: FORMAT_VERSION },
      ),
    );
  }
  if (match[2].trim()) throw badFile(3, phrase('the front matter holds only the format version.'));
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
      phrase('"{id}" cannot name a cell. Use lower-case letters, digits and hyphens, a letter first.', {
        id,
      }),
    );
  }
  // The lexer's own text does not keep blank lines exactly.
  const [opening, ...lines] = token.raw.trim().split('\n');
  const fence = opening.replace(/[^`~].*/, '');
  if (!lines.pop()?.trimStart().startsWith(fence))
    throw badFile(line, phrase('the cell "{id}" has no closing fence.', { id }));
  const source = lines.join('\n');
  const visibility: Visibility = {
    ...(words.includes('hide-code') && { hideCode: true }),
    ...(words.includes('hide-output') && { hideOutput: true }),
  };
  if (kind === 'markdown') return { kind, source, ...visibility };
  const common = {
    id,
    source,
    ...(words.includes('fails') && { fails: true as const }),
    ...visibility,
  };
  switch (kind) {
    case 'js':
      return { kind, ...common };
    case 'sql':
    case 'python': {
      const name = attribute('name');
      const formats = readEntries(words, 'format', line);
      const unknown = Object.values(formats ?? {}).find((format) => !parseFormat(format));
      if (unknown !== undefined)
        throw badFile(line, phrase('"{unknown}" is not a format, such as percent or number:2.', { unknown }));
      if (name === undefined || VIEW_NAME.test(name))
        return { kind, ...common, ...(name && { name }), ...(formats && { formats }) };
      throw badFile(
        line,
        phrase(
          '"{name}" cannot name a result. Use lower-case letters, digits and underscores, a letter first.',
          { name },
        ),
      );
    }
    case 'compare':
      return { kind, ...common, ...(words.includes('auto') && { auto: true as const }) };
    case 'chart':
    case 'data':
    case 'input':
    case 'question':
      try {
        ({ chart: parseChart, data: parseDataFile, input: parseKnob, question: parseQuestion })[kind](source);
      } catch (error) {
        throw error instanceof ShufflebookError ? badFile(line + 1, error.reason) : error;
      }
      return { kind, ...common };
    case 'task': {
      const module = analyses.find((name) => name === attribute('module'));
      if (!module)
        throw badFile(
          line,
          phrase('a task cell needs {modules}.', {
            modules: listOf(
              analyses.map((name) => `module=${name}`),
              'EITHER',
            ),
          }),
        );
      if (!isJsonObject(source))
        throw badFile(line + 1, phrase("a task's parameters must be a JSON object."));
      const choices = readEntries(words, 'show', line);
      return { kind, ...common, module, strategy: attribute('strategy'), ...(choices && { choices }) };
    }
    default:
      throw badFile(
        line,
        phrase(
          '"{kind}" is not a kind of cell. Use sql, python, js, task, chart, input, question, compare or data.',
          { kind },
        ),
      );
  }
}

/** The attributes `PREFIX.KEY=VALUE`, whose keys and values are percent-encoded. */
function readEntries(
  words: readonly string[],
  prefix: string,
  line: number,
): Record<string, string> | undefined {
  const entries = words.flatMap((word) => {
    const [, key, value] = new RegExp(`^${prefix}\\.([^=]*)=(.*)$`).exec(word) ?? [];
    try {
      return key === undefined ? [] : [[key, value].map(decodeURIComponent)];
    } catch {
      throw badFile(line, phrase('"{word}" has a stray %. Write a per cent sign as %25.', { word }));
    }
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function displayAttributes(cell: Cell): string[] {
  const encode = (text: string): string => text.replace(/[\s%=`\\&]/g, encodeURIComponent);
  const entries = (prefix: string, record: Readonly<Record<string, string>> = {}): string[] =>
    Object.entries(record).map(([key, value]) => `${prefix}.${encode(key)}=${encode(value)}`);
  return [
    ...(cell.hideCode ? ['hide-code'] : []),
    ...(cell.hideOutput ? ['hide-output'] : []),
    ...(givesTable(cell) ? entries('format', cell.formats) : []),
    ...(cell.kind === 'task' ? entries('show', cell.choices) : []),
  ];
}

function writeCell(cell: Cell): string {
  if (cell.kind === 'markdown' && !cell.hideOutput && staysProse(cell.source))
    return cell.source.replace(/^\n+/, '').trimEnd();
  const longestRun = (cell.source.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${cell.kind} ${[...attributesOf(cell), ...displayAttributes(cell)].filter(Boolean).join(' ')}\n${cell.source}\n${fence}`;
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
    givesTable(cell) && cell.name && `name=${cell.name}`,
    cell.kind === 'task' && `module=${cell.module}`,
    strategy && `strategy=${strategy}`,
    cell.kind === 'compare' && cell.auto && 'auto',
    cell.fails && 'fails',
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

function badFile(line: number, cause: Reason): ShufflebookError {
  return new ShufflebookError(
    'input',
    {
      ...reason('INVALID_NOTEBOOK', 'Notebook, line {line}: {cause}', { line, cause }),
      statesPosition: true,
    },
    { line, column: 1 },
  );
}
