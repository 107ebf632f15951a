// Errors about a caller's inputs. Each key that a message names is a field, which a form can mark and relabel.
import { closest } from 'fastest-levenshtein';
import { reason, ShufflebookError, type FieldReference, type Reason } from '../../engine';

/** A parameter as the subject of a sentence. */
export function theParameter(key: string): FieldReference {
  return { field: key, text: `The parameter \`${key}\`` };
}

export function parameterError(
  code: string,
  template: string,
  parameters?: Reason['parameters'],
): ShufflebookError {
  return new ShufflebookError('parameter', reason(code, template, parameters));
}

export function invalidOption(key: string, expected: string, value: unknown): ShufflebookError {
  return parameterError('INVALID_OPTION_VALUE', '{option} must be {expected}, but got {given}.', {
    option: { field: key },
    expected,
    given: typeof value === 'string' ? `'${value}'` : String(value),
  });
}

/** The first key of `given` that is not known, and the known key that is spelt most like it. */
export function unknownKey(
  given: object,
  known: readonly string[],
): Record<'key' | 'suggestion', FieldReference> | undefined {
  const field = Object.keys(given).find((key) => !known.includes(key));
  if (field === undefined) return undefined;
  const lowerCase = known.map((key) => key.toLowerCase());
  const nearest = lowerCase.indexOf(closest(field.toLowerCase(), lowerCase));
  return { key: { field }, suggestion: { field: known[nearest] } };
}

/** `owner` begins the message, as in "The generator has no `size`." */
export function checkKeys(owner: string, given: object, known: readonly string[]): void {
  const unknown = unknownKey(given, known);
  if (unknown)
    throw parameterError('UNKNOWN_OPTION', '{owner} has no {key}. Did you mean {suggestion}?', {
      owner,
      ...unknown,
    });
}
