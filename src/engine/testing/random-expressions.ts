// Random expressions of the functions that have columnar kernels, and rows for them.
import fc from 'fast-check';
import {
  BIGINT,
  BOOLEAN,
  decimal,
  DOUBLE,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  type Schema,
  type Value,
} from '../core/types';

export const SCHEMA: Schema = [
  { name: 'i', type: INT },
  { name: 'h', type: SMALLINT },
  { name: 'l', type: BIGINT },
  { name: 'd', type: DOUBLE },
  { name: 's', type: STRING },
  { name: 'b', type: BOOLEAN },
  { name: 't', type: TIMESTAMP },
  { name: 'm', type: decimal(20, 2) },
];

/** The rare values make most kernels decline, so most tables have none. */
function cell(usual: readonly Value[], rare: readonly Value[] = usual): fc.Arbitrary<Value> {
  return fc.oneof(
    { arbitrary: fc.constantFrom(null, ...usual), weight: 30 },
    { arbitrary: fc.constantFrom(...rare), weight: 1 },
  );
}

export const anyRows: fc.Arbitrary<Value[][]> = fc.array(
  fc.tuple(
    cell([0, 1, 2, -1, -7, 100], [2 ** 31 - 1, -(2 ** 31)]),
    cell([0, 1, -3, 5], [32767, -32768]),
    cell([0n, 1n, -2n, 2n ** 32n + 1n, -(2n ** 32n)], [2n ** 53n - 1n, 2n ** 53n + 1n, -(2n ** 63n)]),
    cell([0, -0, 0.1, -2.5, 3], [NaN, Infinity, 1e308]),
    cell(['', 'a', 'ab', 'b,a', '12', '-3', 'é😀', 'a%b'], ['007', '-0', '\uffff']),
    cell([true, false]),
    cell([0n, -1n, 86_399_999_999n, 1_750_000_000_123_456n], [10n ** 17n]),
    cell([0n, 5n, -5n, 250n, -1999n, 123_456_789n], [2n ** 53n - 1n, -(10n ** 19n)]),
  ),
  { minLength: 1, maxLength: 12 },
);

type Kind = 'integer' | 'decimal' | 'double' | 'text' | 'test';

