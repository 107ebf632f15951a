// From a piece of advice to the text of a compare cell that tries it. Import it lazily, since it holds the SQL parser.
import { t } from '#messages';
import { readScript, rewritten, type Advice, type Fix, type ScriptStatement } from '../../engine';
import { wordField } from '../common/engine-text';
import type { RunSubject } from '../state/run-subject';

const ORIGINAL = t('As it ran');
const OWN = t('Your fix');
const RUNS = '--- runs warmups=1 repeats=3';

export interface FixComparison {
  readonly source: string;
  /** The names of its fixes. Without any, its second variant is a copy for the user to change. */
  readonly fixes: readonly string[];
}

/** A section's heading, and its lines. */
type Section = readonly string[];

/** Undefined if there is nothing to compare. */
export function fixComparison(given: Advice, subject: RunSubject): FixComparison | undefined {
  const advice = { ...given, fixes: given.fixes.map((fix) => ({ ...fix, name: wordField(fix, 'name') })) };
  const { fixes, sections } =
    subject.kind === 'module'
      ? moduleSections(advice, subject)
      : subject.kind !== 'sql'
        ? programSections(advice, subject.source, subject.kind)
        : sqlSections(advice, subject.source);
  if (subject.kind === 'module' && fixes.length === 0) return undefined;
  const texts = sections.map(([heading, ...lines]) =>
    [heading, ...lines.filter(Boolean).map((code) => code.replace(/^--- /gm, '-- '))].join('\n'),
  );
  return { source: [RUNS, ...texts].join('\n\n'), fixes };
}

interface Sections {
  readonly fixes: readonly string[];
  readonly sections: readonly Section[];
}

function firstOfEachName<T extends Fix>(fixes: readonly T[]): T[] {
  return fixes.filter(({ name }, i) => fixes.findIndex((other) => other.name === name) === i);
}

function settingsOnly({ fixes }: Advice): Fix[] {
  return firstOfEachName(fixes.filter(({ rewrite }) => !rewrite));
}

function setStatements(settings: Fix['settings']): string[] {
  return Object.entries(settings).map(([key, value]) => `SET ${key} = ${value};`);
}

function moduleSections(
  advice: Advice,
  { module, strategy, param }: RunSubject & { kind: 'module' },
): Sections {
  const json = Object.keys(param).length > 0 ? JSON.stringify(param) : '';
  const others = [...(advice.kind === 'skew' ? ['two-phase'] : []), 'tuned'].filter(
    (name) => name !== strategy,
  );
  const fixes = [
    ...settingsOnly(advice).map((fix) => ({ ...fix, strategy })),
    ...others.map((name) => ({ name, settings: {}, strategy: name })),
  ].slice(0, 3);
  return {
    fixes: fixes.map(({ name }) => name),
    sections: [
      [`--- variant module=${module} strategy=${strategy}: ${strategy}`, json],
      ...fixes.map((fix) => [
        `--- variant fix module=${module} strategy=${fix.strategy}: ${fix.name}`,
        ...setStatements(fix.settings),
        json,
      ]),
    ],
  };
}

/** The code is shared, and the variants have only their settings. */
function settingSections(fixes: readonly Fix[], shared: Section): Section[] {
  return [
    [`--- variant: ${ORIGINAL}`],
    ...fixes.map(({ name, settings }) => [`--- variant fix: ${name}`, ...setStatements(settings)]),
    shared,
  ];
}

function programSections(advice: Advice, source: string, language: string): Sections {
  const fixes = settingsOnly(advice);
  const code = source.trim();
  return {
    fixes: fixes.map(({ name }) => name),
    sections:
      fixes.length > 0
        ? settingSections(fixes, [`--- shared ${language}`, code])
        : [ORIGINAL, OWN].map((name) => [`--- variant ${language}: ${name}`, code]),
  };
}

function sqlSections(advice: Advice, source: string): Sections {
  const script = readScript(source);
  const unchanged = script.map(({ text }) => [text]);
  const fixes = firstOfEachName(
    advice.fixes.flatMap((fix) => {
      const texts = fix.rewrite ? rewritten(script, fix.rewrite) : unchanged;
      return texts ? { ...fix, texts } : [];
    }),
  );
  const differs = (at: number): boolean => fixes.some(({ texts }) => texts[at].join() !== script[at].text);
  const start = script.findIndex(
    (statement, at) => differs(at) || !prepares(statement, script.slice(at + 1), advice),
  );
  const end = script.findLastIndex(({ syntax }) => syntax?.kind !== 'set' && syntax?.kind !== 'reset') + 1;
  const work = script.slice(start, end);

  function code(texts: readonly (readonly string[])[], settings: Fix['settings'] = {}): string {
    // The cell's own SET would undo the fix.
    const kept = work.flatMap((statement, i) =>
      statement.syntax?.kind === 'set' && (statement.syntax.key ?? '') in settings
        ? []
        : texts[start + i].map((text) => repeatable(text, statement)),
    );
    return kept.map((text, i) => (i < kept.length - 1 ? ended(text) : text)).join('\n');
  }
  // The tables that the cell filled are there already, and filling them again would change them.
  const setup = script.slice(0, Math.max(start, 0)).filter((statement) => !changesTables(statement));
  const setups =
    setup.length > 0 ? [['--- setup', ...setup.map((one) => ended(repeatable(one.text, one)))]] : [];
  const original = code(unchanged);
  const own = fixes.map(({ texts, settings }) => code(texts, settings));
  const variants =
    fixes.length === 0
      ? [ORIGINAL, OWN].map((name) => [`--- variant: ${name}`, original])
      : own.every((text) => text === original)
        ? settingSections(fixes, ['--- shared', original])
        : [
            [`--- variant: ${ORIGINAL}`, original],
            ...fixes.map(({ name, settings }, i) => [
              `--- variant fix: ${name}`,
              ...setStatements(settings),
              own[i],
            ]),
          ];
  return { fixes: fixes.map(({ name }) => name), sections: [...setups, ...variants] };
}

function changesTables({ syntax }: ScriptStatement): boolean {
  if (syntax?.kind === 'drop') return syntax.what === 'table';
  return ['create-table', 'insert', 'truncate', 'analyze'].includes(syntax?.kind ?? '');
}

/** Whether a statement at the start of a cell only prepares for the work that is to be timed. */
function prepares(
  statement: ScriptStatement,
  later: readonly ScriptStatement[],
  { statement: advised }: Advice,
): boolean {
  if (advised !== undefined && statement.text.startsWith(advised)) return false;
  if (!changesTables(statement))
    return ['set', 'reset', 'create-view', 'create-function'].includes(statement.syntax?.kind ?? '');
  // A table that the cell drops when it is done is no longer there, and has to be made in each run.
  const query = later.findIndex(({ syntax }) => syntax?.kind === 'query');
  return query >= 0 && !later.slice(query).some(({ syntax }) => syntax?.kind === 'drop');
}

/** The notebook's session already has what the cell created. */
function repeatable(text: string, { syntax }: ScriptStatement): string {
  const fails = syntax && 'ifExists' in syntax && syntax.ifExists === 'error';
  return fails ? text.replace(/^CREATE\b/i, '$& OR REPLACE') : text;
}

/** A semicolon after a comment would be part of the comment. */
function ended(text: string): string {
  return /--.*$/.test(text) ? `${text}\n;` : `${text};`;
}
