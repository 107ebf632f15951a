import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { t, translate } from '#messages';
import { Settings } from '../../engine';
import { quoteIdentifier } from '../../ingest/contract/sql-text';
import type { Vocabulary } from './vocabulary';

const SYSTEM_TABLES = ['jobs', 'stages', 'tasks', 'executors', 'storage'].map((name) => `system.${name}`);

function named(label: string, detail: string, boost = 0): Completion {
  return { label, detail, boost, apply: /^[a-z_]\w*$/i.test(label) ? label : quoteIdentifier(label) };
}

/** Settings after SET, tables after FROM, variables after `${`, and elsewhere the columns of the tables named. */
export function completeNames(
  context: CompletionContext,
  { tables, variables }: Vocabulary,
  language: 'sql' | 'js' | 'python',
): CompletionResult | null {
  const text = context.state.doc.toString();
  const before = text.slice(Math.max(0, context.pos - 200), context.pos);
  const offer = (typed: string, options: Completion[]): CompletionResult => ({
    from: context.pos - typed.length,
    options,
  });

  const setting = /\b(?:re)?set\s+([\w.]*)$/i.exec(before);
  if (setting) {
    const known = new Settings().list();
    return offer(
      setting[1],
      known.map(({ key, default: detail, meaning }) => ({ label: key, detail, info: translate(meaning) })),
    );
  }
  const inputs = variables.map((label) => ({ label, detail: t('input') }));
  const variable = /\$\{(\w*)$/.exec(before);
  if (variable) {
    const closing = text[context.pos] === '}' ? '' : '}';
    return offer(
      variable[1],
      inputs.map((input) => ({ ...input, apply: input.label + closing })),
    );
  }
  const relations = tables.map(({ name }) => named(name, t('table')));
  const table = /\b(?:from|join|table|into|describe)\s+([\w.]*)$/i.exec(before);
  if (table) return offer(table[1], [...relations, ...SYSTEM_TABLES.map((label) => ({ label, boost: -1 }))]);

  const word = /[a-z_]\w*$/i.exec(before)?.[0] ?? '';
  if (!word && !context.explicit) return null;
  const words = new Set(text.toLowerCase().match(/\w+/g));
  const mentioned = tables.filter(({ name }) => words.has(name));
  const columns = (mentioned.length > 0 || language !== 'sql' ? mentioned : tables).flatMap(({ columns }) =>
    columns.map(({ name, type }) => named(name, type, 1)),
  );
  // Only names that start as typed, so that Enter after a finished word still breaks the line.
  const options = [...columns, ...(language !== 'sql' ? inputs : relations)].filter(({ label }) =>
    label.toLowerCase().startsWith(word.toLowerCase()),
  );
  return options.some(({ label }) => label === word) && !context.explicit ? null : offer(word, options);
}
