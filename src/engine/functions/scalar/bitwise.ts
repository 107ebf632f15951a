import { BIGINT, INT, TINYINT } from '../../core/types';
import { bitWidth } from '../../core/type-classes';
import {
  arity,
  commonType,
  implicit,
  integral,
  signature,
  type Definition,
  type Definitions,
} from '../binding/call';
import { cast, raise, evaluateOnce, when } from '../binding/fragments';
import { constant, js, typed } from '../binding/js-call';
import { strict } from './define';

function binary(render: (a: string, b: string) => string): Definition {
  return (call) => {
    arity(call, 2);
    const type = commonType(call, [integral(call, 0), integral(call, 1)]);
    return strict(type, [type, type], render);
  };
}

function shift(operator: '<<' | '>>' | '>>>'): Definition {
  return (call) => {
    const type = call.types[0]?.kind === 'bigint' ? BIGINT : INT;
    return strict(type, signature(call, [type, INT]), (x, by) =>
      operator === '>>'
        ? `(${x} >> (${by} & ${bitWidth(type) - 1}))`
        : js('shift', type, typed(x, type), typed(by, INT), constant(operator)),
    );
  };
}

export const BITWISE: Definitions = {
  '&': binary((a, b) => `(${a} & ${b})`),
  '|': binary((a, b) => `(${a} | ${b})`),
  '^': binary((a, b) => `xor(${a}, ${b})`),
  '~': (call) => {
    arity(call, 1);
    const type = integral(call, 0);
    return strict(type, [type], (x) => `(~ ${x})`);
  },
  'shiftleft <<': shift('<<'),
  'shiftright >>': shift('>>'),
  'shiftrightunsigned >>>': shift('>>>'),
  bit_count: (call) => {
    arity(call, 1);
    if (call.types[0].kind !== 'boolean') integral(call, 0);
    return strict(INT, [BIGINT], (x) => cast(`bit_count(${x})`, INT));
  },
  'bit_get getbit': (call) => {
    arity(call, 2);
    const last = bitWidth(integral(call, 0)) - 1;
    const outside = (at: string): string =>
      raise('INVALID_PARAMETER_VALUE', `Bit {} is not between 0 and ${last}.`, at);
    return strict(TINYINT, [BIGINT, implicit(call, 1, INT)], (...args) =>
      evaluateOnce(args, (x, at) =>
        cast(when(`${at} NOT BETWEEN 0 AND ${last}`, outside(at), `(${x} >> ${at}) & 1`), TINYINT),
      ),
    );
  },
};
