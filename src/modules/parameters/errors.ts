// Errors about a caller's inputs. Each key that a message names is a field, which a form can mark and relabel.
import {
  inContext,
  nearestName,
  phrase,
  reason,
  reasonText,
  ShufflebookError,
  type FieldReference,
  type Reason,
} from '../../engine';

/** A parameter as the subject of a sentence. */
export function theParameter(key: string): FieldReference {
  return { field: key, text: phrase('The parameter `{key}`', { key }) };
}

export function parameterError(
  code: string,
  template: string,
  parameters?: Reason['parameters'],
): ShufflebookError {
  return new ShufflebookError('parameter', reason(code, template, parameters));
}

export function invalidOption(key: string, expected: Reason | string, value: unknown): ShufflebookError {
  return parameterError('INVALID_OPTION_VALUE', '{option} must be {expected}, but got {given}.', {
    option: { field: key },
    expected,
    given: typeof value === 'string' ? `'${value}'` : String(value),
  });
}

/** Refuses the first key of `given` that is not known. `problem` begins the message, and has `{key}` in it. */
export function refuseUnknownKey(given: object, known: readonly string[], problem: Reason): void {
  const key = Object.keys(given).find((each) => !known.includes(each));
  if (key === undefined) return;
  const cause = { ...problem, parameters: { ...problem.parameters, key: { field: key } } };
  const suggestion = { field: nearestName(key, known) ?? '' };
  throw new ShufflebookError(
    'parameter',
    inContext(cause, '{cause} Did you mean {suggestion}?', { suggestion }),
  );
}

/** `owner` begins the message, as in "The generator has no `size`." */
export function checkKeys(owner: Reason, given: object, known: readonly string[]): void {
  refuseUnknownKey(given, known, reason('UNKNOWN_OPTION', '{owner} has no {key}.', { owner }));
}

/** Thrown by a parameter's schema, which does not know its key. `problem` goes on from "The parameter `key`". */
export class InvalidValue extends Error {
  constructor(readonly problem: Reason) {
    super(reasonText(problem));
  }
}
