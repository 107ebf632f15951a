// IDENTIFIER('text'), which reaches the grammar as a quoted name, so the text can be nothing but a name.
import type { CommonToken, Token } from 'antlr4ng';
import { reason } from '../../core/reason';
import { SparkSqlLexer as Lexer } from 'dt-sql-parser/dist/lib/spark/SparkSqlLexer.js';
import { parseAll } from './grammar';
import { readString } from './literals';
import { errorAt, unquoted } from './tokens';

export type ParameterValues = Readonly<Record<string, unknown>>;

export const NEEDS_CONSTANT = 'IDENTIFIER(...) of anything but strings and :parameters, joined by ||,';

const PART = /`(?:[^`]|``)+`|[\p{L}\d_]+/gu;

export function withIdentifiers(tokens: readonly Token[], parameters: ParameterValues): Token[] {
  const kept: Token[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const opens = tokens[i].type === Lexer.KW_IDENTIFIER && tokens[i + 1].type === Lexer.LEFT_PAREN;
    // Without a constant it may be a table called identifier, with its columns.
    const constant = opens ? constantAt(tokens, i + 2, parameters) : undefined;
    if (constant) {
      kept.push(...nameTokens(constant.text, tokens[i], tokens[constant.end]));
      i = constant.end;
    } else kept.push(tokens[i]);
  }
  return kept;
}

/** The string that starts at `from`, and the index of the bracket that closes it. */
function constantAt(
  tokens: readonly Token[],
  from: number,
  parameters: ParameterValues,
): { text: string; end: number } | undefined {
  let text = '';
  for (let i = from; ;) {
    if (tokens[i].type === Lexer.STRING_LITERAL) {
      text += readString(parseAll([tokens[i++], ...tokens.slice(-1)], (parser) => parser.stringLit()));
      if (tokens[i].type === Lexer.STRING_LITERAL) continue;
    } else if (tokens[i].type === Lexer.COLON && i + 2 < tokens.length) {
      text += parameterText(tokens[i + 1], parameters);
      i += 2;
    } else return undefined;
    if (tokens[i].type === Lexer.RIGHT_PAREN) return { text, end: i };
    if (tokens[i++].type !== Lexer.CONCAT_PIPE) return undefined;
  }
}

function parameterText(token: Token, parameters: ParameterValues): string {
  const name = unquoted(token.text ?? '');
  if (!Object.hasOwn(parameters, name))
    throw errorAt(
      token,
      'analysis',
      reason('UNBOUND_SQL_PARAMETER', 'No value was given for :{name}.', { name }),
    );
  const value = parameters[name];
  if (typeof value !== 'string')
    throw errorAt(
      token,
      'analysis',
      reason('INVALID_IDENTIFIER', ':{name} must be a string to be a name.', { name }),
    );
  return value;
}

/** Each of them spans the whole clause, where errors are then shown. */
function nameTokens(text: string, first: Token, last: Token): Token[] {
  const parts = text.match(PART) ?? [];
  const between = text.split(PART).map((gap) => gap.trim());
  if (parts.length === 0 || between.some((gap, i) => gap !== (i % parts.length === 0 ? '' : '.'))) {
    throw errorAt(
      first,
      'syntax',
      reason(
        'INVALID_IDENTIFIER',
        "IDENTIFIER needs a name, but got '{text}'. Put a name with spaces or signs in backticks.",
        { text: text.slice(0, 80) },
      ),
    );
  }
  const made = (type: number, written: string): Token =>
    Object.assign((first as CommonToken).cloneWithType(type), { text: written, stop: last.stop });
  return parts
    .flatMap((part) => [
      made(Lexer.DOT, '.'),
      made(Lexer.BACKQUOTED_IDENTIFIER, part.startsWith('`') ? part : `\`${part}\``),
    ])
    .slice(1);
}
