// Depths that are measured on the tokens, since the grammar takes minutes over them or runs out of stack.
import type { Token } from 'antlr4ng';
import { reason, type Reason } from '../../core/reason';
import { SparkSqlLexer as Lexer } from 'dt-sql-parser/dist/lib/spark/SparkSqlLexer.js';

const MAX_NESTING = 64;
const PREFIX = /^(not|[-+~!])$/i;

/** The first token that lies too deep, and what to say of it. */
export function findTooDeep(tokens: readonly Token[]): { token: Token; why: Reason } | undefined {
  const open: ('bracket' | 'case')[] = [];
  let prefixes = 0;
  // For each depth, the length of the chain such as `a.b[0]::int` that is being read.
  const suffixes: number[] = [];
  for (const [i, token] of tokens.entries()) {
    const { type } = token;
    const closes = type === Lexer.RIGHT_PAREN || type === Lexer.RIGHT_BRACKET;
    const depth = open.length;
    const afterMark = i > 0 && [Lexer.DOT, Lexer.COLON].includes(tokens[i - 1].type);
    if (type === Lexer.LEFT_BRACKET || afterMark)
      suffixes[depth] = (suffixes[depth] ?? 0) + Number(type !== Lexer.COLON);
    else if (![Lexer.DOT, Lexer.COLON, Lexer.LEFT_PAREN].includes(type)) suffixes[depth] = 0;
    if (suffixes[depth] > MAX_NESTING)
      return {
        token,
        why: reason('QUERY_TOO_DEEP', 'More than {limit} fields, indexes or casts follow one another.', {
          limit: MAX_NESTING,
        }),
      };
    // A `case` that meets one of these before its END was a column's name.
    if (closes || type === Lexer.COMMA) while (open.at(-1) === 'case') open.pop();
    if (closes || (type === Lexer.KW_END && open.at(-1) === 'case')) open.pop();
    else if (type === Lexer.LEFT_PAREN || type === Lexer.LEFT_BRACKET) open.push('bracket');
    else if (type === Lexer.KW_CASE) open.push('case');
    if (open.length > MAX_NESTING)
      return {
        token,
        why: reason(
          'QUERY_TOO_DEEP',
          'Brackets and CASE nest more than {limit} deep. Move a part into a view.',
          { limit: MAX_NESTING },
        ),
      };
    prefixes = PREFIX.test(token.text ?? '') ? prefixes + 1 : 0;
    if (prefixes > MAX_NESTING)
      return {
        token,
        why: reason('QUERY_TOO_DEEP', 'More than {limit} signs or NOTs follow one another.', {
          limit: MAX_NESTING,
        }),
      };
  }
  return undefined;
}
