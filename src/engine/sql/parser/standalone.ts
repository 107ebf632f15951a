// An expression that is given by itself, to be placed inside a statement.
import type { Token } from 'antlr4ng';
import { reason } from '../../core/reason';
import type { Expression, SelectItem } from '../../contract/ast';
import { readExpression, readSelectItem } from './expressions';
import { parseAll } from './grammar';
import { errorAt, isHidden, lex, significantTokens } from './tokens';

export interface Standalone {
  readonly expression: Expression;
  /** The same text on one line, so that indenting it changes no literal. */
  readonly line: string;
}

/** Refuses whatever could reach beyond the expression, here or in Spark, once it stands in brackets in a statement. */
export function parseExpression(text: string): Standalone {
  const tokens = lex(text);
  const written = tokens.slice(0, -1);
  written.forEach((token, i) => {
    const what = hazardIn(token, tokens[i + 1]);
    if (what)
      throw errorAt(token, 'syntax', reason('NOT_ONE_EXPRESSION', 'It may not have {what}.', { what }));
  });
  // Finding the significant tokens rewrites some.
  const line = written.map((token) => (isHidden(token) ? ' ' : onOneLine(token.text ?? ''))).join('');
  const expression = readExpression(parseAll(significantTokens(tokens), (parser) => parser.expression()));
  return { expression, line: line.trim() };
}

/** The text of a DataFrame's `expr` or `selectExpr`, which may end in an alias. */
export function parseSelectItem(text: string): SelectItem {
  return readSelectItem(parseAll(significantTokens(lex(text)), (parser) => parser.namedExpression()));
}

function hazardIn(token: Token, next: Token): string | undefined {
  const text = token.text ?? '';
  const quoted = /^r?['"`]./is.test(text);
  const withNext = quoted ? text : text + (next.text ?? '').charAt(0);
  if (isHidden(token) ? text.trim() !== '' : !quoted && /--|\/\*|\*\//.test(withNext)) return 'a comment';
  if (text === ';') return 'a semicolon';
  if (/^['"`]$/.test(text)) return 'a quote that is never closed';
  // Spark substitutes variables before it parses, even inside a literal.
  if (withNext.includes('${')) return "`${`, which Spark takes for a variable. In a string, write '\\u0024{'";
  // Neither has escapes, so it could not be put on one line.
  return /^(`|r['"]).*[\r\n]/is.test(text) ? 'a line break in a name or a raw string' : undefined;
}

function onOneLine(literal: string): string {
  return literal.replace(/\\?([\r\n])|\\[^]/g, (found, lineBreak?: string) =>
    lineBreak ? (lineBreak === '\n' ? '\\n' : '\\r') : found,
  );
}
