// The parameters of the DataFrame functions, by PySpark's names. `pyspark.sql.functions` is made from this too.
//
// A string is a column's name, but for a parameter marked `$`, where it is a value. `?` marks one that may be left out,
// `=` gives a default in JSON, and `*` takes any number.

/** These call the SQL function of their name, with their arguments as they are. */
export const PLAIN_SIGNATURES = {
  '': `cume_dist curdate current_catalog current_database current_date current_schema current_timestamp current_timezone
    dense_rank e localtimestamp monotonically_increasing_id now percent_rank pi rank row_number spark_partition_id`,
  col: `abs acos acosh array_agg array_compact array_distinct array_max array_min array_size ascii asin asinh atan atanh avg
    base64 bin bit_and bit_count bit_length bit_or bit_xor bool_and bool_or cardinality cbrt char collect_list collect_set
    collect_union cos cosh cot count count_if crc32 csc day dayname dayofmonth dayofweek dayofyear degrees every exp explode
    explode_outer expm1 factorial flatten from_base32 grouping hex hour initcap inline inline_outer isnan isnotnull isnull
    json_array_length json_object_keys kurtosis length ln log10 log1p log2 lower map_entries map_from_entries map_keys
    map_values max md5 median min minute month monthname negative nullifzero octet_length posexplode posexplode_outer
    positive product quarter quote radians reverse rint sec second sha sha1 sign signum sin sinh size skewness some soundex
    sqrt std stddev stddev_pop stddev_samp sum tan tanh timestamp_micros timestamp_millis timestamp_seconds to_base32
    try_avg try_sum typeof unbase64 unhex unix_date unix_micros unix_millis unix_seconds upper var_pop var_samp variance
    weekday weekofyear year zeroifnull`,
  str: `char_length character_length is_valid_utf8 lcase make_valid_utf8 try_url_decode try_validate_utf8 ucase url_decode
    url_encode validate_utf8`,
  '*cols':
    'array arrays_zip coalesce concat greatest grouping_id hash least map_concat named_struct stack xxhash64 elt',
  'col1 col2': `array_except array_intersect array_union atan2 corr covar_pop covar_samp equal_null hypot ifnull
    map_from_arrays nanvl nullif nvl`,
  'left right': 'contains jaro_winkler_similarity try_add try_divide try_mod try_multiply try_subtract',
  'y x': 'regr_avgx regr_avgy regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy regr_syy',
  'col $value': 'array_append array_contains array_position array_prepend map_contains_key',
  'col scale?': 'bround ceil ceiling floor round',
  'col numBits': 'sha2 shiftleft shiftright shiftrightunsigned',
  'col f': 'exists filter forall map_filter transform transform_keys transform_values',
  'col format': 'to_char to_number to_varchar try_to_number',
  'col format?': 'to_binary try_to_binary try_to_timestamp',
  'col $format?': 'to_date to_timestamp try_to_date',
  'timestamp format?': 'to_timestamp_ltz to_timestamp_ntz to_unix_timestamp',
  'str regexp': 'regexp regexp_count regexp_like regexp_substr rlike',
  'str regexp idx?': 'regexp_extract_all regexp_instr',
  'start days': 'date_add date_sub dateadd',
  'end start': 'date_diff datediff',
  'field source': 'date_part datepart extract',
  'col pos': 'bit_get getbit',
  'col ord k?': 'max_by min_by',
  'col $charset': 'decode encode',
  'col len $pad': 'lpad rpad',
  'str len': 'left right',
  'col offset=1 $default?': 'lag lead',
  'col percentage accuracy=10000': 'approx_percentile percentile_approx',
  'col $delimiter?': 'listagg string_agg',
  'col initialValue merge finish?': 'aggregate reduce',
  'timestamp $tz': 'from_utc_timestamp to_utc_timestamp',
  'url partToExtract key?': 'parse_url try_parse_url',
  'str pattern escapeChar?': 'ilike like',
  'date $format': 'date_format trunc',
  'col $options?': 'to_csv to_json',
  'years months days hours mins secs timezone?':
    'make_timestamp make_timestamp_ltz try_make_timestamp try_make_timestamp_ltz',
  'years months days hours mins secs': 'make_timestamp_ntz try_make_timestamp_ntz',
  'days=0 hours=0 mins=0 secs=0': 'make_dt_interval',
  'years=0 months=0': 'make_ym_interval',
  'start months': 'add_months',
  'col rsd?': 'approx_count_distinct',
  'arr pos $value': 'array_insert',
  'col $delimiter $null_replacement?': 'array_join',
  'col $element': 'array_remove',
  'col count': 'array_repeat',
  'col comparator?': 'array_sort',
  'a1 a2': 'arrays_overlap',
  'col $errMsg?': 'assert_true',
  'str trim?': 'btrim',
  n: 'chr ntile',
  '$sep *cols': 'concat_ws',
  'col fromBase toBase': 'conv',
  days: 'date_from_unix_date',
  '$format timestamp': 'date_trunc',
  'col $extraction': 'element_at',
  'str suffix': 'endswith',
  'str str_array': 'find_in_set',
  'col d': 'format_number',
  '$format *cols': 'format_string',
  'timestamp $format?': 'from_unixtime',
  'col index': 'get',
  'col $path': 'get_json_object',
  'col nBins': 'histogram_numeric',
  'key message algorithm?': 'hmac',
  'str $substr start? occurrence?': 'instr',
  'col *$fields': 'json_tuple',
  date: 'last_day',
  'left right threshold?': 'levenshtein',
  '$substr str pos=1': 'locate',
  'year month day': 'make_date',
  'col1 col2 f': 'map_zip_with',
  'col upperChar="X" lowerChar="x" digitChar="n" otherChar?': 'mask',
  'col deterministic?': 'mode',
  'date1 date2 roundOff=true': 'months_between',
  'date $dayOfWeek': 'next_day',
  'col1 col2 col3': 'nvl2',
  'src replace pos len=-1': 'overlay',
  'col percentage frequency=1': 'percentile',
  'dividend divisor': 'pmod',
  'substr str start?': 'position',
  'format *cols': 'printf',
  $errMsg: 'raise_error',
  'length seed?': 'randstr',
  'str $pattern idx': 'regexp_extract',
  'string $pattern $replacement position?': 'regexp_replace',
  'col n': 'repeat',
  'src search replace?': 'replace',
  '$csv $options?': 'schema_of_csv',
  '$json $options?': 'schema_of_json',
  'string language? country?': 'sentences',
  'start stop step?': 'sequence',
  'timeColumn $gapDuration': 'session_window',
  'col seed?': 'shuffle',
  'x start length': 'slice',
  'col asc=true': 'sort_array',
  'str $pattern limit=-1': 'split',
  'src delimiter partNum': 'split_part',
  'str prefix': 'startswith',
  'text pairDelim="," keyValueDelim=":"': 'str_to_map',
  'str pos len?': 'substr',
  'str pos len': 'substring',
  'str $delim count': 'substring_index',
  'srcCol $matching $replace': 'translate',
  'col extraction': 'try_element_at',
  'min max seed?': 'uniform',
  'timestamp? $format?': 'unix_timestamp',
  'seed?': 'uuid',
  'v min max numBucket': 'width_bucket',
  windowColumn: 'window_time',
  'left right f': 'zip_with',
} as const;

