// The Python by which an exported job takes parameters, derived from the analysis's schema.
import type { Engine, Json } from '../../engine';
import { storedIdTypes } from '../../ingest';
import { acceptedParameters, DATE_CONDITIONS, MIN_INT, namesOf, traitsOf } from '../../modules';
import type { Analysis, CheckedRun, ParameterTraits } from '../../modules';
import { literal, type PythonValue } from './python-text';

/** Whether the job's SQL has a placeholder of this name. */
type HasPlaceholder = (name: string) => boolean;

/** Each placeholder in the SQL, with the Python that gives its text from the parameters `p`. */
export function placeholderCode(engine: Engine, analysis: Analysis, has: HasPlaceholder): [string, string][] {
  const idTypes = storedIdTypes(engine);
  const code: Record<string, string> = { dateRange: 'date_range(p)' };
  for (const [key, parameter] of Object.entries(analysis.parameters.entries)) {
    const traits = traitsOf(parameter);
    if (traits.type === 'integer') code[key] = `whole_number(p, "${key}"${leastArgument(traits, has)})`;
    if (traits.type === 'condition') code[key] = `condition(p, "${key}")`;
    const texts = traits.unsplit ? `p["${key}"] + parts(p["${key}"])` : `p["${key}"]`;
    if (traits.type === 'list')
      code[key] = `literals(${texts}${traits.ids ? `, "${idTypes[traits.ids]}"` : ''})`;
  }
  return Object.entries({ ...code, ...analysis.placeholders?.(idTypes) }).filter(([name]) => has(name));
}

function leastArgument({ min, notBefore }: ParameterTraits, has: HasPlaceholder): string {
  if (notBefore && has(notBefore)) return `, least=whole_number(p, "${notBefore}")`;
  return min ? `, least=${min === MIN_INT ? '-2**31' : min}` : '';
}

export function parameterCode(
  { analysis, parameters }: CheckedRun,
  given: Record<string, Json>,
  has: HasPlaceholder,
): string {
  const accepted = acceptedParameters(analysis);
  const keys = Object.keys(accepted);
  const names = (key: string): string[] => namesOf(key, accepted[key]);
  const isDate = (key: string): boolean => Object.hasOwn(DATE_CONDITIONS, key);
  const open = keys.filter((key) => has(isDate(key) ? 'dateRange' : key));
  const fixed = keys.filter((key) => !open.includes(key) && names(key).some((name) => name in given));
  // "yesterday" stays a word, so that a nightly job moves on.
  const valueOf = (key: string): PythonValue =>
    isDate(key) && /yesterday/i.test(String(given[key]))
      ? 'yesterday'
      : (parameters as Record<string, PythonValue>)[key];
  const values = (chosen: readonly string[]): string =>
    literal(Object.fromEntries(chosen.map((key) => [key, valueOf(key)])));
  const aliases = keys.flatMap((key) =>
    names(key)
      .slice(1)
      .map((alias) => [alias, key]),
  );
  return [
    '# These fill the ${blanks} in the SQL, and --param changes them. The SQL was written for those in FIXED.',
    `PARAMETERS = ${values(open)}`,
    `FIXED = ${values(fixed)}`,
    `ALIASES = ${literal(Object.fromEntries(aliases))}`,
    `UNSPLIT = ${literal(open.filter((key) => traitsOf(accepted[key]).unsplit))}`,
    ...(has('dateRange') ? [`DATE_CONDITIONS = ${literal(DATE_CONDITIONS)}`] : []),
  ].join('\n');
}
