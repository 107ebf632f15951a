// Hashes, byte encodings and URLs.
import { BIGINT, BINARY, INT, STRING, type DataType } from '../../core/types';
import { isNumeric, isOrderable } from '../../core/type-classes';
import { arity, invalid, literal, unsupported, type Definition, type Definitions } from '../binding/call';
import { constant, js, typed } from '../binding/js-call';
import { fixed, inJs, inJsByMode, lenient, native, withColumnar } from './define';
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
  decode: (call) => {
    if (call.args.length > 2) throw unsupported(call, 'as a form of CASE');
    return inJs('decode', [BINARY, STRING], STRING)(call);
  },
  parse_url: inJsByMode('parseUrl', [STRING, STRING, STRING], STRING, 2),
  try_parse_url: inJs('try:parseUrl', [STRING, STRING, STRING], STRING, 2),
  url_encode: inJs('urlEncode', [STRING], STRING),
  url_decode: inJs('urlDecode', [STRING], STRING),
  try_url_decode: inJs('try:urlDecode', [STRING], STRING),
};