/** These are written out in functions.ts. */
export const OWN_SIGNATURES = {
  col: `asc asc_nulls_first asc_nulls_last bitwise_not desc desc_nulls_first desc_nulls_last mean negate sum_distinct`,
  $col: 'lit',
  '*cols': 'create_map struct',
  'col *cols': 'count_distinct countDistinct',
  'col ignorenulls?': 'first last',
  'col ignoreNulls?': 'any_value first_value last_value',
  'col trim?': 'ltrim rtrim trim',
  'col $delimiter?': 'listagg_distinct string_agg_distinct',
  'col $schema $options?': 'from_csv from_json',
  'seed?': 'rand randn',
  'col1 col2': 'pow power',
  'arg1 arg2?': 'log',
  'col offset ignoreNulls?': 'nth_value',
  'condition $value': 'when',
  '$unit start end': 'timestamp_diff',
  '$unit quantity ts': 'timestamp_add',
  'sourceTz targetTz sourceTs': 'convert_timezone',
  'timeColumn $windowDuration $slideDuration? $startTime?': 'window',
  '$funcName *cols': 'call_function call_udf',
} as const;

export interface Parameter {
  readonly name: string;
  readonly isValue: boolean;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly fallback?: unknown;
}

export function signaturesOf(
  table: Readonly<Record<string, string>>,
): [name: string, parameters: Parameter[]][] {
  return Object.entries(table).flatMap(([signature, names]) => {
    const parameters = Array.from(
      signature.matchAll(/(\*?)(\$?)(\w+)(\?|=(\S+))?/g),
      ([, rest, value, name, optional, fallback]) => ({
        name,
        isValue: value !== '',
        optional: optional !== undefined,
        rest: rest !== '',
        fallback: fallback === undefined ? undefined : (JSON.parse(fallback) as unknown),
      }),
    );
    return names.split(/\s+/).map((name): [string, Parameter[]] => [name, parameters]);
  });
}
