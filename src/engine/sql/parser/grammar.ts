// Runs dt-sql-parser's ANTLR grammar over tokens, and turns its failures into messages.
import {
  BailErrorStrategy,
  BasicState,
  CommonTokenStream,
  EpsilonTransition,
  PredictionMode,
  RecognitionException,
  RuleTransition,
  type Token,
  type TokenSource,
} from 'antlr4ng';
import {
  SparkSqlParser,
  type FromStatementBodyContext,
} from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import { closest, distance } from 'fastest-levenshtein';
import type { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { LookaheadSimulator } from './lookahead';
import { errorAt } from './tokens';

/**
 * Alternatives that the grammar has for an editor's sake, as [rule, the rule that the alternative calls].
 * They win over Spark's reading: `sum(a)` and `NOT a` become a column with an alias, `a-b` one name, and
 * the ANTI of `a ANTI JOIN b` an alias.
 */
const EDITOR_ALTERNATIVES = [
  ['namedExpression', 'selectLiteralColumnName'],
  ['namedExpression', 'emptyColumn'],
  ['sortItem', 'columnName'],
  ['groupByClause', 'columnName'],
  ['groupingSet', 'columnName'],
  ['joinCriteria', 'columnNamePathAllowEmpty'],
  ['relation', 'tableName'],
  ['relationPrimary', 'viewName'],
  ['relationPrimary', 'identifierReference'],
  ['errorCapturingIdentifierExtra', 'identifier'],
  ['strictIdentifier', 'ansiNonReserved'],
];

const STARTS_SELECT = [SparkSqlParser.KW_SELECT, SparkSqlParser.KW_MAP, SparkSqlParser.KW_REDUCE];

/** `FROM t` is a query by itself, though the grammar wants a SELECT after it. */
class Parser extends SparkSqlParser {
  override fromStatementBody(): FromStatementBodyContext {
    const present = STARTS_SELECT.includes(this.tokenStream.LA(1));
    // The generated callers ignore the result.
    return (present ? super.fromStatementBody() : undefined) as FromStatementBodyContext;
  }
}

for (const state of Parser._ATN.states) {
  const transition = state?.transitions[0];
  if (!state || !(transition instanceof RuleTransition)) continue;
  const [rule, called] = [Parser.ruleNames[state.ruleIndex], Parser.ruleNames[transition.ruleIndex]];
  if (EDITOR_ALTERNATIVES.some(([a, b]) => a === rule && b === called)) state.transitions.length = 0;
  if (rule === 'queryPrimary' && called === 'fromClause') mayEndAfter(transition, state.ruleIndex);
}

/** Lets prediction end a rule after one of its calls. The state that follows is a loop's, so it needs one of its own. */
function mayEndAfter(call: RuleTransition, ruleIndex: number): void {
  const atn = Parser._ATN;
  const fork = Object.assign(new BasicState(), { ruleIndex });
  atn.addState(fork);
  for (const next of [call.followState, atn.ruleToStopState[ruleIndex]])
    if (next) fork.addTransition(new EpsilonTransition(next));
  atn.ruleToStopState[call.ruleIndex]?.addTransition(new EpsilonTransition(fork));
  call.followState = fork;
}

/** V8 discards a function's machine code once no object has the shapes that it was compiled for, as happens in any pause. */
const keptAlive: { parser?: Parser; tree?: unknown } = {};
const MOST_KEPT_TOKENS = 2000;

/** Parses all the tokens with `rule`. The quicker ways to predict fail on a few valid texts, so the full one follows. */
export function parseAll<T>(tokens: readonly Token[], rule: (parser: SparkSqlParser) => T): T {
  let stuck = tokens[0];
  for (const mode of ['lookahead', PredictionMode.SLL, PredictionMode.LL] as const) {
    let next = 0;
    const source = { nextToken: (): Token => tokens[Math.min(next++, tokens.length - 1)] } as TokenSource;
    const parser = new Parser(new CommonTokenStream(source));
    parser.removeErrorListeners();
    parser.errorHandler = new Bail();
    if (mode === 'lookahead') parser.interpreter = new LookaheadSimulator(parser);
    else parser.interpreter.predictionMode = mode;
    try {
      const tree = rule(parser);
      if (tokens.length <= MOST_KEPT_TOKENS) Object.assign(keptAlive, { parser, tree });
      stuck = parser.getCurrentToken();
      if (stuck.type === Parser.EOF) return tree;
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
      stuck = error.token;
    }
  }
  throw syntaxError(tokens, stuck);
}

class Stuck extends Error {
  constructor(readonly token: Token) {
    super();
  }
}

class Bail extends BailErrorStrategy {
  override recover(parser: Parser, error: RecognitionException): void {
    throw new Stuck(error.offendingToken ?? parser.getCurrentToken());
  }

  override recoverInline(parser: Parser): never {
    throw new Stuck(parser.getCurrentToken());
  }
}

const COMMON_KEYWORDS =
  `SELECT FROM WHERE GROUP ORDER HAVING LIMIT JOIN INNER OUTER UNION DISTINCT CREATE TABLE INSERT
  VALUES EXPLAIN PARTITION OVER BETWEEN DESCRIBE TEMPORARY DISTRIBUTE LATERAL WITH WHEN THEN SHOW DROP`.split(
    /\s+/,
  );

/** Spark syntax that the grammar does not know, by the words just before and at the place where it fails. */
const KNOWN_GAPS: readonly (readonly [RegExp, string])[] = [
  [/\bQUALIFY\b/, 'QUALIFY, which Spark 4.1 lacks too,'],
  [/\bCOLLATE\b/, 'COLLATE'],
];

function syntaxError(tokens: readonly Token[], stuck: Token): ShufflebookError {
  const at = tokens.indexOf(stuck);
  const near = tokens.slice(Math.max(0, at - 2), at + 2).map((token) => (token.text ?? '').toUpperCase());
  const gap = KNOWN_GAPS.find(([pattern]) => pattern.test(near.join(' ')));
  if (gap)
    return errorAt(
      stuck,
      'unsupported',
      reason('UNSUPPORTED_FEATURE', '{gap} is not supported.', { gap: gap[1] }),
    );
  if (/^['"`]$/.test(stuck.text ?? ''))
    return errorAt(
      stuck,
      'syntax',
      reason('UNCLOSED_QUOTE', 'The quote {text} is never closed.', { text: String(stuck.text) }),
    );
  const place =
    stuck.type === Parser.EOF ? 'at the end of the statement' : `at \`${stuck.text?.slice(0, 40)}\``;
  // A misspelt keyword often passes for an alias, so that parsing stops a word or two later.
  for (const token of tokens.slice(Math.max(0, at - 2), at + 1).reverse()) {
    const word = (token.text ?? '').toUpperCase();
    if (token.type !== Parser.IDENTIFIER || word.length < 3) continue;
    const keyword = closest(word, COMMON_KEYWORDS);
    const anagram = COMMON_KEYWORDS.find((other) => [...other].sort().join() === [...word].sort().join());
    if (anagram || distance(word, keyword) <= word.length / 3) {
      return errorAt(
        stuck,
        'syntax',
        reason('PARSE_SYNTAX_ERROR', 'Syntax error {place}. Did you mean `{anagram}` for `{text}`?', {
          place,
          anagram: anagram ?? keyword,
          text: String(token.text),
        }),
      );
    }
  }
  return errorAt(stuck, 'syntax', reason('PARSE_SYNTAX_ERROR', 'Syntax error {place}.', { place }));
}
