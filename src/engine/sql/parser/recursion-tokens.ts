// WITH RECURSIVE and MAX RECURSION LEVEL, which the grammar lacks.
import type { Token } from 'antlr4ng';
import { SparkSqlLexer as Lexer } from 'dt-sql-parser/dist/lib/spark/SparkSqlLexer.js';

/** The WITH tokens that RECURSIVE followed. */
export const recursiveWiths = new WeakSet<Token>();
/** The n of MAX RECURSION LEVEL n, by the token after it. */
export const maxLevels = new WeakMap<Token, number>();

export function withoutRecursion(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  const reads = (at: number, word: string): boolean => tokens[at]?.text?.toLowerCase() === word;
  const opensBody = (at: number): boolean => reads(at, 'as') || reads(at, '(');
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    const setsLevel = reads(i, 'max') && reads(i + 1, 'recursion') && reads(i + 2, 'level');
    if (setsLevel && tokens[i + 3].type === Lexer.INTEGER_VALUE && opensBody(i + 4)) {
      maxLevels.set(tokens[i + 4], Number(tokens[i + 3].text));
      i += 3;
      continue;
    }
    kept.push(token);
    // A CTE may itself be named `recursive`.
    if (token.type === Lexer.KW_WITH && reads(i + 1, 'recursive') && !opensBody(i + 2)) {
      recursiveWiths.add(token);
      i++;
    }
  }
  return kept;
}
