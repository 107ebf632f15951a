import type { Token } from 'antlr4ng';
import { ShufflebookError, type Position } from '../../core/errors';
import { reason } from '../../core/reason';
import { memoize } from '../../core/memoize';
import type { Query, Statement } from '../../contract/ast';
import { withKnownSpellings } from './catalog-statements';
import { parseAll } from './grammar';
import { withIdentifiers, type ParameterValues } from './identifier-clause';
import { readStatement } from './statements';
import { isHidden, lex, MAX_STATEMENT_LENGTH, positionOf, significantTokens, unquoted } from './tokens';
import { readFunctionStatement } from './user-functions';

/** A task that runs again with another filter repeats most of its statements. */
const LONGEST_REMEMBERED = 5000;
const remembered = memoize((text) => parse(text, {}));

export function parseStatement(text: string, parameters?: ParameterValues): Statement {
  return parameters || text.length > LONGEST_REMEMBERED ? parse(text, parameters ?? {}) : remembered(text);
}

function parse(text: string, parameters: ParameterValues): Statement {
  if (text.trim().length > MAX_STATEMENT_LENGTH) {
    throw new ShufflebookError(
      'unsupported',
      reason('STATEMENT_TOO_LONG', 'A statement may have at most {limit} characters.', {
        limit: MAX_STATEMENT_LENGTH.toLocaleString('en'),
      }),
    );
  }
  const all = lex(text);
  const visible = all.filter((token) => !isHidden(token));
  while (visible.at(-2)?.text === ';') all.splice(all.indexOf(visible.splice(-2, 1)[0]), 1);
  if (visible.length === 1)
    throw new ShufflebookError('syntax', reason('PARSE_EMPTY_STATEMENT', 'The statement is empty.'));
  const setting = readSetting(visible);
  if (setting) return setting;
  const tokens = significantTokens(all, (plain) => withIdentifiers(plain, parameters));
  return (
    readFunctionStatement(tokens) ??
    readStatement(parseAll(withKnownSpellings(tokens), (parser) => parser.statement()))
  );
}

/** SET and RESET take raw text, which need not be made of SQL's tokens. */
function readSetting(tokens: readonly Token[]): Statement | undefined {
  const verb = tokens[0].text?.toLowerCase();
  if (verb !== 'set' && verb !== 'reset') return undefined;
  const rest =
    tokens.length > 2
      ? (tokens[0].inputStream?.getText(tokens[1].start, tokens[tokens.length - 2].stop) ?? '')
      : '';
  if (verb === 'reset') return { kind: 'reset', key: rest ? unquoted(rest) : undefined };
  if (rest === '' || rest === '-v') return { kind: 'set', verbose: rest === '-v' };
  const zone = /^time\s+zone\s+(?:(['"])(.*)\1|local)$/i.exec(rest);
  if (zone) {
    const value = zone[2] ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
    return { kind: 'set', key: 'spark.sql.session.timeZone', value };
  }
  const equals = rest.indexOf('=');
  if (equals < 0) return { kind: 'set', key: unquoted(rest) };
  return {
    kind: 'set',
    key: unquoted(rest.slice(0, equals).trim()),
    value: unquoted(rest.slice(equals + 1).trim()),
  };
}

/** A script's statements. Each text is padded so that positions in it are positions in the script. */
export function splitStatements(script: string): { text: string; position: Position }[] {
  const statements: { text: string; position: Position }[] = [];
  let first: Token | undefined;
  const tokens = lex(script);
  for (const token of tokens) {
    if (token.text !== ';' && token !== tokens.at(-1)) {
      if (!isHidden(token)) first ??= token;
    } else if (first) {
      const position = positionOf(first);
      const padding = '\n'.repeat(position.line - 1) + ' '.repeat(position.column - 1);
      statements.push({
        text: padding + (first.inputStream?.getText(first.start, token.start - 1) ?? ''),
        position,
      });
      first = undefined;
    }
  }
  return statements;
}

export function parseQuery(text: string): Query {
  const statement = parseStatement(text);
  if (statement.kind !== 'query')
    throw new ShufflebookError('analysis', reason('NOT_A_QUERY', 'A query is needed here, not a command.'));
  return statement.query;
}
