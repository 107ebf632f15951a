// A user's condition in Spark SQL. It gets into a statement only through here, so it cannot change that statement.
import * as v from 'valibot';
import {
  checkRowCondition,
  inContext,
  parseExpression,
  phrase,
  ShufflebookError,
  type FieldReference,
  type Schema,
} from '../../engine';
import { parameterError, theParameter } from '../parameters/errors';
import { must, type Parameter } from '../parameters/schemas';

const MAX_LENGTH = 100_000;

export interface Condition {
  /** On one line and in brackets, so it can stand beside any operator. */
  readonly sql: string;
  /** The columns that it reads, spelt as in the schema. */
  readonly columns: readonly string[];
}

/** Checks what can be checked without data: that the text is one expression. `subject` begins the error's message. */
export function parseCondition(text: string, subject: FieldReference): string {
  return naming(subject, text, () => parseExpression(text).line);
}

/** Also checks that it is a deterministic condition on one row with these columns. */
export function checkCondition(text: string, subject: FieldReference, columns: Schema): Condition {
  return naming(subject, text, () => {
    const { expression, line } = parseExpression(text);
    return { sql: `(${line})`, columns: checkRowCondition(expression, columns) };
  });
}

/** The parameter `key`, whose value is one condition. */
export function condition(key: string): Parameter<string | undefined> {
  return v.pipe(
    v.array(v.string()),
    must((texts) => texts.length <= 1, phrase('must be one condition. Join several with AND or OR')),
    v.transform(([text]) => text && parseCondition(text, theParameter(key))),
    v.metadata({ type: 'condition', unsplit: true }),
  );
}

function naming<T>(parameter: FieldReference, text: string, check: () => T): T {
  if (text.length > MAX_LENGTH) {
    throw parameterError('INVALID_PARAMETER_VALUE', '{parameter} may have at most {limit} characters.', {
      parameter,
      limit: MAX_LENGTH.toLocaleString('en'),
    });
  }
  try {
    return check();
  } catch (error) {
    if (!(error instanceof ShufflebookError)) throw error;
    const why = inContext(error.reason, '{parameter} is not a valid condition. {cause}', { parameter });
    throw new ShufflebookError('parameter', why);
  }
}
