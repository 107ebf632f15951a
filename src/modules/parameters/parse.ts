import { didYouMean, ShufflebookError, type Json } from '../../engine';

/** A task's parameters, checked and with their defaults. An empty list filters nothing. */
export interface TaskParameters {
  readonly startDate?: string;
  readonly endDate?: string;
  readonly startAge?: number;
  readonly endAge?: number;
  readonly professionals: readonly string[];
  readonly cities: readonly string[];
  readonly sex: readonly string[];
  readonly keywords: readonly string[];
  readonly categoryIds: readonly string[];
  readonly targetPageFlow: readonly string[];
  readonly sampleSize: number;
  readonly seed: number;
  readonly perDay: boolean;
  readonly blacklistThreshold: number;
}

type Key = keyof TaskParameters;

/** What was given for a parameter, under the key as the user wrote it. */
interface Given {
  readonly key: string;
  readonly values: readonly string[];
}

/** Every parameter, with the other names it goes by. */
export const ALIASES: Readonly<Record<Key, readonly string[]>> = {
  startDate: [],
  endDate: [],
  startAge: [],
  endAge: [],
  professionals: [],
  cities: [],
  sex: [],
  keywords: ['searchKeywords'],
  categoryIds: ['clickCategoryIds'],
  targetPageFlow: [],
  sampleSize: [],
  seed: [],
  perDay: [],
  blacklistThreshold: [],
};

const KEYS = Object.entries(ALIASES).flatMap(([key, aliases]) => [key, ...aliases]);
const MAX_INT = 2 ** 31 - 1;

export function parseParameters(param: Json): TaskParameters {
  if (typeof param !== 'object' || param === null || Array.isArray(param)) {
    throw new ShufflebookError(
      'parameter',
      'Task parameters must be a JSON object, such as {"sex": "female"}.',
    );
  }
  const unknown = Object.keys(param).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    throw new ShufflebookError(
      'parameter',
      `There is no parameter \`${unknown}\`.${didYouMean(unknown, KEYS)}`,
    );
  }
  const given = (name: Key): Given => {
    const [first, second] = [name, ...ALIASES[name]]
      .map((key) => ({ key, values: valuesOf(key, param[key] ?? null) }))
      .filter(({ values }) => values.length > 0);
    if (second) throw invalid(second.key, `is another name for \`${first.key}\`. Give only one of them`);
    return first ?? { key: name, values: [] };
  };
  const parameters = {
    startDate: date(given('startDate')),
    endDate: date(given('endDate')),
    startAge: integer(given('startAge'), 0),
    endAge: integer(given('endAge'), 0),
    professionals: given('professionals').values,
    cities: given('cities').values,
    sex: given('sex').values,
    keywords: given('keywords').values,
    categoryIds: given('categoryIds').values,
    targetPageFlow: given('targetPageFlow').values,
    sampleSize: integer(given('sampleSize'), 0) ?? 1000,
    seed: integer(given('seed'), -MAX_INT - 1) ?? 0,
    perDay: boolean(given('perDay')) ?? false,
    blacklistThreshold: integer(given('blacklistThreshold'), 1) ?? 100,
  };
  checkRange(parameters, 'startDate', 'endDate');
  checkRange(parameters, 'startAge', 'endAge');
  if (parameters.targetPageFlow.length === 1) throw invalid('targetPageFlow', 'needs two or more pages');
  return parameters;
}

/** A scalar, a list, a comma-joined string and the course's `["a,b"]` all come to the same. */
function valuesOf(key: string, value: Json): string[] {
  return (Array.isArray(value) ? value : [value]).flatMap((item) => {
    if (item === null) return [];
    if (typeof item === 'object')
      throw invalid(key, `must be a value or a list of values, but got ${JSON.stringify(value)}`);
    if (typeof item === 'number' && !(Math.abs(item) <= Number.MAX_SAFE_INTEGER)) {
      throw invalid(key, 'holds a number too large for JSON to keep exact. Put it in quotes');
    }
    const parts = String(item).split(',');
    return parts.map((part) => part.trim()).filter((part) => part !== '');
  });
}

function single<T>(
  { key, values }: Given,
  expected: string,
  parse: (text: string) => T | undefined,
): T | undefined {
  if (values.length === 0) return undefined;
  const value = values.length === 1 ? parse(values[0]) : undefined;
  if (value === undefined)
    throw invalid(key, `must be ${expected}, but got ${JSON.stringify(values.join())}`);
  return value;
}

function date(given: Given): string | undefined {
  return single(given, 'a date such as 2019-07-17', (text) => {
    if (!/^\d{4}-\d\d?-\d\d?$/.test(text)) return undefined;
    const padded = text.replace(/\b\d\b/g, '0$&');
    // Date rolls 30 February over into March.
    return new Date(padded).toJSON()?.startsWith(padded) ? padded : undefined;
  });
}

function integer(given: Given, min: number): number | undefined {
  return single(given, `a whole number from ${min} to ${MAX_INT}`, (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
    return value >= min && value <= MAX_INT ? value : undefined;
  });
}

function boolean(given: Given): boolean | undefined {
  return single(given, 'true or false', (text) =>
    /^(true|false)$/i.test(text) ? /true/i.test(text) : undefined,
  );
}

function checkRange(
  parameters: TaskParameters,
  startKey: 'startDate' | 'startAge',
  endKey: 'endDate' | 'endAge',
): void {
  const [start, end] = [parameters[startKey], parameters[endKey]];
  if (start !== undefined && end !== undefined && start > end) {
    throw invalid(startKey, `(${start}) is after \`${endKey}\` (${end})`);
  }
}

function invalid(key: string, problem: string): ShufflebookError {
  return new ShufflebookError('parameter', `The parameter \`${key}\` ${problem}.`);
}
