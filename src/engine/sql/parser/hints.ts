import type { Token } from 'antlr4ng';
import type * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import type { Hint } from '../../contract/ast';
import { parseAll } from './grammar';
import { readPrimary } from './primaries';
import { hintComments, lex, significantTokens } from './tokens';
import { nameOf, sourceOf } from './tree';

/** The lexer takes a hint for a comment, so its inside is parsed on its own. */
export function readHints(select: Token): Hint[] {
  return (hintComments.get(select) ?? []).flatMap((comment) => {
    const inside = lex((comment.text ?? '').slice(3, -2), { line: comment.line, column: comment.column + 4 });
    const statements = parseAll(significantTokens(inside), (parser) => {
      const found: G.HintStatementContext[] = [];
      do {
        found.push(parser.hintStatement());
        if (parser.getCurrentToken().text === ',') parser.tokenStream.consume();
      } while (parser.getCurrentToken() !== inside.at(-1));
      return found;
    });
    return statements.map((hint) => ({
      ...sourceOf(hint),
      name: nameOf(hint.identifier()).toUpperCase(),
      args: hint.primaryExpression().map(readPrimary),
    }));
  });
}
