// Hashes, byte encodings and URLs.
import { BIGINT, BINARY, BOOLEAN, INT, STRING, type DataType } from '../../core/types';
import { isNumeric, isOrderable } from '../../core/type-classes';
import {
  arity,
  invalid,
  literal,
  signature,
  unsupported,
  type Definition,
  type Definitions,
} from '../binding/call';
import { castSql } from '../binding/cast';
import { evaluateOnce, when } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { decodeAsCase } from './conditionals';
import { fixed, inJs, inJsByMode, lenient, native, strict, withColumnar, type Render } from './define';
import { asKernel } from '../columnar/forms';

function hash(kernel: 'murmur3' | 'xxhash64', result: DataType): Definition {
  return (call) => {
    arity(call, 1, Infinity);
    if (!call.types.every(isOrderable))
      throw invalid(call, 'cannot hash a map, since equal maps may differ in order');
    const render = (...args: string[]): string =>
      js(kernel, result, constant(call.types), ...args.map((sql, i) => typed(sql, call.types[i])));
    return lenient(result, call.types, render, 'never');
  };
}

/** A string is always valid UTF-8 here, so only bytes need checking. */
function utf8(result: DataType, ofText: Render, ofBytes: Render): Definition {
  return (call) =>
    (call.types[0]?.kind === 'binary' ? fixed([BINARY], result, ofBytes) : fixed([STRING], result, ofText))(
      call,
    );
}

const HMAC_HASHES = ['md5', 'sha1', 'sha256'];

const hmac: Definition = (call) => {
  const inputs = signature(call, [BINARY, BINARY, STRING], 2);
  const algorithm = inputs.length > 2 ? String(literal(call, 2, STRING)) : 'SHA-256';
  const name = algorithm.toLowerCase().replace('-', '');
  if (!HMAC_HASHES.includes(name)) throw unsupported(call, `with ${algorithm}, not MD5, SHA-1 or SHA-256,`);
  const digest = (bytes: string): string => `unhex(${name}(${bytes}))`;
  return strict(BINARY, inputs, (given, message) =>
    evaluateOnce([given], (key) => {
      const short = typed(when(`octet_length(${key}) > 64`, digest(key), key), BINARY);
      const [inner, outer] = [0x36, 0x5c].map((pad) => js('hmacKey', BINARY, short, constant(pad)));
      return digest(`${outer} || ${digest(`${inner} || ${message}`)}`);
    }),
  );
};

export const ENCODINGS: Definitions = {
  hash: withColumnar(hash('murmur3', INT), asKernel('hash')),
  xxhash64: withColumnar(
    hash('xxhash64', BIGINT),
    asKernel('xxhash64', (args) => args.length === 1 && args[0].type.kind === 'string'),
  ),
  crc32: inJs('crc32', [BINARY], BIGINT),
  md5: native('md5', [BINARY], STRING),
  'sha sha1': native('sha1', [BINARY], STRING),
  sha2: (call) => {
    arity(call, 2);
    const bits = literal(call, 1, INT) as number | null;
    if (bits !== 0 && bits !== 256) throw unsupported(call, `with ${bits} bits, not 256,`);
    return fixed([BINARY, INT], STRING, (bytes) => `sha256(${bytes})`)(call);
  },
  hex: (call) => {
    arity(call, 1);
    const [type] = call.types;
    return native('hex', [isNumeric(type) ? BIGINT : type.kind === 'binary' ? BINARY : STRING], STRING)(call);
  },
  unhex: inJs('unhex', [STRING], BINARY),
  base64: inJs('base64', [BINARY], STRING),
  unbase64: inJs('unbase64', [STRING], BINARY),
  encode: inJs('encode', [STRING, STRING], BINARY),
  decode: (call) => (call.args.length > 2 ? decodeAsCase : inJs('decode', [BINARY, STRING], STRING))(call),
  to_base32: inJs('toBase32', [BINARY], STRING),
  from_base32: inJs('fromBase32', [STRING], BINARY),
  is_valid_utf8: utf8(
    BOOLEAN,
    (s) => when(`${s} IS NOT NULL`, 'TRUE'),
    (bytes) =>
      evaluateOnce([bytes], (b) =>
        when(`${b} IS NOT NULL`, `${js('try:validUtf8', STRING, typed(b, BINARY))} IS NOT NULL`),
      ),
  ),
  make_valid_utf8: utf8(
    STRING,
    (s) => s,
    (bytes) => castSql(bytes, BINARY, STRING, 'ansi', 'UTC'),
  ),
  validate_utf8: utf8(
    STRING,
    (s) => s,
    (bytes) => js('validUtf8', STRING, typed(bytes, BINARY)),
  ),
  try_validate_utf8: utf8(
    STRING,
    (s) => s,
    (bytes) => js('try:validUtf8', STRING, typed(bytes, BINARY)),
  ),
  hmac,
  parse_url: inJsByMode('parseUrl', [STRING, STRING, STRING], STRING, 2),
  try_parse_url: inJs('try:parseUrl', [STRING, STRING, STRING], STRING, 2),
  url_encode: inJs('urlEncode', [STRING], STRING),
  url_decode: inJs('urlDecode', [STRING], STRING),
  try_url_decode: inJs('try:urlDecode', [STRING], STRING),
};
