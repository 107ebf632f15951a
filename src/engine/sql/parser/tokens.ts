// Lexes Spark SQL, and mends the places where dt-sql-parser's tokens differ from those of Spark 4.
import { CharStreams, type Token } from 'antlr4ng';
import type { Reason } from '../../core/reason';
import { SparkSqlLexer as Lexer } from 'dt-sql-parser/dist/lib/spark/SparkSqlLexer.js';
import { ShufflebookError, type ErrorKind, type Position } from '../../core/errors';
import { extendOverBody } from './dollar-quotes';
import { findTooDeep } from './limits';
import { withoutPipes } from './pipe-tokens';
import { withoutRecursion } from './recursion-tokens';
import { withShifts } from './shifts';

export const MAX_STATEMENT_LENGTH = 1_000_000;

/** The hint comments that follow a SELECT token. */
export const hintComments = new WeakMap<Token, Token[]>();
/** The columns of `* EXCEPT (a, b)`, by the star. The grammar lacks it. */
export const starExceptions = new WeakMap<Token, string[][]>();
/** The type of `x::int`, which the grammar lacks and is given as `x.type`, by that last token. */
export const castSuffixes = new WeakMap<Token, Token[]>();

/** The keys of WITHIN GROUP (ORDER BY ...), which the grammar knows for two functions only, by the call's `)`. */
export const groupOrders = new WeakMap<Token, Token[]>();

export function positionOf(token: Token): Position {
  return { line: token.line, column: token.column + 1 };
}

export function errorAt(token: Token, kind: ErrorKind, why: Reason): ShufflebookError {
  return new ShufflebookError(kind, why, positionOf(token));
}

/** Every token, comments and white space included, ending with EOF. */
export function lex(text: string, from: Position = { line: 1, column: 1 }): Token[] {
  const lexer = new Lexer(CharStreams.fromString(text));
  lexer.removeErrorListeners();
  lexer.line = from.line;
  lexer.column = from.column - 1;
  const tokens = [lexer.nextToken()];
  for (let visible = tokens[0]; visible.type !== Lexer.EOF;) {
    const token = lexer.nextToken();
    if (visible.type === Lexer.KW_AS && token.text === '$') extendOverBody(token, lexer);
    if (!isHidden(token)) visible = token;
    tokens.push(token);
  }
  return tokens;
}

export function isHidden(token: Token): boolean {
  return token.channel !== 0;
}

export function unquoted(identifier: string): string {
  return identifier.startsWith('`') ? identifier.slice(1, -1).replaceAll('``', '`') : identifier;
}

/** The tokens for the parser. `expand` sees them before any are set aside from the grammar. */
export function significantTokens(
  all: readonly Token[],
  expand = (tokens: Token[]): Token[] => tokens,
): Token[] {
  const tokens: Token[] = [];
  for (const token of all) {
    const last = tokens.at(-1);
    if (isHidden(token)) {
      if (last && token.text?.startsWith('/*+'))
        hintComments.set(last, [...(hintComments.get(last) ?? []), token]);
    } else if (last && last.stop + 1 === token.start && joins(last, token)) {
      last.text = `${last.text}${token.text}`;
      last.stop = token.stop;
      last.type =
        token.type === Lexer.STRING_LITERAL || isDoubleQuoted(token)
          ? Lexer.STRING_LITERAL
          : Lexer.IDENTIFIER;
    } else {
      // The grammar would take "text" for a name.
      if (isDoubleQuoted(token)) token.type = Lexer.STRING_LITERAL;
      if (WORD.test(token.text ?? '') && NON_ASCII.test(token.text ?? '')) token.type = Lexer.IDENTIFIER;
      tokens.push(token);
    }
  }
  const tooDeep = findTooDeep(tokens);
  if (tooDeep) throw errorAt(tooDeep.token, 'unsupported', tooDeep.why);
  return withoutPipes(withoutRecursion(withoutNewerSyntax(withShifts(expand(tokens)))));
}

const WORD = /^[\p{L}\d_]+$/u;
const NON_ASCII = /\P{ASCII}/u;

