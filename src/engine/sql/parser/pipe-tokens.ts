// The pipe operator, which the grammar lacks. It binds as a set operator does, so a run of them reaches the grammar
// as `UNION TABLE name`, and is parsed on its own.
import type { CommonToken, Token } from 'antlr4ng';
import { SparkSqlLexer as Lexer } from 'dt-sql-parser/dist/lib/spark/SparkSqlLexer.js';

export interface PipeTokens {
  /** Those after `|>`. */
  readonly tokens: Token[];
  /** An EOF in the place of what ends the operator. */
  end: Token;
}

/** The operators that a UNION token stands for. */
export const pipelines = new WeakMap<Token, readonly PipeTokens[]>();

/** A token of another type, in the same place and with the same text. */
export function standIn(token: Token, type: number): Token {
  return Object.assign((token as CommonToken).cloneWithType(type), { text: token.text });
}

/** What lies directly in one pair of brackets. */
interface Level {
  readonly head: Token[];
  readonly operators: PipeTokens[];
  firstPipe?: Token;
}

export function withoutPipes(tokens: readonly Token[]): Token[] {
  const startsPipe = (i: number): boolean =>
    tokens[i].type === Lexer.PIPE &&
    tokens[i + 1].type === Lexer.GT &&
    tokens[i].stop + 1 === tokens[i + 1].start;
  if (!tokens.some((_, i) => startsPipe(i))) return [...tokens];
  const levels: Level[] = [{ head: [], operators: [] }];
  const top = (): Level => levels[levels.length - 1];
  const push = (token: Token): number => (top().operators.at(-1)?.tokens ?? top().head).push(token);
  const endOperator = (at: Token): void => {
    const last = top().operators.at(-1);
    if (last) last.end = standIn(at, Lexer.EOF);
  };
  function close(i: number): Token[] {
    endOperator(tokens[i]);
    const { head, operators, firstPipe } = levels.pop() as Level;
    if (!firstPipe) return head;
    const marks = [Lexer.KW_UNION, Lexer.KW_TABLE, Lexer.IDENTIFIER].map((type) => standIn(firstPipe, type));
    marks[2].stop = tokens[i - 1].stop;
    pipelines.set(marks[0], operators);
    return [...head, ...marks];
  }
  const last = tokens.length - 1;
  for (let i = 0; i < last; i++) {
    const token = tokens[i];
    if (startsPipe(i)) {
      Object.assign(token, { text: '|>', stop: tokens[++i].stop });
      endOperator(token);
      top().firstPipe ??= token;
      top().operators.push({ tokens: [], end: token });
      continue;
    }
    if (token.type === Lexer.RIGHT_PAREN && levels.length > 1) close(i).forEach(push);
    push(token);
    if (token.type === Lexer.LEFT_PAREN) levels.push({ head: [], operators: [] });
  }
  while (levels.length > 1) close(last).forEach(push);
  return [...close(last), tokens[last]];
}
