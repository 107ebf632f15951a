import { arrayOf, BIGINT, BINARY, BOOLEAN, DOUBLE, INT, STRING } from '../../core/types';
import {
  arity,
  array,
  commonType,
  implicit,
  invalid,
  literal,
  numeric,
  signature,
  stringOrBinary,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { cast, joinList, raise, evaluateOnce, when } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { fixed, inJs, lenient, native, strict, type Scalar, withColumnar } from './define';
import { limitedCount } from './size-limit';
import { asKernel, asRowKernel } from '../columnar/forms';

const text = (sql: string): ReturnType<typeof typed> => typed(sql, STRING);
const bytes = (sql: string): ReturnType<typeof typed> => typed(sql, BINARY);
const int = (sql: string): ReturnType<typeof typed> => typed(sql, INT);

/** Spark counts bytes if the arguments at these places, where given, are binary. Otherwise it makes them strings. */
function orBytes(places: readonly number[], ofText: Definition, ofBytes: Definition): Definition {
  return (call) =>
    (places.every((i) => (call.types[i] ?? BINARY).kind === 'binary') ? ofBytes : ofText)(call);
}

function search(name: 'contains' | 'starts_with' | 'ends_with'): Definition {
  return orBytes(
    [0, 1],
    native(name, [STRING, STRING], BOOLEAN),
    fixed([BINARY, BINARY], BOOLEAN, (a, b) => js('holdsBytes', BOOLEAN, bytes(a), bytes(b), constant(name))),
  );
}

/** DuckDB changes case letter by letter, which is right only for ASCII. */
function changeCase(name: 'upper' | 'lower'): (sql: string) => string {
  return (sql) =>
    evaluateOnce([sql], (s) =>
      when(`strlen(${s}) > length(${s})`, js(name, STRING, text(s)), `${name}(${s})`),
    );
}

export const lowerCase = changeCase('lower');

function substring(call: Call): Scalar {
  arity(call, 2, 3);
  const type = stringOrBinary(call, 0);
  const general = (s: string, ...numbers: string[]): string =>
    js('substring', type, typed(s, type), ...numbers.map(int));
  const forwards = call.args.slice(1).every((arg) => Number(arg.literal?.value) > 0);
  return strict(type, signature(call, [type, INT, INT], 2), (...args) => {
    if (type.kind === 'binary') return general(args[0], ...args.slice(1));
    if (forwards) return `substring(${args.join(', ')})`;
    return evaluateOnce(args, (s, ...numbers) =>
      when(
        numbers.map((n) => `${n} <= 0`).join(' OR '),
        general(s, ...numbers),
        `substring(${[s, ...numbers].join(', ')})`,
      ),
    );
  });
}

function end(side: 'left' | 'right'): Definition {
  return fixed(
    [STRING, INT],
    STRING,
    (s, count) => `${side}(${s}, ${evaluateOnce([count], (n) => when(`${n} < 0`, '0', n))})`,
  );
}

/** As a function call, the characters to trim come first. */
function trim(name: string): Definition {
  return fixed(
    [STRING, STRING],
    STRING,
    (...args) => `${name}(${args.at(-1)}, ${args.length > 1 ? args[0] : "' '"})`,
    1,
  );
}

function pad(side: 'left' | 'right'): Definition {
  return orBytes(
    [0, 2],
    fixed(
      [STRING, INT, STRING],
      STRING,
      (s, size, ...filler) => js('pad', STRING, constant(side), text(s), int(size), ...filler.map(text)),
      2,
    ),
    fixed(
      [BINARY, INT, BINARY],
      BINARY,
      (s, size, ...filler) =>
        js('padBytes', BINARY, constant(side), bytes(s), int(size), ...filler.map(bytes)),
      2,
    ),
  );
}

function measure(ofText: string, factor = 1): Definition {
  return (call) => {
    arity(call, 1);
    const type = stringOrBinary(call, 0);
    return strict(INT, [type], (x) =>
      cast(`${type.kind === 'binary' ? 'octet_length' : ofText}(${x}) * ${factor}`, INT),
    );
  };
}

function concat(call: Call): Scalar {
  const all = (kind: string): boolean =>
    call.args.length > 0 && call.types.every((type) => type.kind === kind);
  const type = call.types.some((given) => given.kind === 'array')
    ? commonType(
        call,
        call.args.map((_, i) => array(call, i)),
      )
    : all('binary')
      ? BINARY
      : STRING;
  const inputs = call.args.map((_, i) => (type.kind === 'array' ? type : implicit(call, i, type)));
  return strict(type, inputs, (...args) => cast(args.join(' || ') || "''", type));
}

function concatWs(call: Call): Scalar {
  arity(call, 1, Infinity);
  const inputs = call.types.map((type, i) =>
    implicit(call, i, i > 0 && type.kind === 'array' ? arrayOf(STRING) : STRING),
  );
  return lenient(STRING, inputs, (separator, ...parts) => {
    if (parts.length > 0 && inputs.every((type) => type === STRING))
      return cast(`concat_ws(${separator}, ${parts.join(', ')})`, STRING);
    const lists = parts.map((part, i) => (inputs[i + 1] === STRING ? `[${part}]` : part));
    return joinList(`flatten([${['[]::VARCHAR[]', ...lists].join(', ')}])`, separator);
  });
}

export const STRINGS: Definitions = {
  'concat ||': withColumnar(
    concat,
    asKernel('concat', (_, type) => type.kind === 'string'),
  ),
  concat_ws: concatWs,
  'length len char_length character_length': withColumnar(
    measure('length'),
    asKernel('length', ([{ type }]) => type.kind === 'string'),
  ),
  octet_length: measure('strlen'),
  bit_length: measure('strlen', 8),
  'upper ucase': fixed([STRING], STRING, changeCase('upper')),
  'lower lcase': fixed([STRING], STRING, lowerCase),
  initcap: inJs('initcap', [STRING], STRING),
  'substring substr': withColumnar(
    substring,
    asKernel(
      'substring',
      ([, ...numbers], type) =>
        type.kind === 'string' && numbers.every((arg) => arg.kind === 'literal' && Number(arg.value) > 0),
    ),
  ),
  left: orBytes(
    [0],
    end('left'),
    fixed([BINARY, INT], BINARY, (s, count) => js('substring', BINARY, bytes(s), constant(1), int(count))),
  ),
  right: end('right'),
  trim: trim('trim'),
  ltrim: trim('ltrim'),
  rtrim: trim('rtrim'),
  btrim: fixed([STRING, STRING], STRING, (s, characters = "' '") => `trim(${s}, ${characters})`, 1),
  lpad: pad('left'),
  rpad: pad('right'),
  overlay: orBytes(
    [0, 1],
    inJs('overlay', [STRING, STRING, INT, INT], STRING, 3),
    inJs('overlayBytes', [BINARY, BINARY, INT, INT], BINARY, 3),
  ),
  instr: (call) =>
    (call.args.length > 2
      ? inJs('instr', [STRING, STRING, INT, INT], INT, 3)
      : withColumnar(
          native('instr', [STRING, STRING], INT),
          asRowKernel('locate', ([s, sought]) => [sought, s, { kind: 'literal', type: INT, value: 1 }]),
        ))(call),
  'locate position': (call) =>
    lenient(INT, signature(call, [STRING, STRING, INT], 2), (...args) => {
      if (args.length === 2) return cast(`instr(${args[1]}, ${args[0]})`, INT);
      return evaluateOnce(args, (sought, s, from) =>
        when(`${from} IS NULL`, '0', js('locate', INT, text(sought), text(s), int(from))),
      );
    }),
  contains: search('contains'),
  startswith: search('starts_with'),
  endswith: search('ends_with'),
  replace: fixed(
    [STRING, STRING, STRING],
    STRING,
    (s, from, to = "''") => `replace(${s}, ${from}, ${to})`,
    2,
  ),
  translate: inJs('translate', [STRING, STRING, STRING], STRING),
  repeat: fixed([STRING, INT], STRING, (...args) =>
    evaluateOnce(args, (s, n) => `repeat(${s}, ${limitedCount('repeat', n, `strlen(${s})`)})`),
  ),
  space: fixed([INT], STRING, (count) =>
    evaluateOnce([count], (n) => `repeat(' ', ${limitedCount('space', n, '1')})`),
  ),
  reverse: (call) => {
    arity(call, 1);
    const [type] = call.types;
    if (type.kind !== 'array')
      return orBytes([0], inJs('reverse', [STRING], STRING), inJs('reverse', [BINARY], BINARY))(call);
    return strict(type, [type], (list) => `list_reverse(${list})`);
  },
  substring_index: inJs('substringIndex', [STRING, STRING, INT], STRING),
  split_part: inJs('splitPart', [STRING, STRING, INT], STRING),
  find_in_set: fixed([STRING, STRING], INT, (...args) =>
    evaluateOnce(args, (s, list) =>
      when(
        `${s} IS NOT NULL AND ${list} IS NOT NULL`,
        `coalesce(list_position(string_split(${list}, ','), ${s}), 0)`,
      ),
    ),
  ),
  elt: (call) => {
    arity(call, 2, Infinity);
    const count = call.args.length - 1;
    const outside = (n: string): string =>
      call.env.ansi ? raise('INVALID_ARRAY_INDEX', `elt has no choice {}, only 1 to ${count}.`, n) : 'NULL';
    return lenient(
      STRING,
      call.args.map((_, i) => implicit(call, i, i === 0 ? INT : STRING)),
      (...args) =>
        evaluateOnce(args, (n, ...choices) =>
          when(`${n} NOT BETWEEN 1 AND ${count}`, outside(n), `list_extract([${choices.join(', ')}], ${n})`),
        ),
    );
  },
  ascii: native('ascii', [STRING], INT),
  'chr char': fixed([BIGINT], STRING, (arg) =>
    evaluateOnce([arg], (n) => when(`${n} < 0`, "''", `chr(CAST(${n} & 255 AS INTEGER))`)),
  ),
  levenshtein: inJs('levenshtein', [STRING, STRING, INT], INT, 2),
  jaro_winkler_similarity: inJs('jaroWinkler', [STRING, STRING], DOUBLE),
  luhn_check: inJs('luhnCheck', [STRING], BOOLEAN),
  quote: fixed([STRING], STRING, (s) => `'''' || replace(${s}, '''', '\\''') || ''''`),
  mask: (call) => {
    const inputs = signature(call, [STRING, STRING, STRING, STRING, STRING], 1);
    const marks = ['X', 'x', 'n', null].map((usual, i) =>
      i + 1 < inputs.length ? (literal(call, i + 1, STRING) as string | null) : usual,
    );
    if (marks.some((mark) => mark !== null && [...mark].length !== 1))
      throw invalid(call, 'needs one character, or NULL, as each replacement');
    return lenient(STRING, inputs, (s) => js('mask', STRING, text(s), constant(marks)));
  },
  sentences: (call) => {
    const type = arrayOf(arrayOf(STRING));
    return lenient(type, signature(call, [STRING, STRING, STRING], 1), (s) => js('sentences', type, text(s)));
  },
  soundex: inJs('soundex', [STRING], STRING),
  'format_string printf': (call) => {
    arity(call, 1, Infinity);
    const inputs = [implicit(call, 0, STRING), ...call.types.slice(1)];
    return lenient(STRING, inputs, (...args) =>
      js('formatString', STRING, constant(inputs.slice(1)), ...args.map((sql, i) => typed(sql, inputs[i]))),
    );
  },
  format_number: (call) => {
    arity(call, 2);
    const type = numeric(call, 0);
    if (call.types[1].kind === 'string')
      return strict(STRING, [type, STRING], (x, pattern) =>
        js('formatNumberAs', STRING, typed(x, type), text(pattern), constant(type)),
      );
    return strict(STRING, [type, implicit(call, 1, INT)], (x, places) =>
      js('formatNumber', STRING, typed(x, type), int(places), constant(type)),
    );
  },
};
