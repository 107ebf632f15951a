import * as v from 'valibot';
import { fixedPhrase, reason, ShufflebookError, type Reason } from '../../engine';

/** Reads the JSON text of an input, a question or a chart, or says what is wrong with it. */
export function parseSpec<T>(what: Reason, schema: v.GenericSchema<unknown, T>, source: string): T {
  let json: unknown;
  try {
    json = JSON.parse(source);
  } catch {
    throw new ShufflebookError(
      'input',
      reason('INVALID_CELL', 'The text of {what} must be a JSON object.', { what }),
    );
  }
  const parsed = v.safeParse(schema, json);
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const path = v.getDotPath(issue);
  // Valibot's own messages quote the user's text, and have no translation.
  const text = issue.message.replace(/\.$/, '');
  const message = issue.kind === 'validation' ? fixedPhrase(text) : text;
  throw new ShufflebookError(
    'input',
    path
      ? reason('INVALID_CELL', '"{path}" of {what}: {message}.', { path, what, message })
      : reason('INVALID_CELL', '{message}.', { message }),
  );
}

/** A key to a line, so that turning a knob changes one line of the file. */
export function writeSpec(spec: object): string {
  const entries = Object.entries(spec).filter(([, value]) => value !== undefined);
  return `{\n${entries.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`).join(',\n')}\n}`;
}
