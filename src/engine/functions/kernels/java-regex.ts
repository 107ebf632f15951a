// Java's regular expressions as JavaScript's. What has no equivalent is refused.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { memoize } from '../../core/memoize';
import { quoted } from '../../core/row-error';

const LINE_ENDS = String.raw`\n\r\u0085\u2028\u2029`;
/** Not `[^]`, which Node 20 cannot repeat under the `v` flag. */
const ANY_CHARACTER = String.raw`[\s\S]`;
const END_OF_TEXT = String.raw`(?=(?:\r\n|(?<!\r)\n|[\r\u0085\u2028\u2029])?$)`;
const TOKEN =
  /\\Q[^]*?(?:\\E|$)|\\[pP](?:\{\w+(?:=\w+)?\}|\w)|\\x\{\w+\}|\\0[0-3]?[0-7]{1,2}|\\[^]|\{\d+(?:,\d*)?\}|\(\?(?:>|[a-zA-Z-]+[:)])|\[\^?\]?|&&|[^]/gu;

/** What goes between brackets to match each of Java's classes. */
const CLASSES = new Map(
  Object.entries({
    s: String.raw` \t-\r`,
    h: String.raw` \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000`,
    v: String.raw`\n-\r\x85\u2028\u2029`,
    Lower: 'a-z',
    Upper: 'A-Z',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    XDigit: '0-9a-fA-F',
    Punct: String.raw`\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e`,
    Graph: '!-~',
    Print: ' -~',
    Blank: String.raw` \t`,
    Space: String.raw` \t-\r`,
    Cntrl: String.raw`\x00-\x1f\x7f`,
    ASCII: String.raw`\x00-\x7f`,
  }),
);
const ESCAPES = new Map(
  Object.entries({
    A: '^',
    z: '$',
    Z: END_OF_TEXT,
    R: String.raw`(?:\r\n|[\n-\r\x85\u2028\u2029])`,
    a: '\\x07',
    e: '\\x1b',
  }),
);

export function literalSource(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

function namedClass(token: string): string {
  const [letter, name] = [token[1], token.slice(2).replace(/[{}]/g, '')];
  const members = CLASSES.get(name || letter.toLowerCase());
  if (members) return `[${letter === letter.toUpperCase() ? '^' : ''}${members}]`;
  const property = name.replace(/^Is/, '');
  const script =
    property.length > 2 && !/=|^(Alphabetic|Letter|Lowercase|Uppercase|Punctuation)$/.test(property);
  return `\\${letter}{${script ? 'Script=' : ''}${property.replace(/^script=/, 'Script=')}}`;
}

function escapeSource(token: string): string {
  const letter = token.slice(1);
  if (letter[0] === 'Q') return literalSource(token.slice(2).replace(/\\E$/, ''));
  if (/^[pPsShHvV]/.test(letter)) return namedClass(token);
  if (letter.startsWith('x{')) return `\\u${token.slice(2)}`;
  if (/^0./.test(letter)) return `\\u{${parseInt(letter, 8).toString(16)}}`;
  return ESCAPES.get(letter) ?? (/^[a-zA-Z0-9]/.test(letter) ? token : literalSource(letter));
}

function translate(pattern: string): RegExp {
  const refuse = (what: string): never => {
    throw new ShufflebookError(
      'unsupported',
      reason('UNSUPPORTED_FEATURE', 'The regular expression {pattern} has {what}, which is not supported.', {
        pattern: quoted(pattern),
        what,
      }),
    );
  };
  const [prefix, flags] = /^\(\?([ismu]+)\)/.exec(pattern) ?? ['', ''];
  const tokens = pattern.slice(prefix.length).match(TOKEN) ?? [];
  const outside = new Map([
    ['.', flags.includes('s') ? ANY_CHARACTER : `[^${LINE_ENDS}]`],
    ['$', flags.includes('m') ? `(?=[${LINE_ENDS}]|$)(?!(?<=\\r)\\n)` : END_OF_TEXT],
    ['^', flags.includes('m') ? `(?<=^|[${LINE_ENDS}])(?!$|(?<=\\r)\\n)` : '^'],
    [']', '\\]'],
    ['}', '\\}'],
  ]);
  let source = '';
  let depth = 0;
  let lastRange = -Infinity;
  for (const [i, token] of tokens.entries()) {
    const previous = tokens[i - 1] ?? '';
    if (token[0] === '\\') source += escapeSource(token);
    else if (token[0] === '[') {
      depth++;
      source += token.replace(']', '\\]');
    } else if (depth === 0) {
      if (token.startsWith('(?')) refuse(token === '(?>' ? 'an atomic group' : `the flags ${token} here`);
      if (token === '+' && /^([*+?]|\{\d.*)$/.test(previous)) refuse('a possessive quantifier');
      source += outside.get(token) ?? token;
    } else if (token === ']') {
      depth--;
      source += token;
    } else if (token === '&&') refuse('an intersection of classes');
    else {
      const afterClass = /^\[\^?$|^\]$|^\\[dDwWsShHvVpP]/.test(previous) || lastRange === i - 2;
      const ranges = token === '-' && !afterClass && !/^[[\]]/.test(tokens[i + 1] ?? ']');
      if (ranges) lastRange = i;
      source += ranges ? token : literalSource(token);
    }
  }
  return new RegExp(source, flags.includes('i') ? 'giv' : 'gv');
}

/** A global expression, shared between callers, who must leave its `lastIndex` at 0. */
export const javaRegex = memoize((pattern) => {
  try {
    return translate(pattern);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const cause = error.message.slice(error.message.lastIndexOf(': ') + 2);
    throw new ShufflebookError(
      'analysis',
      reason(
        'INVALID_PARAMETER_VALUE',
        '[INVALID_PARAMETER_VALUE] The regular expression {pattern} is not valid: {cause}.',
        { pattern: quoted(pattern), cause },
      ),
    );
  }
});
