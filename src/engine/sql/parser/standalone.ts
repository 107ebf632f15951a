// An expression that is given by itself, to be placed inside a statement.
import type { Token } from 'antlr4ng';
import { reason } from '../../core/reason';
import type { Expression } from '../../contract/ast';
import { readExpression } from './expressions';
import { parseAll } from './grammar';
import { errorAt, isHidden, lex, significantTokens } from './tokens';

export interface Standalone {
  readonly expression: Expression;
  /** The same text on one line, so that indenting it changes no literal. */
  readonly line: string;
}

const LINE_BREAK = /[\r\n]/;

/** Refuses whatever could reach beyond the expression, here or in Spark, once it stands in brackets in a statement. */
export function parseExpression(text: string): Standalone {
  const tokens = lex(text);
  const written = tokens.slice(0, -1);
  written.forEach((token, i) => {
    const what = hazardIn(token.text ?? '', written[i - 1], written[i + 1], isHidden(token));
    if (what)
      throw errorAt(token, 'syntax', reason('NOT_ONE_EXPRESSION', 'It may not have {what}.', { what }));
  });
  // Finding the significant tokens rewrites some.
  const line = written.map((token) => (isHidden(token) ? ' ' : onOneLine(token.text ?? ''))).join('');
  const expression = readExpression(parseAll(significantTokens(tokens), (parser) => parser.expression()));
  return { expression, line: line.trim() };
}

function hazardIn(
  text: string,
  before: Token | undefined,
  after: Token | undefined,
  hidden: boolean,
): string | undefined {
  const quoted = /^['"`]./s.test(text);
  const withNext = quoted ? text : text + (after?.text ?? '').charAt(0);
  if (hidden ? text.trim() !== '' : !quoted && /--|\/\*|\*\//.test(withNext)) return 'a comment';
  if (text === ';') return 'a semicolon';
  // Spark substitutes variables before it parses, even inside a literal.
  if (withNext.includes('${')) return "`${`, which Spark takes for a variable. In a string, write '\\u0024{'";
  if (text.startsWith('`') && LINE_BREAK.test(text)) return 'a line break in a name';
  // Spark ends a raw string at the first quote, whereas this lexer takes a backslash to escape it.
  const raw = /^['"]/.test(text) && /^r$/i.test(before?.text ?? '');
  return raw && (text.slice(1, -1).includes(text[0]) || LINE_BREAK.test(text))
    ? 'a raw string with its own quote or a line break in it'
    : undefined;
}

function onOneLine(literal: string): string {
  return literal.replace(/\\?([\r\n])|\\[^]/g, (found, lineBreak?: string) =>
    lineBreak ? (lineBreak === '\n' ? '\\n' : '\\r') : found,
  );
}
