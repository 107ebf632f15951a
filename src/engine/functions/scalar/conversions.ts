// Numbers and binaries to and from text, by format.
import { isDatetime, MAX_PRECISION } from '../../core/type-classes';
import { BINARY, decimal, STRING } from '../../core/types';
import {
  arity,
  implicit,
  invalid,
  literal,
  numeric,
  signature,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { decimalFor } from '../binding/coercion';
import { cast } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { numberFormat, type NumberFormat } from '../kernels/number-format';
import { dateFormat } from './datetime-text';
import { strict, type Scalar } from './define';

const BINARY_FORMATS = ['base64', 'hex', 'utf-8'];
const DEFAULT_DECIMAL = decimal(10, 0);

function checkedFormat(call: Call, pattern: string): NumberFormat {
  const format = numberFormat(pattern);
  if (format) return format;
  throw invalid(
    call,
    `cannot read the format '${pattern}'. Its parts come in this order: S or MI, $, 0s and 9s with commas, a point, 0s and 9s, and S, MI or PR`,
  );
}

function binaryFormat(call: Call, name: string): string {
  if (BINARY_FORMATS.includes(name)) return name;
  throw invalid(call, `has no format '${name}'. It knows ${BINARY_FORMATS.join(', ')}`);
}

function binaryToChar(call: Call, name: string): Scalar {
  const format = binaryFormat(call, name);
  return strict(STRING, [BINARY, STRING], (bytes) => {
    if (format === 'hex') return `hex(${bytes})`;
    return format === 'base64'
      ? js('base64', STRING, typed(bytes, BINARY))
      : js('decode', STRING, typed(bytes, BINARY), constant(format));
  });
}

const toChar: Definition = (call) => {
  arity(call, 2);
  const [given] = call.types;
  if (isDatetime(given)) return dateFormat(call);
  const pattern = literal(call, 1, STRING) as string | null;
  if (pattern === null) return strict(STRING, [given, STRING], () => cast('NULL', STRING));
  if (given.kind === 'binary') return binaryToChar(call, pattern.toLowerCase());
  checkedFormat(call, pattern);
  const type = given.kind === 'string' ? decimal(MAX_PRECISION, 18) : decimalFor(numeric(call, 0));
  return strict(STRING, [type, STRING], (x) =>
    js('toChar', STRING, typed(x, type), constant(type.scale), constant(pattern)),
  );
};

function toNumber(kernel: 'toNumber' | 'try:toNumber'): Definition {
  return (call) => {
    const inputs = signature(call, [STRING, STRING]);
    const pattern = literal(call, 1, STRING) as string | null;
    if (pattern === null) return strict(DEFAULT_DECIMAL, inputs, () => cast('NULL', DEFAULT_DECIMAL));
    const { precision, scale } = checkedFormat(call, pattern);
    if (precision > MAX_PRECISION) throw invalid(call, `needs a format of at most ${MAX_PRECISION} digits`);
    const type = decimal(precision, scale);
    return strict(type, inputs, (text) => js(kernel, type, typed(text, STRING), constant(pattern)));
  };
}

function toBinary(nullOnError: boolean): Definition {
  return (call) => {
    arity(call, 1, 2);
    const inputs = call.args.map((_, i) => implicit(call, i, STRING));
    const given = inputs.length > 1 ? (literal(call, 1, STRING) as string | null) : 'hex';
    const name = given?.toLowerCase().replace(/^utf8$/, 'utf-8');
    if (name === undefined || (nullOnError && !BINARY_FORMATS.includes(name)))
      return strict(BINARY, inputs, () => cast('NULL', BINARY));
    const format = constant(binaryFormat(call, name));
    return strict(BINARY, inputs, (text) =>
      js(nullOnError ? 'try:toBinary' : 'toBinary', BINARY, typed(text, STRING), format),
    );
  };
}

export const CONVERSIONS: Definitions = {
  'to_char to_varchar': toChar,
  to_number: toNumber('toNumber'),
  try_to_number: toNumber('try:toNumber'),
  to_binary: toBinary(false),
  try_to_binary: toBinary(true),
};
