// A compare cell's text: sections, each opened by a line `--- KIND [words][: NAME]`. See docs/reference/compare.md.
import { listOf, nearestName, phrase, reason, ShufflebookError, type Json, type Reason } from '../engine';
import { LAYOUT_TABLES } from '../ingest';
import type { GeneratorSettings } from '../modules/generator';

export const SCRIPTS = ['js', 'python'] as const;
export type Script = (typeof SCRIPTS)[number];
export type Language = 'sql' | Script;

/** The language that a heading's words name. */
export function languageIn(
  words: Iterable<string>,
  among: readonly Language[] = [...SCRIPTS, 'sql'],
): Language | undefined {
  const all = new Set(words);
  return among.find((language) => all.has(language));
}

export interface Code {
  readonly language: Language;
  /** Of its heading. The text starts on the next. */
  readonly line: number;
  readonly text: string;
  /** For Python: variables that it starts with. */
  readonly inputs?: object;
}

export interface Variant {
  readonly name: string;
  readonly line: number;
  readonly fails: boolean;
  /** The code of the error that it must fail with, if that is given. */
  readonly failsWith?: string;
  /** It is what its notebook recommends over the first variant. */
  readonly fix: boolean;
  /** Its leading SET statements, as SQL. */
  readonly settings: Code;
  readonly settingKeys: readonly string[];
  readonly work:
    | { readonly kind: 'code'; readonly language: Language; readonly parts: readonly Code[] }
    | { readonly kind: 'module'; readonly module: string; readonly strategy?: string; readonly param: Json }
    /** Stands for a variant for each of the module's strategies. */
    | { readonly kind: 'strategies'; readonly module: string; readonly param: Json };
}

export interface CompareSource {
  readonly data?: { readonly line: number; readonly settings: GeneratorSettings };
  readonly warmups: number;
  readonly repeats: number;
  /** It resizes the pool or injects faults, so one variant's run would disturb the next of another. */
  readonly changesCluster: boolean;
  /** It runs a module, or names a table of the session layout. */
  readonly readsLayout: boolean;
  /** SQL that runs once, before all runs. */
  readonly preparations: readonly Code[];
  readonly setups: readonly Code[];
  readonly variants: readonly Variant[];
  readonly figures?: Code;
  readonly goals: readonly (Code & { readonly label: string })[];
}

interface Section {
  readonly kind: string;
  readonly line: number;
  readonly name: string;
  readonly words: ReadonlyMap<string, string>;
  readonly body: string[];
}

