// LIKE and regular expressions.
import { arrayOf, BOOLEAN, INT, mapOf, STRING, type DataType } from '../../core/types';
import { javaRegex } from '../kernels/java-regex';
import { renderString } from '../binding/render-literal';
import { invalid, literalText, signature, type Definition, type Definitions } from '../binding/call';
import { evaluateOnce, when } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { fixed, inJs, strict, withColumnar } from './define';
import { checkedMap } from './maps';
import { lowerCase } from './strings';
import { asKernel } from '../columnar/forms';
import { asLike, asRlike } from '../columnar/patterns';

/** A regular expression that matches one fixed text. */
const PLAIN_TEXT = /^([^\\^$.*+?()[\]{}|]|\\[^a-zA-Z0-9])+$/;

/** One ASCII character that means itself in a regular expression. */
const PLAIN_CHARACTER = /^[\w ,;:/#=&@-]$/;

/** Letters, digits and classes of them, perhaps repeated, which DuckDB's regular expressions read as Java's do. */
const PORTABLE = /^\^?(?:(?:[\p{L}\d _]|\[\^?[\p{L}\d _]+\])[*+?]?)+$/u;

function like(ignoreCase: boolean): Definition {
  return (call) => {
    const inputs = signature(call, [STRING, STRING, STRING], 2);
    const escape = inputs.length === 3 ? (literalText(call, 2) ?? '') : '\\';
    if ([...escape].length !== 1) throw invalid(call, 'needs one literal character as its escape');
    const escaped = literalText(call, 1)?.includes(escape);
    const general = (s: string, pattern: string): string =>
      js('like', BOOLEAN, typed(s, STRING), typed(pattern, STRING), constant(escape));
    return strict(BOOLEAN, inputs, (...args) => {
      const [text, pattern] = ignoreCase ? args.map(lowerCase) : args;
      if (escaped !== undefined) return escaped ? general(text, pattern) : `(${text} LIKE ${pattern})`;
      return evaluateOnce([text, pattern], (s, p) =>
        when(`contains(${p}, ${renderString(escape)})`, general(s, p), `${s} LIKE ${p}`),
      );
    });
  };
}

/** A literal expression is checked at once, so that its error has a place in the query. */
function regex(
  kernel: Parameters<typeof inJs>[0],
  further: readonly DataType[],
  result: DataType,
  required = 2,
): Definition {
  return (call) => {
    javaRegex(literalText(call, 1) ?? '');
    return inJs(kernel, [STRING, STRING, ...further], result, required)(call);
  };
}

export const PATTERNS: Definitions = {
  like: withColumnar(like(false), asLike),
  ilike: like(true),
  'rlike regexp regexp_like': (call) =>
    call.args.length === 2 && PORTABLE.test(literalText(call, 1) ?? '')
      ? withColumnar(
          fixed([STRING, STRING], BOOLEAN, (s, pattern) => `regexp_matches(${s}, ${pattern})`),
          asRlike,
        )(call)
      : regex('rlike', [], BOOLEAN)(call),
  regexp_extract: regex('regexpExtract', [INT], STRING),
  regexp_extract_all: regex('regexpExtractAll', [INT], arrayOf(STRING)),
  regexp_replace: regex('regexpReplace', [STRING, INT], STRING, 3),
  regexp_count: regex('regexpCount', [], INT),
  regexp_substr: regex('regexpSubstr', [], STRING),
  regexp_instr: regex('regexpInstr', [INT], INT),
  split: (call) => {
    const pattern = literalText(call, 1) ?? '';
    if (call.args.length !== 2 || !PLAIN_TEXT.test(pattern))
      return regex('split', [INT], arrayOf(STRING))(call);
    const delimiter = renderString(pattern.replace(/\\([^])/g, '$1'));
    return withColumnar(
      fixed([STRING, STRING], arrayOf(STRING), (s) => `string_split(${s}, ${delimiter})`),
      asKernel('split', ([, at]) => at.kind === 'literal' && PLAIN_CHARACTER.test(pattern)),
    )(call);
  },
  str_to_map: (call) => {
    const type = mapOf(STRING, STRING);
    return strict(type, signature(call, [STRING, STRING, STRING], 1), (...args) =>
      checkedMap(call, js('stringToMap', type, ...args.map((sql) => typed(sql, STRING)))),
    );
  },
};
