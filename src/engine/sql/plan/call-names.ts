// How Spark writes a call in the name of a column: its own spelling, with default arguments filled in.
import type { SortOrder, WrittenForm } from '../../contract/plan/expression';

const UPPER_CASE = new Set(
  `acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh cot csc degrees dense_rank e exp expm1 floor hypot log log10
  log1p log2 percent_rank pi power radians rank regexp regexp_like rlike sec signum sin sinh spark_partition_id sqrt tan
  tanh`.split(/\s+/),
);

const RENAMED = new Map(
  Object.entries({
    array_agg: 'collect_list',
    curdate: 'current_date',
    current_database: 'current_schema',
    dateadd: 'date_add',
    random: 'rand',
  }),
);

const TIME_PATTERN = 'yyyy-MM-dd HH:mm:ss';
export const VARIABLE = 'namedlambdavariable()';

export function lambdaName(body: string, parameterCount: number): string {
  return `lambdafunction(${[body, ...Array<string>(parameterCount).fill(VARIABLE)].join(', ')})`;
}

const NULLS_LAST = [
  [`((${VARIABLE} IS NULL) AND (${VARIABLE} IS NULL))`, 0],
  [`(${VARIABLE} IS NULL)`, 1],
  [`(${VARIABLE} IS NULL)`, -1],
  [`(${VARIABLE} < ${VARIABLE})`, -1],
  [`(${VARIABLE} > ${VARIABLE})`, 1],
].reduceRight((otherwise, [test, result]) => `(IF(${test}, ${result}, ${otherwise}))`, '0');

function byName<T>(table: Readonly<Record<string, T>>): ReadonlyMap<string, T> {
  return new Map(
    Object.entries(table).flatMap(([names, entry]) => names.split(' ').map((name) => [name, entry])),
  );
}

/** How many arguments come before the optional ones, and what those are when left out. */
const DEFAULTS = byName<readonly [required: number, ...defaults: string[]]>({
  'aggregate reduce': [3, lambdaName(VARIABLE, 1)],
  'approx_percentile percentile_approx': [2, '10000'],
  array_sort: [1, lambdaName(NULLS_LAST, 2)],
  'bround round': [1, '0'],
  'from_unixtime to_unix_timestamp': [1, TIME_PATTERN],
  hmac: [2, 'SHA-256'],
  'lag lead': [1, '1', 'NULL'],
  'listagg string_agg': [1, 'NULL'],
  'locate position regexp_extract regexp_extract_all percentile': [2, '1'],
  'lpad rpad': [2, ' '],
  make_dt_interval: [0, '0', '0', '0', '0.000000'],
  make_ym_interval: [0, '0', '0'],
  mask: [1, 'X', 'x', 'n', 'NULL'],
  months_between: [2, 'true'],
  ntile: [0, '1'],
  overlay: [3, '-1'],
  regexp_instr: [2, '0'],
  regexp_replace: [3, '1'],
  replace: [2, ''],
  sentences: [1, '', ''],
  sort_array: [1, 'true'],
  split: [2, '-1'],
  str_to_map: [1, ',', ':'],
  'substr substring': [2, '2147483647'],
  unix_timestamp: [0, 'current_timestamp()', TIME_PATTERN],
});

/** How many arguments are shown, where the rest are not. */
const SHOWN = byName({
  'any_value approx_count_distinct first first_value last last_value mode shuffle': 1,
  'from_csv from_json schema_of_csv schema_of_json to_csv to_json': 1,
  'dense_rank percent_rank rank uuid': 0,
  ilike: 2,
  try_make_timestamp: 6,
});

type Form = (args: readonly string[], name: string) => string | undefined;

const trim =
  (side: string): Form =>
  ([characters, text]) =>
    text === undefined ? undefined : `TRIM(${side} ${characters} FROM ${text})`;

/** Undefined where the plain form applies after all. */
const FORMS = byName<Form>({
  assert_true: ([test, message = `'${test}' is not true!`]) => `assert_true(${test}, ${message})`,
  convert_timezone: (args) =>
    args.length === 2 ? `convert_timezone(current_timezone(), ${args.join(', ')})` : undefined,
  'datepart extract': ([field, source], name) => `${name}(${field} FROM ${source})`,
  if: (args) => `(IF(${args.join(', ')}))`,
  instr: (args) => (args.length === 3 ? `instr(${args.join(', ')}, 1)` : undefined),
  like: ([text, pattern, escape = '\\']) =>
    `${text} LIKE ${pattern}${escape === '\\' ? '' : ` ESCAPE '${escape}'`}`,
  log: (args) => (args.length === 1 ? `LOG(E(), ${args[0]})` : undefined),
  'ceil floor': (args, name) => (args.length === 2 ? `${name}(${args.join(', ')})` : undefined),
  '<< >> >>>': ([a, b], name) => `(${a} ${name} ${b})`,
  positive: ([a]) => `(+ ${a})`,
  '~': ([a]) => `~${a}`,
  ltrim: trim('LEADING'),
  rtrim: trim('TRAILING'),
  trim: trim('BOTH'),
});

export function orderText(key: string, { descending, nullsFirst }: Omit<SortOrder, 'expr'>): string {
  return `${key} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
}

function withinGroup(
  name: string,
  keys: readonly string[],
  orders: readonly Omit<SortOrder, 'expr'>[],
): string {
  const shown = orders.map((order, i) => {
    if (name === 'listagg' || name === 'string_agg') return orderText(keys[i], order);
    // Spark shows the opposite of a mode's direction.
    return order.descending === (name === 'mode') ? keys[i] : `${keys[i]} DESC`;
  });
  return ` WITHIN GROUP (ORDER BY ${shown.join(', ')})`;
}

/** For a call that is not an infix operator. The arguments come as text. */
export function callName(
  name: string,
  given: readonly string[],
  written?: WrittenForm,
  distinct = false,
): string {
  if (written?.kind === 'operator') return `(- ${given[0]})`;
  if (written?.kind === 'user-function')
    return `${written.name}(${distinct ? 'DISTINCT ' : ''}${given.join(', ')})`;
  if (written?.kind === 'struct')
    return `struct(${written.aliases.map((alias, i) => given[2 * i + 1] + (alias === undefined ? '' : ` AS ${alias}`)).join(', ')})`;
  const special = FORMS.get(name)?.(given, name);
  if (special !== undefined) return special;
  const orders = written?.orders ?? [];
  const own = given.slice(0, given.length - orders.length);
  const [required, ...defaults] = DEFAULTS.get(name) ?? [0];
  const args = [...own, ...defaults.slice(own.length - required)].slice(0, SHOWN.get(name));
  const spelling = UPPER_CASE.has(name) ? name.toUpperCase() : (RENAMED.get(name) ?? name);
  const order = orders.length > 0 ? withinGroup(name, given.slice(own.length), orders) : '';
  return `${spelling}(${distinct ? 'DISTINCT ' : ''}${args.join(', ')})${order}`;
}