/** In the order in which they must come. A word that takes a value ends in `=`. */
const SECTIONS = new Map<string, { rank?: number; words: string[] }>([
  [
    'data',
    { rank: 0, words: ['actions=', 'skew=', 'bot=', 'guests=', 'guestIds=', 'seed=', 'weeks=', 'demo='] },
  ],
  ['runs', { rank: 0, words: ['repeats=', 'warmups='] }],
  ['show', { words: ['results'] }],
  ['setup', { rank: 0, words: ['sql', ...SCRIPTS, 'once', 'inputs='] }],
  [
    'variant',
    { rank: 1, words: ['sql', ...SCRIPTS, 'inputs=', 'fails', 'fails=', 'fix', 'module=', 'strategy='] },
  ],
  ['strategies', { rank: 1, words: ['module='] }],
  ['shared', { rank: 2, words: ['sql', ...SCRIPTS, 'inputs='] }],
  ['figures', { rank: 3, words: [] }],
  ['goal', { rank: 3, words: [] }],
]);
const WITHOUT_CODE = ['data', 'runs', 'show'];
export const HEADING = /^--- +(\w+)([^:]*)(?::(.*))?$/;
const SETTING = /^\s*SET\s+([\w.]+)\s*=[^;]*;?\s*(?:--.*)?$/i;
const NOTHING = /^\s*(?:--.*|\/\/.*|#.*)?$/;
const CHANGES_CLUSTER =
  /\bSET\s+(?:spark\.executor\.instances|spark\.dynamicAllocation\.|shufflebook\.faults\.)/i;
const MOST_RUNS = 25;

export function parseCompare(text: string): CompareSource {
  if (typeof text !== 'string')
    throw new ShufflebookError('parameter', reason('INVALID_ARGUMENT', 'A comparison must be a string.'));
  const sections = sectionsOf(text);
  const [data, runs, shared, figures] = ['data', 'runs', 'shared', 'figures'].map((kind) => {
    const [first, second] = sections.filter((section) => section.kind === kind);
    if (second) throw badLine(second.line, phrase('There can be only one `--- {kind}`.', { kind }));
    return first as Section | undefined;
  });
  const variants = sections
    .filter(({ kind }) => kind === 'variant' || kind === 'strategies')
    .map((section) => variantOf(section, shared && codeOf(shared)));
  if (variants.length === 0) throw badLine(1, phrase('A comparison needs a section `--- variant: NAME`.'));
  const goals = sections.filter(({ kind }) => kind === 'goal').map(goalOf);
  if (goals.length > 0 && variants.length < 2)
    throw badLine(
      goals[0].line,
      phrase('A goal needs two variants: one that gives the right result, and one to check.'),
    );
  const setups = sections.filter(({ kind }) => kind === 'setup');
  const scripted = setups.find(({ words }) => words.has('once') && languageIn(words.keys(), SCRIPTS));
  if (scripted)
    throw badLine(scripted.line, phrase('`--- setup once` takes only SQL, since each run is a new program.'));
  return {
    data: data && demoData(data),
    warmups: runCount(runs, 'warmups', 0, 1),
    repeats: runCount(runs, 'repeats', 1, 3),
    changesCluster: CHANGES_CLUSTER.test(text),
    readsLayout:
      variants.some(({ work }) => work.kind !== 'code') ||
      LAYOUT_TABLES.some(({ name }) => text.toLowerCase().includes(name)),
    preparations: setups.filter(({ words }) => words.has('once')).map(codeOf),
    setups: setups.filter(({ words }) => !words.has('once')).map(codeOf),
    variants,
    figures: figures && codeOf(figures),
    goals,
  };
}

export function showsResults(text: string): boolean {
  return /^--- +show +results\b/m.test(text);
}

export function makesOwnData(text: string): boolean {
  return /^--- +data\b(?!.*\bdemo=false\b)/m.test(text);
}

/** The text around the last variant's code, which is the part of a challenge that a learner writes. */
export function aroundLastVariant(text: string): [before: string, after: string] {
  const lines = text.split('\n');
  const start = 1 + lines.findLastIndex((line) => kindAt(line) === 'variant');
  const next = lines.findIndex((line, i) => i >= start && kindAt(line));
  return [lines.slice(0, start).join('\n'), next < 0 ? '' : lines.slice(next).join('\n')];
}

/** Code as one text in which each line has its number in the cell, so that errors name the right place. */
export function inPlace(parts: readonly Code[], between = ''): string {
  let text = '';
  for (const { line, text: code } of parts) {
    const breaks = line - text.split('\n').length;
    text += `${'\n'.repeat(Math.max(breaks, 0))}${text && between}\n${code}`;
  }
  return text;
}

/** The text with one more variant, which starts as a copy of the last. */
export function withVariantAdded(
  text: string,
  nameOf = (number: number): string => `Variant ${number}`,
): string {
  const lines = text.trimEnd().split('\n');
  const last = lines.findLastIndex((line) => ['variant', 'strategies'].includes(kindAt(line) ?? ''));
  const next = lines.findIndex((line, i) => i > last && (SECTIONS.get(kindAt(line) ?? '')?.rank ?? 0) > 1);
  const end = next < 0 ? lines.length : next;
  let number = 1 + lines.filter((line) => kindAt(line) === 'variant').length;
  while (lines.some((line) => line.trimEnd().endsWith(`: ${nameOf(number)}`))) number++;
  const words = last < 0 ? '' : (HEADING.exec(lines[last])?.[2].trimEnd() ?? '');
  const added = [`--- variant${words}: ${nameOf(number)}`, ...(last < 0 ? [] : lines.slice(last + 1, end))];
  const blocks = [lines.slice(0, end), added, lines.slice(end)].map((block) => block.join('\n').trimEnd());
  return blocks.filter(Boolean).join('\n\n');
}

export function badLine(line: number, cause: Reason): ShufflebookError {
  return new ShufflebookError(
    'syntax',
    { ...reason('INVALID_COMPARISON', 'Line {line}: {cause}', { line, cause }), statesPosition: true },
    { line, column: 1 },
  );
}

function kindAt(line: string): string | undefined {
  return HEADING.exec(line)?.[1];
}

function sectionsOf(text: string): Section[] {
  const sections: Section[] = [];
  let reached = 0;
  text.split(/\r?\n/).forEach((content, index) => {
    const line = index + 1;
    const [, kind, words, name = ''] = HEADING.exec(content) ?? [];
    const open = sections.at(-1);
    if (kind === undefined) {
      if (open && !WITHOUT_CODE.includes(open.kind)) open.body.push(content);
      else if (!NOTHING.test(content))
        throw badLine(line, phrase('Code belongs under `--- variant: NAME` or `--- setup`.'));
      return;
    }
    const rule = SECTIONS.get(kind);
    if (!rule) {
      const kinds = [...SECTIONS.keys()];
      throw badLine(
        line,
        phrase('`{kind}` is no section. Did you mean `{nearest}`?', {
          kind,
          nearest: nearestName(kind, kinds) ?? kinds[0],
        }),
      );
    }
    const { rank = reached } = rule;
    if (rank < reached)
      throw badLine(
        line,
        phrase('Set-up comes first, then the variants, then `--- shared`, then figures and goals.'),
      );
    reached = rank;
    const pairs = (words.match(/\S+/g) ?? []).map((word): [string, string] => {
      const key = word.replace(/=.*/, '=');
      if (rule.words.includes(key)) return [key.replace('=', ''), word.slice(key.length)];
      const wrong = { kind, word, words: rule.words.length > 0 ? listOf(rule.words) : phrase('only code') };
      throw badLine(
        line,
        kind === 'variant' || kind === 'goal'
          ? phrase('`--- {kind}` takes {words}, but not `{word}`. Its name follows a colon.', wrong)
          : phrase('`--- {kind}` takes {words}, but not `{word}`.', wrong),
      );
    });
    sections.push({ kind, line, name: name.trim(), words: new Map(pairs), body: [] });
  });
  return sections;
}

function codeOf({ words, line, body }: Section): Code {
  const code = { language: languageIn(words.keys()) ?? 'sql', line, text: body.join('\n') };
  try {
    const inputs = words.get('inputs');
    return inputs === undefined
      ? code
      : { ...code, inputs: JSON.parse(decodeURIComponent(inputs)) as object };
  } catch {
    throw badLine(line, phrase('`inputs` must be a JSON object, percent-encoded.'));
  }
}

function goalOf(section: Section): CompareSource['goals'][number] {
  if (!section.name) throw badLine(section.line, phrase('Say what the goal is: `--- goal: LABEL`.'));
  return { ...codeOf(section), label: section.name };
}

function variantOf(section: Section, shared: Code | undefined): Variant {
  const { kind, line, words, body } = section;
  const found = body.findIndex((text) => !SETTING.test(text) && !NOTHING.test(text));
  const head = body.slice(0, found < 0 ? body.length : found);
  const own = { ...codeOf(section), line: line + head.length, text: body.slice(head.length).join('\n') };
  const [module, strategy] = [words.get('module'), words.get('strategy')];
  const statements = head.map((text) => (SETTING.test(text) ? `${text.replace(/;.*|\s--.*/, '')};` : ''));
  const common = {
    name: section.name || strategy || '',
    line,
    fails: words.has('fails'),
    failsWith: words.get('fails') || undefined,
    fix: words.has('fix'),
    settings: { language: 'sql', line, text: statements.join('\n') } as const,
    settingKeys: head.flatMap((text) => SETTING.exec(text)?.[1] ?? []),
  };
  if (kind === 'variant' && !common.name)
    throw badLine(line, phrase('Name the variant: `--- variant: NAME`.'));
  if (module) {
    const param = parametersOf(own);
    const work =
      kind === 'variant' ? ({ kind: 'module', strategy } as const) : ({ kind: 'strategies' } as const);
    return { ...common, work: { ...work, module, param } };
  }
  if (kind === 'strategies' || strategy)
    throw badLine(line, phrase('Say which module, as in `module=sessions`.'));
  const language = languageIn(words.keys()) ?? shared?.language ?? 'sql';
  if (shared && shared.language !== language) {
    throw badLine(
      line,
      phrase('This variant is {language}, but `--- shared` is {shared}.', {
        language,
        shared: shared.language,
      }),
    );
  }
  if (found < 0 && !shared)
    throw badLine(line, phrase('This variant has nothing to run. Give it code, or add `--- shared`.'));
  return {
    ...common,
    work: { kind: 'code', language, parts: [...(found < 0 ? [] : [own]), ...(shared ? [shared] : [])] },
  };
}

function parametersOf({ text, line }: Code): Json {
  try {
    return JSON.parse(text.trim() || '{}') as Json;
  } catch {
    throw badLine(line + 1, phrase("A module's parameters must be a JSON object."));
  }
}

function demoData({ words, line }: Section): CompareSource['data'] {
  const { demo = 'true', ...rest } = Object.fromEntries(words);
  if (demo === 'false') return undefined;
  if (demo !== 'true')
    throw badLine(line, phrase("`demo` must be true or false, but got '{demo}'.", { demo }));
  const numbers = Object.entries(rest).map(([key, text]) => {
    if (text !== '' && Number.isFinite(Number(text))) return [key, Number(text)];
    throw badLine(line, phrase("`{key}` must be a number, but got '{text}'.", { key, text }));
  });
  return { line, settings: { actions: 100_000, ...Object.fromEntries(numbers) } as GeneratorSettings };
}

function runCount(runs: Section | undefined, key: string, least: number, usual: number): number {
  const text = runs?.words.get(key);
  if (!runs || text === undefined) return usual;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= MOST_RUNS) return Number(text);
  throw badLine(
    runs.line,
    phrase("`{key}` must be a whole number from {least} to {limit}, but got '{text}'.", {
      key,
      least,
      limit: MOST_RUNS,
      text,
    }),
  );
}
