// CREATE FUNCTION with a body in JavaScript, which the grammar lacks, and DROP FUNCTION.
import type { Token } from 'antlr4ng';
import type { DataType, Field } from '../../core/types';
import type { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { UserFunction } from '../../functions/kernels/protocol';
import type { Statement } from '../../contract/ast';
import { typeOf } from './data-types';
import { errorAt, positionOf, unquoted } from './tokens';

const FORM =
  'CREATE [OR REPLACE] TEMPORARY [AGGREGATE] FUNCTION name(arg TYPE, ...) RETURNS TYPE LANGUAGE JAVASCRIPT AS $$ ... $$';
const NAME = /^([\p{L}_][\p{L}\d_]*|`.+`)$/u;

class Cursor {
  #at = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  get token(): Token {
    return this.tokens[this.#at];
  }

  get ended(): boolean {
    return this.#at === this.tokens.length - 1;
  }

  /** Passes over these words if they are next. */
  accept(phrase: string): boolean {
    const words = phrase.split(' ');
    const found = words.every((word, i) => this.tokens.at(this.#at + i)?.text?.toUpperCase() === word);
    if (found) this.#at += words.length;
    return found;
  }

  expect(phrase: string): void {
    if (!this.accept(phrase)) throw this.lacks(phrase);
  }

  match(pattern: RegExp, what: string): RegExpExecArray {
    const found = this.ended ? null : pattern.exec(this.token.text ?? '');
    if (!found) throw this.lacks(what);
    this.#at++;
    return found;
  }

  name(): string {
    return unquoted(this.match(NAME, 'a name')[0]);
  }

  type(): DataType {
    const start = this.#at;
    for (let depth = 0; !this.ended; this.#at++) {
      const text = this.token.text ?? '';
      if (depth === 0 && /^([,)]|language|not|deterministic|as|return)$/i.test(text)) break;
      if (text === '(' || text === '<') depth++;
      else if (/^(\)|>+)$/.test(text)) depth -= text.length;
    }
    if (this.#at === start) throw this.lacks('a type');
    return typeOf([...this.tokens.slice(start, this.#at), ...this.tokens.slice(-1)]);
  }

  lacks(what: string): ShufflebookError {
    return errorAt(
      this.token,
      'syntax',
      reason('PARSE_SYNTAX_ERROR', 'Expected {what} here. A function is defined by {form}.', {
        what,
        form: FORM,
      }),
    );
  }
}

/** Undefined for any other statement. */
export function readFunctionStatement(tokens: readonly Token[]): Statement | undefined {
  const cursor = new Cursor(tokens);
  const creates = cursor.accept('CREATE');
  if (!creates && !cursor.accept('DROP')) return undefined;
  const replaces = creates && cursor.accept('OR REPLACE');
  const temporary = cursor.accept('TEMPORARY') || cursor.accept('TEMP');
  const kind = cursor.accept('AGGREGATE') ? 'aggregate' : 'scalar';
  if (!cursor.accept('FUNCTION')) return undefined;
  if (creates && !temporary)
    throw errorAt(
      tokens[0],
      'unsupported',
      reason('UNSUPPORTED_FEATURE', 'A function cannot be stored. Write {form}.', { form: FORM }),
    );
  const lenient = cursor.accept(creates ? 'IF NOT EXISTS' : 'IF EXISTS');
  const position = positionOf(cursor.token);
  const name = cursor.name().toLowerCase();
  const statement: Statement = creates
    ? {
        kind: 'create-function',
        position,
        ifExists: replaces ? 'replace' : lenient ? 'ignore' : 'error',
        definition: { name, kind, ...readDefinition(cursor) },
      }
    : { kind: 'drop-function', position, name, ifExists: lenient };
  if (!cursor.ended)
    throw errorAt(cursor.token, 'syntax', reason('PARSE_SYNTAX_ERROR', 'The statement should end here.'));
  return statement;
}

function readDefinition(cursor: Cursor): Omit<UserFunction, 'name' | 'kind'> {
  const parameters: Field[] = [];
  cursor.expect('(');
  if (!cursor.accept(')')) {
    do parameters.push({ name: cursor.name(), type: cursor.type() });
    while (cursor.accept(','));
    cursor.expect(')');
  }
  cursor.expect('RETURNS');
  const returns = cursor.type();
  const varies = (): boolean => !cursor.accept('DETERMINISTIC') && cursor.accept('NOT DETERMINISTIC');
  const variesBefore = varies();
  cursor.expect('LANGUAGE JAVASCRIPT');
  const deterministic = !varies() && !variesBefore;
  cursor.expect('AS');
  const body = cursor.match(/^(\$\w*\$)([^]*)\1$/, 'a body that begins and ends with $$')[2];
  return { parameters, returns, deterministic, code: { kind: 'body', body } };
}
