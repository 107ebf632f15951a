// From the loose JSON that a user gives to checked parameters with their defaults.
import * as v from 'valibot';
import { phrase, reason, type Json, type Reason, type ShufflebookError } from '../../engine';
import { InvalidValue, parameterError, refuseUnknownKey, theParameter } from './errors';
import { traitsOf, type Parameter, type ParameterEntries, type ParameterTraits } from './schemas';

export function parseParameters(entries: ParameterEntries, param: Json): Record<string, unknown> {
  if (typeof param !== 'object' || param === null || Array.isArray(param)) {
    throw parameterError(
      'PARAMETERS_NOT_AN_OBJECT',
      'Task parameters must be a JSON object, such as {example}.',
      {
        example: '{"sex": "female"}',
      },
    );
  }
  const all = Object.entries(entries);
  refuseUnknownKey(
    param,
    all.flatMap(([key, parameter]) => namesOf(key, parameter)),
    reason('UNKNOWN_PARAMETER', 'There is no parameter {key}.'),
  );
  const values = Object.fromEntries(all.map(([key, parameter]) => [key, parseOne(key, parameter, param)]));
  for (const [key, parameter] of all) {
    const { notBefore } = traitsOf(parameter);
    if (notBefore) checkRange(values, notBefore, key);
  }
  return values;
}

/** A parameter's key, and then its aliases. */
export function namesOf(key: string, parameter: Parameter): string[] {
  return [key, ...(traitsOf(parameter).aliases ?? [])];
}

/** Errors name the key as the user wrote it, which may be an alias. */
function parseOne(key: string, parameter: Parameter, param: Readonly<Record<string, Json>>): unknown {
  const [given = { name: key, texts: [] }, second] = namesOf(key, parameter)
    .map((name) => ({ name, texts: textsOf(name, param[name] ?? null, traitsOf(parameter)) }))
    .filter(({ texts }) => texts.length > 0);
  if (second) {
    throw parameterError(
      'DUPLICATE_PARAMETER',
      '{parameter} is another name for {other}. Give only one of them.',
      {
        parameter: theParameter(second.name),
        other: { field: given.name },
      },
    );
  }
  try {
    return v.parse(parameter, given.texts);
  } catch (error) {
    throw error instanceof InvalidValue ? invalid(given.name, error.problem) : error;
  }
}

/** A scalar, a list, a comma-joined string and the course's `["a,b"]` all give the same list. */
function textsOf(key: string, value: Json, { unsplit, type }: ParameterTraits): string[] {
  return (Array.isArray(value) ? value : [value]).flatMap((item) => {
    if (item === null) return [];
    if (typeof item === 'object' && type === 'steps' && !Array.isArray(item)) return [JSON.stringify(item)];
    if (typeof item === 'object')
      throw invalid(
        key,
        phrase('must be a value or a list of values, but got {value}', { value: JSON.stringify(value) }),
      );
    if (typeof item === 'number' && !(Math.abs(item) <= Number.MAX_SAFE_INTEGER)) {
      throw invalid(key, phrase('holds a number too large for JSON to keep exact. Put it in quotes'));
    }
    const parts = unsplit ? [String(item)] : String(item).split(',');
    return parts.map((part) => part.trim()).filter((part) => part !== '');
  });
}

function checkRange(values: Record<string, unknown>, startKey: string, endKey: string): void {
  const [start, end] = [values[startKey], values[endKey]] as (string | number | undefined)[];
  if (start === undefined || end === undefined || start <= end) return;
  throw parameterError('REVERSED_RANGE', '{parameter} ({start}) is after {other} ({end}).', {
    parameter: theParameter(startKey),
    start,
    other: { field: endKey },
    end,
  });
}

function invalid(key: string, problem: Reason): ShufflebookError {
  return parameterError('INVALID_PARAMETER_VALUE', '{parameter} {problem}.', {
    parameter: theParameter(key),
    problem,
  });
}
