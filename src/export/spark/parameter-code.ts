// The Python by which an exported job takes parameters, derived from the analysis's schema.
import type { Engine, Json } from '../../engine';
import { storedIdTypes } from '../../ingest';
import {
  acceptedParameters,
  checkRun,
  DATE_CONDITIONS,
  FILTER_CONDITIONS,
  FILTER_KEYS,
  MIN_INT,
  namesOf,
  programFor,
  traitsOf,
} from '../../modules';
import type { Analysis, CheckedRun, ParameterTraits } from '../../modules';
import { literal, type PythonValue } from './python-text';

/** Whether the job's SQL has a placeholder of this name. */
type HasPlaceholder = (name: string) => boolean;

/** Whether a checked parameter has a value, as a filter that filters does. */
export function isSet(value: unknown): boolean {
  return value !== false && [value ?? []].flat().length > 0;
}

/** Each placeholder in the SQL, with the Python that gives its text from the parameters `p`. */
export function placeholderCode(engine: Engine, analysis: Analysis, has: HasPlaceholder): [string, string][] {
  const idTypes = storedIdTypes(engine);
  const code: Record<string, string> = { dateRange: 'date_range(p)' };
  for (const [key, parameter] of Object.entries(analysis.parameters.entries)) {
    const traits = traitsOf(parameter);
    if (traits.type === 'integer') code[key] = `whole_number(p, "${key}"${leastArgument(traits)})`;
    if (traits.type === 'condition') code[key] = `condition(p, "${key}")`;
    const texts = traits.unsplit ? `p["${key}"] + parts(p["${key}"])` : `p["${key}"]`;
    if (traits.type === 'list')
      code[key] = `literals(${texts}${traits.ids ? `, "${idTypes[traits.ids]}"` : ''})`;
    if (key in code && FILTER_KEYS.includes(key)) code[key] += ` if p["${key}"] else ""`;
  }
  return Object.entries({ ...code, ...analysis.placeholders?.(idTypes) }).filter(([name]) => has(name));
}

function leastArgument({ min, notBefore }: ParameterTraits): string {
  if (notBefore) return `, least=whole_number(p, "${notBefore}") if p["${notBefore}"] else 0`;
  return min ? `, least=${min === MIN_INT ? '-2**31' : min}` : '';
}

/** The parameters as exported, which open the job, and the rules by which it takes others. */
export function parameterCode(
  engine: Engine,
  run: CheckedRun,
  given: Record<string, Json>,
  has: HasPlaceholder,
): { exported: string; rules: string } {
  const { analysis } = run;
  const parameters = run.parameters as Record<string, PythonValue>;
  const defaults = checkRun(analysis.name).parameters as Record<string, PythonValue>;
  const accepted = acceptedParameters(analysis);
  const keys = Object.keys(analysis.parameters.entries);
  const names = (key: string): string[] => namesOf(key, accepted[key]);
  const open = keys.filter((key) => FILTER_KEYS.includes(key) || has(key));
  const fixed = keys.filter((key) => !open.includes(key));
  // "yesterday" stays a word, so that a nightly job moves on.
  const valueOf = (key: string): PythonValue =>
    Object.hasOwn(DATE_CONDITIONS, key) && /yesterday/i.test(String(given[key]))
      ? 'yesterday'
      : parameters[key];
  const values = (chosen: readonly string[], of = valueOf): string =>
    literal(Object.fromEntries(chosen.map((key) => [key, of(key)])));
  const sqlWith = (changed: object): string =>
    programFor(engine, { ...run, parameters: { ...parameters, ...changed } }, true)
      .steps.map(({ sql }) => sql)
      .join();
  const required = open.filter(
    (key) => !FILTER_KEYS.includes(key) && sqlWith({ [key]: defaults[key] }) !== sqlWith({}),
  );
  const aliases = keys.flatMap((key) =>
    names(key)
      .slice(1)
      .map((alias) => [alias, key]),
  );
  const clauses = Object.entries(FILTER_CONDITIONS).filter(([name]) => has(name));
  return {
    exported: [
      '# These fill the ${blanks} in the SQL, and --param changes them. The SQL was written for those in FIXED.',
      `PARAMETERS = ${values(open)}`,
      `FIXED = ${values(fixed)}`,
      ...(has('dateRange') ? [`DATE_CONDITIONS = ${literal(DATE_CONDITIONS)}`] : []),
      '# Each of these blanks becomes a WHERE clause, with the conditions of the filters that are set.',
      `FILTER_CONDITIONS = ${literal(Object.fromEntries(clauses))}`,
    ].join('\n'),
    rules: [
      '# Null stands for the default. The SQL cannot do without those in REQUIRED, and other analyses take those in IGNORED.',
      `DEFAULTS = ${values(
        keys.filter((key) => isSet(defaults[key])),
        (key) => defaults[key],
      )}`,
      `REQUIRED = ${literal(required)}`,
      `IGNORED = ${literal(
        Object.keys(accepted)
          .filter((key) => !keys.includes(key))
          .flatMap(names),
      )}`,
      `ALIASES = ${literal(Object.fromEntries(aliases))}`,
      `UNSPLIT = ${literal(keys.filter((key) => traitsOf(accepted[key]).unsplit))}`,
      `BOOLEANS = ${literal(keys.filter((key) => traitsOf(accepted[key]).type === 'boolean'))}`,
    ].join('\n'),
  };
}
