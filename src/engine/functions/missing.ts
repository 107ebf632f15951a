/** Spark 4's functions that we lack. They are refused by name, not taken for misspellings. */
export const MISSING: ReadonlySet<string> = new Set(
  `aes_decrypt aes_encrypt bitmap_bit_position bitmap_bucket_number bitmap_construct_agg bitmap_count
  bitmap_or_agg collate collation collations count_min_sketch counter_diff
  current_user from_avro from_protobuf from_xml hll_sketch_agg
  hll_sketch_estimate hll_union hll_union_agg input_file_block_length input_file_block_start
  input_file_name is_variant_null java_method make_interval parse_json reflect schema_of_avro
  schema_of_variant schema_of_variant_agg schema_of_xml session_user sql_keywords
  timestamp_nanos to_avro to_protobuf to_variant_object to_xml try_aes_decrypt try_make_interval
  try_parse_json try_reflect try_variant_get unix_nanos user variant_explode variant_explode_outer
  variant_get version xpath xpath_boolean xpath_double xpath_float xpath_int
  xpath_long xpath_number xpath_short xpath_string`.split(/\s+/),
);
