// A funnel's steps: as a parameter, and as conditions in SQL.
import * as v from 'valibot';
import { phrase, type FieldReference } from '../../engine';
import { checkCondition, parseCondition } from '../filters/condition';
import { conditionColumns } from '../filters/row-filter';
import { InvalidValue } from '../parameters/errors';
import { must, type Parameter } from '../parameters/schemas';
import type { Script } from '../script/script';
import { idLiteral, sql, stringLiteral } from '../script/sql-text';
import type { Computed, Events } from './events';
import { warnOfUnknown } from './unknown-names';

/** The tuned strategy carries a column for each pair of steps. */
const MAX_STEPS = 20;
const KEYS = ['event', 'page', 'where'] as const;

/** An action matches it by having all that it names. */
export type Step = { readonly [Key in (typeof KEYS)[number]]?: string };

/** The steps in SQL. */
export interface Steps {
  /** For each step that there may be, its condition on a row of `rows`. */
  readonly conditions: readonly string[];
  /** The events, as a FROM clause. */
  readonly rows: string;
  /** A query for the step and name of those that there are. */
  readonly names: string;
}

function whereOf(index: number): FieldReference {
  return { field: 'steps', text: phrase('The `where` of step {index} in `steps`', { index: index + 1 }) };
}

/** An object comes as its JSON. Any other text is events' names, with commas between. */
function objectsIn(text: string): object[] {
  const json = v.safeParse(v.pipe(v.string(), v.startsWith('{'), v.parseJson()), text);
  if (json.success) return [json.output as object];
  return text.split(',').flatMap((event) => (event.trim() ? [{ event }] : []));
}

function readStep(given: object, index: number): Step {
  const step: Record<string, string> = {};
  const number = index + 1;
  for (const [key, value] of Object.entries(given)) {
    if (!KEYS.some((known) => known === key))
      throw new InvalidValue(
        phrase('has `{key}` in step {number}. A step may have event, page and where', { key, number }),
      );
    if (value !== null && typeof value !== 'string' && !Number.isSafeInteger(value))
      throw new InvalidValue(
        phrase('has `{key}` in step {number}, which must be text, but is {value}', {
          key,
          number,
          value: JSON.stringify(value),
        }),
      );
    const trimmed = String(value ?? '').trim();
    if (trimmed) step[key] = trimmed;
  }
  if (step.where) parseCondition(step.where, whereOf(index));
  if (Object.keys(step).length > 0) return step;
  throw new InvalidValue(phrase('has no event, page or where in step {number}', { number }));
}

export function steps(): Parameter<Step[]> {
  return v.pipe(
    v.array(v.string()),
    v.transform((texts) => texts.flatMap(objectsIn)),
    must((all) => all.length <= MAX_STEPS, phrase('may have at most {limit} steps', { limit: MAX_STEPS })),
    v.transform((all) => all.map(readStep)),
    v.metadata({ type: 'steps', unsplit: true }),
  );
}

/** The steps' own conditions read the log's columns, so they become columns of the events. */
export function whereColumns(script: Script, given: readonly Step[]): Computed[] {
  // Without a log the run fails anyway, and says so.
  if (!script.context.hasTable('user_visit_action')) return [];
  return given.flatMap(({ where }, i) => {
    if (!where) return [];
    const checked = checkCondition(where, whereOf(i), conditionColumns(script));
    return [{ sql: `${checked.sql} AS meets_${i + 1}`, columns: checked.columns }];
  });
}

/** The placeholders of steps' events and pages. The rest of a step is written into an exported job's SQL. */
export function stepPlaceholders(pageType: string): Record<string, string> {
  const all = 'funnel_steps(p, PARAMETERS["steps"])';
  const entries = Array.from({ length: MAX_STEPS }, (_, i) => [
    [`event${i + 1}`, `string_literal(${all}[${i}]["event"])`],
    [`page${i + 1}`, `literals([${all}[${i}]["page"]], "${pageType}")`],
    [`pageName${i + 1}`, `string_literal(${all}[${i}]["page"])`],
  ]);
  const rows = `", ".join(f"({i}, {string_literal(step_name(step))})" for i, step in enumerate(${all}, 1))`;
  return { ...Object.fromEntries(entries.flat()), steps: rows };
}

function nameOf({ event, page, where }: Step): string {
  const subject = [event, page].filter(Boolean).join(' on ');
  return [subject, where].filter(Boolean).join(' where ');
}

export function givenSteps(script: Script, events: Events, given: readonly Step[]): Steps {
  const names = { event: [] as string[], page: [] as string[] };
  const conditions = given.map(({ event, page, where }, i) => {
    const parts: string[] = [];
    if (event) {
      const literal = script.value(`event${i + 1}`, stringLiteral(event));
      names.event.push(literal);
      parts.push(`event = ${literal}`);
    }
    if (page) {
      names.page.push(script.value(`pageName${i + 1}`, stringLiteral(page)));
      const literal = idLiteral(page, script.context.idTypes.page) ?? 'NULL';
      parts.push(`page_id = ${script.value(`page${i + 1}`, literal)}`);
    }
    return [...parts, ...(where ? [`meets_${i + 1}`] : [])].join(' AND ');
  });
  for (const what of ['event', 'page'] as const)
    warnOfUnknown(script, events, what, names[what], phrase('its step and those after it are zero'));
  const values = given.map((step, i) => `(${i + 1}, ${stringLiteral(nameOf(step))})`);
  return {
    conditions,
    rows: events.view,
    names: sql`
      SELECT * FROM VALUES
        ${script.value('steps', values.join(',\n'))}
        AS t(step, name)`,
  };
}