/** A word in braces stands for an expression of that kind. The forms without braces end the recursion. */
const FORMS: Record<Kind, readonly string[]> = {
  integer: [
    ...[
      'i',
      'h',
      'l',
      '0',
      '2',
      '-3',
      '4294967297',
      'CAST(NULL AS INT)',
      'hour(t)',
      'unix_micros(t)',
      'unix_date(to_date(t))',
      'unix_seconds(t)',
      'datediff(date_sub(to_date(t), i), date_from_unix_date(h))',
      'unix_micros(CAST(date_add(to_date(t), h) AS TIMESTAMP))',
      'unix_micros(timestampadd(DAY, h, t))',
    ],
    ...['+', '-', '*', 'DIV', '%'].map((operator) => `({integer} ${operator} {integer})`),
    ...['pmod', 'least', 'greatest', 'coalesce'].map((name) => `${name}({integer}, {integer})`),
    ...['TINYINT', 'INT', 'BIGINT'].map((type) => `CAST({integer} AS ${type})`),
    'CASE WHEN {test} THEN {integer} WHEN {test} THEN {integer} END',
    'CASE {integer} WHEN 1 THEN 10 WHEN -7 THEN NULL WHEN 0 THEN 30 ELSE 40 END',
    ...['year', 'month', 'day', 'dayofweek', 'weekday'].map(
      (name) => `${name}(date_from_unix_date(i * 997))`,
    ),
    ...['minute(t)', 'second(t)', 'unix_timestamp(t)', 'extract(DOW_ISO FROM t)', 'extract(YEAR FROM t)'],
    ...['minute', 'hour', 'day', 'week', 'month'].map((level) => `unix_micros(date_trunc('${level}', t))`),
    ...['t + INTERVAL 90 MINUTES', 'INTERVAL 1 DAY + t'].map((time) => `unix_micros(${time})`),
    'unix_date(to_date(t) - INTERVAL 3 DAYS + h)',
    ...['length({text})', 'abs({integer})', 'negative({integer})'],
    "size(split({text}, ','))",
    'nullif({integer}, 1)',
    'floor({double})',
    'instr({text}, {text})',
    'unix_seconds(timestamp_micros({integer}))',
    "if({test}, raise_error('no'), {integer})",
    'levenshtein({text}, {text})',
    "unix_micros(from_utc_timestamp(t, 'Asia/Kolkata'))",
    'hash({integer}, {text}, {test}, {double})',
    'struct({text} AS x, {integer} AS y).y',
    "if(s IN ('12', '-3'), CAST(s AS INT), {integer})",
  ],
  decimal: [
    ...['m', '1.5', '-0.25', 'CAST(i AS DECIMAL(12, 1))', 'coalesce({decimal}, {decimal})'],
    ...['+', '-', '*', '/'].map((operator) => `({decimal} ${operator} {decimal})`),
    ...['6, 1', '3, 0', '25, 4', '38, 2'].map((digits) => `CAST({decimal} AS DECIMAL(${digits}))`),
    ...[
      '({decimal} * {integer})',
      'abs({decimal})',
      'greatest({decimal}, {decimal})',
      'try_divide({decimal}, {decimal})',
    ],
  ],
  double: [
    ...['CAST({decimal} AS DOUBLE)', 'negative({double})'],
    ...[
      'd',
      '0.5D',
      'CAST({integer} AS DOUBLE)',
      'try_divide({integer}, {integer})',
      'if({test}, {double}, {double})',
    ],
    ...['+', '-', '*', '/'].map((operator) => `({double} ${operator} {double})`),
  ],
  text: [
    ...['s', "'a'", "''", 'CAST({integer} AS STRING)', 'coalesce({text}, {text})', "nullif({text}, 'a')"],
    ...['if({test}, {text}, {text})', "array_join(sort_array(split({text}, ',')), '--')"],
    ...['concat({text}, {text}, {integer})', '({text} || {text})', 'initcap({text})', 'reverse({text})'],
    ...["split_part({text}, ',', i)", "get_json_object(concat('{ \"k\":', {text}, ' }'), '$.k')"],
    'CAST(date_from_unix_date(i) AS STRING)',
    ...['substring({text}, 2)', 'substring({text}, 1, 1)', 'substr({text}, 2, 3)'],
    "array_join(CAST(sequence(0L, h % 4) AS ARRAY<STRING>), ',')",
    ...['base64(unhex({text}))', 'try_url_decode({text})', 'url_decode({text})', 'conv({text}, 16, 2)'],
  ],
  test: [
    ...['b', 'TRUE', 'CAST(NULL AS BOOLEAN)', '(NOT {test})', '({test} AND {test})', '({test} OR {test})'],
    ...['=', '<=>', '<', '>=', '<>'].flatMap((operator) =>
      ['integer', 'decimal', 'double', 'text', 'test'].map((kind) => `({${kind}} ${operator} {${kind}})`),
    ),
    ...['> 1', '<= -1', '= 0', 'IS NULL', 'IN (1, -7, 4294967297)', 'IN (0, NULL)'].map(
      (test) => `({integer} ${test})`,
    ),
    ...['a%', '%a', '%b%a%', 'a%a', '', '%', '%😀'].map((pattern) => `({text} LIKE '${pattern}')`),
    ...['^[^b]*b[^a]*a', '[^b]*b', 'ab', '^a', '^a[^a]*a', 'b[^a]*a', '^[^b]*ba'].map(
      (pattern) => `({text} RLIKE '${pattern}')`,
    ),
    "({text} NOT LIKE '%a%b%')",
    ...['({decimal} > 0.05)', '({decimal} IN (2.5, -0.05))', '(t - timestamp_seconds(i) > INTERVAL 1 HOUR)'],
    "({text} IN ('', 'ab'))",
    '(struct({integer} + 0L, {text}) < struct({integer} + 0L, {text}))',
  ],
};

function ofKind(kind: Kind, depth: number, next: () => number): string {
  const forms = FORMS[kind].filter((form) => depth > 0 || !form.includes('{'));
  return forms[next() % forms.length].replace(/\{(\w+)\}/g, (_, inner: Kind) =>
    ofKind(inner, depth - 1, next),
  );
}

export const anyExpression: fc.Arbitrary<string> = fc
  .noShrink(fc.noBias(fc.infiniteStream(fc.noBias(fc.nat()))))
  .map((stream) => {
    const next = (): number => stream.next().value ?? 0;
    const kinds = Object.keys(FORMS) as Kind[];
    return ofKind(kinds[next() % kinds.length], 1 + (next() % 3), next);
  });