function isDoubleQuoted(token: Token): boolean {
  return token.type === Lexer.DOUBLEQUOTED_STRING;
}

/** Whether two touching tokens are one in Spark: a name with letters beyond ASCII, 'it''s' or r'raw'. */
function joins(first: Token, second: Token): boolean {
  const [a, b] = [first.text ?? '', second.text ?? ''];
  if (second.type === Lexer.STRING_LITERAL || isDoubleQuoted(second)) {
    return /^r$/i.test(a) || (first.type === Lexer.STRING_LITERAL && a[0] === b[0]);
  }
  return WORD.test(a + b) && NON_ASCII.test(a + b);
}

function withoutNewerSyntax(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    // The grammar's table names have two parts at most, and there is only this catalog.
    const inCatalog = tokens[i + 1]?.type === Lexer.DOT && tokens[i + 3]?.type === Lexer.DOT;
    if (inCatalog && tokens[i - 1]?.type !== Lexer.DOT && /^`?spark_catalog`?$/i.test(token.text ?? '')) {
      i++;
      continue;
    }
    kept.push(token);
    if (tokens[i + 1]?.type === Lexer.KW_VIEW && /^temp$/i.test(token.text ?? ''))
      token.type = Lexer.KW_TEMPORARY;
    if (token.type === Lexer.ASTERISK && tokens[i + 1].type === Lexer.KW_EXCEPT) {
      const inner = tokens.slice(i + 3, closing(tokens, i + 2, Lexer.LEFT_PAREN, Lexer.RIGHT_PAREN));
      const names = dottedNames(inner);
      if (names) {
        starExceptions.set(token, names);
        i += inner.length + 3;
      }
    } else if (
      token.type === Lexer.RIGHT_PAREN &&
      /^within group \( order by$/i.test(
        tokens
          .slice(i + 1, i + 6)
          .map((next) => next.text)
          .join(' '),
      )
    ) {
      const end = closing(tokens, i + 3, Lexer.LEFT_PAREN, Lexer.RIGHT_PAREN);
      if (end > 0)
        groupOrders.set(token, withoutNewerSyntax([...tokens.slice(i + 6, end), tokens[tokens.length - 1]]));
      i = Math.max(i, end);
    } else if (token.type === Lexer.COLON && tokens[i + 1].type === Lexer.COLON && i + 3 < tokens.length) {
      const end = Math.max(
        i + 2,
        closing(tokens, i + 3, Lexer.LEFT_PAREN, Lexer.RIGHT_PAREN),
        /^(array|map|struct)$/i.test(tokens[i + 2].text ?? '')
          ? closing(tokens, i + 3, Lexer.LT, Lexer.GT)
          : 0,
      );
      const suffix = tokens[i + 1];
      token.type = Lexer.DOT;
      suffix.type = Lexer.IDENTIFIER;
      suffix.stop = tokens[end].stop;
      castSuffixes.set(suffix, [...tokens.slice(i + 2, end + 1), tokens[tokens.length - 1]]);
      kept.push(suffix);
      i = end;
    }
  }
  return kept;
}

/** The names in `a, b.c`, if that is what the tokens are. */
function dottedNames(tokens: readonly Token[]): string[][] | undefined {
  const names: string[][] = [[]];
  for (const [i, { type, text }] of tokens.entries()) {
    if (i % 2 === 0) names[names.length - 1].push(unquoted(text ?? ''));
    else if (type === Lexer.COMMA) names.push([]);
    else if (type !== Lexer.DOT) return undefined;
  }
  return tokens.length % 2 === 1 ? names : undefined;
}

/** The index of the bracket that closes the one at `from`, or 0 if there is no such pair. */
function closing(tokens: readonly Token[], from: number, open: number, close: number): number {
  if (tokens[from]?.type !== open) return 0;
  for (let i = from, depth = 0; i < tokens.length; i++) {
    if (tokens[i].type === open) depth++;
    if (tokens[i].type === close && --depth === 0) return i;
  }
  return 0;
}
