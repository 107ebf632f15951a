import { BOOLEAN, DOUBLE, FLOAT, INT, sameType, STRING, VOID, type DataType } from '../../core/types';
import { castModeOf, castSql } from '../binding/cast';
import { isNested } from '../../core/type-classes';
import {
  arity,
  commonType,
  commonTypeOfKind,
  comparedType,
  mismatch,
  orderable,
  signature,
  type Call,
  type Definition,
  type Definitions,
} from '../binding/call';
import { cast, raise, evaluateOnce, sortList, when, withoutNulls } from '../binding/fragments';
import { lenient, type Scalar, withColumnar } from './define';
import { asCase } from '../columnar/case';
import { asKernel } from '../columnar/forms';
import { canCompare, isExactNumber } from '../columnar/types';

function caseWhen(call: Call): Scalar {
  arity(call, 2, Infinity);
  const isCondition = (i: number): boolean => i % 2 === 0 && i < call.args.length - 1;
  const type = commonType(
    call,
    call.types.filter((_, i) => !isCondition(i)),
  );
  const inputs = call.types.map((given, i) => {
    if (isCondition(i) && given.kind !== 'boolean' && given.kind !== 'void')
      throw mismatch(call, i, 'BOOLEAN');
    return isCondition(i) ? BOOLEAN : type;
  });
  const keyword = (i: number): string => (isCondition(i) ? 'WHEN' : i % 2 === 1 ? 'THEN' : 'ELSE');
  return lenient(
    type,
    inputs,
    (...args) => `(CASE ${args.map((sql, i) => `${keyword(i)} ${sql}`).join(' ')} END)`,
  );
}

function coalesce(min: number, max: number): Definition {
  return (call) => {
    arity(call, min, max);
    const type = commonType(call);
    return lenient(
      type,
      call.args.map(() => type),
      (...args) => `coalesce(${args.join(', ')})`,
    );
  };
}

/** The first argument, or null where it equals `other`, which is compared in the type they share. */
function nullIf(call: Call, otherType: DataType, other?: string): Scalar {
  const [type] = call.types;
  const common = comparedType(call, type, otherType, true);
  const widened = (sql: string, from: DataType): string =>
    castSql(sql, from, common, castModeOf(call.env), call.env.timeZone);
  return lenient(type, call.types, (...args) =>
    evaluateOnce(args, (a, b) => when(`${widened(a, type)} = ${widened(other ?? b, otherType)}`, 'NULL', a)),
  );
}

/** `decode(value, search, result, ..., default)`, in which a null finds a null. */
export function decodeAsCase(call: Call): Scalar {
  const isResult = (i: number): boolean => i > 0 && (i % 2 === 0 || i === call.args.length - 1);
  // Without a default, Spark supplies a null STRING.
  const type = commonType(call, [
    ...call.types.filter((_, i) => isResult(i)),
    call.args.length % 2 === 1 ? STRING : VOID,
  ]);
  const inputs = call.types.map((given, i) => (isResult(i) ? type : given));
  const compared = inputs.map((given, i) =>
    isResult(i) ? type : comparedType(call, inputs[0], given, true),
  );
  return lenient(type, inputs, (...args) =>
    evaluateOnce([args[0]], (value) => {
      const clauses = args.slice(1).map((sql, at) => {
        const i = at + 1;
        if (isResult(i)) return `${i % 2 === 0 ? 'THEN' : 'ELSE'} ${sql}`;
        const [a, b] = [0, i].map((side) =>
          castSql(side ? sql : value, inputs[side], compared[i], castModeOf(call.env), call.env.timeZone),
        );
        return `WHEN ${a} IS NOT DISTINCT FROM ${b}`;
      });
      return `(CASE ${clauses.join(' ')} END)`;
    }),
  );
}

function extreme(name: 'least' | 'greatest'): Definition {
  return (call) => {
    arity(call, 2, Infinity);
    const type = orderable(call, commonTypeOfKind(call));
    return lenient(
      type,
      call.args.map(() => type),
      (...args) => {
        if (!isNested(type)) return `${name}(${args.join(', ')})`;
        const present = withoutNulls(`[${args.join(', ')}]`);
        return `list_extract(${sortList(present, type)}, ${name === 'least' ? 1 : -1})`;
      },
    );
  };
}

export const CONDITIONALS: Definitions = {
  case: withColumnar(caseWhen, asCase),
  if: withColumnar((call) => {
    arity(call, 3);
    return caseWhen(call);
  }, asCase),
  coalesce: withColumnar(coalesce(1, Infinity), asKernel('coalesce')),
  'nvl ifnull': withColumnar(coalesce(2, 2), asKernel('coalesce')),
  nvl2: (call) => {
    arity(call, 3);
    const type = commonType(call, call.types.slice(1));
    return lenient(type, [call.types[0], type, type], (test, a, b) => when(`${test} IS NOT NULL`, a, b));
  },
  nullif: withColumnar(
    (call) => {
      arity(call, 2);
      return nullIf(call, call.types[1]);
    },
    asKernel(
      'nullif',
      ([value, other], type) =>
        other.kind === 'literal' && sameType(value.type, other.type) && canCompare(type),
    ),
  ),
  nullifzero: (call) => {
    arity(call, 1);
    return nullIf(call, INT, '0');
  },
  zeroifnull: (call) => {
    arity(call, 1);
    const type = commonType(call, [call.types[0], INT]);
    return lenient(type, [type], (x) => `coalesce(${x}, ${cast('0', type)})`, 'never');
  },
  nanvl: (call) => {
    const type = call.types.every((given) => given.kind === 'float') ? FLOAT : DOUBLE;
    return lenient(type, signature(call, [type, type]), (...args) =>
      evaluateOnce(args, (a, b) => when(`isnan(${a})`, b, a)),
    );
  },
  least: withColumnar(
    extreme('least'),
    asKernel('least', (_, type) => isExactNumber(type)),
  ),
  greatest: withColumnar(
    extreme('greatest'),
    asKernel('greatest', (_, type) => isExactNumber(type)),
  ),
  raise_error: withColumnar(
    (call) =>
      lenient(VOID, signature(call, [STRING]), (message) =>
        cast(raise('USER_RAISED_EXCEPTION', '{}', message), VOID),
      ),
    asKernel('raise_error'),
  ),
  assert_true: (call) =>
    lenient(
      VOID,
      signature(call, [BOOLEAN, STRING], 1),
      (test, message = "'An asserted condition is not true.'") =>
        cast(when(test, 'NULL', raise('USER_RAISED_EXCEPTION', '{}', message)), VOID),
    ),
};
