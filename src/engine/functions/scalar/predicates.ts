import { BOOLEAN, DOUBLE } from '../../core/types';
import {
  arity,
  commonType,
  comparedType,
  orderable,
  signature,
  implicit,
  type Definition,
  type Definitions,
} from '../binding/call';
import { orderKey, VOLATILE, when } from '../binding/fragments';
import { lenient, strict, withColumnar } from './define';
import { asComparison, asKernel } from '../columnar/forms';
import { canBeKey } from '../columnar/types';

/** SQL that can fail for some rows. */
const MAY_FAIL = /\berror\(|"kernel":"(castValue|exactArithmetic|parse|make|toNumber|toBinary|validUtf8)/;
const MAX_GUARDED_LENGTH = 20_000;

function comparison(operator: string): Definition {
  return (call) => {
    arity(call, 2);
    const type = comparedType(call, call.types[0], call.types[1], !/^[<>]/.test(operator));
    const key = (sql: string): string => (/^[<>]=?$/.test(operator) ? orderKey(sql, type) : sql);
    const nulls = operator.startsWith('IS') ? 'never' : 'strict';
    return lenient(BOOLEAN, [type, type], (a, b) => `(${key(a)} ${operator} ${key(b)})`, nulls);
  };
}

/**
 * DuckDB may evaluate every operand for every row, where Spark short-circuits. So an operand that can fail, as in `n
 * <> 0 AND x / n > 1`, goes in a CASE that the earlier operands guard.
 */
function connect(operator: 'AND' | 'OR', operands: readonly string[]): string {
  const flat = `(${operands.join(` ${operator} `)})`;
  if (flat.length > MAX_GUARDED_LENGTH) return flat;
  const risky = operands.findIndex((sql, i) => i > 0 && MAY_FAIL.test(sql));
  const guard = `(${operands.slice(0, risky).join(` ${operator} `)})`;
  if (risky < 0 || guard.includes(VOLATILE)) return flat;
  const rest = `${guard} ${operator} ${connect(operator, operands.slice(risky))}`;
  return operator === 'AND' ? when(`NOT ${guard}`, 'FALSE', rest) : when(guard, 'TRUE', rest);
}

function connective(operator: 'AND' | 'OR'): Definition {
  return (call) => {
    arity(call, 1, Infinity);
    return lenient(
      BOOLEAN,
      call.args.map((_, i) => implicit(call, i, BOOLEAN)),
      (...args) => connect(operator, args),
    );
  };
}

function nullTest(test: string): Definition {
  return (call) => {
    arity(call, 1);
    return lenient(BOOLEAN, call.types, (x) => `(${x} ${test})`, 'never');
  };
}

export const PREDICATES: Definitions = {
  '= ==': withColumnar(comparison('='), asComparison('=')),
  '<=> equal_null': withColumnar(comparison('IS NOT DISTINCT FROM'), asComparison('<=>')),
  '<': withColumnar(comparison('<'), asComparison('<')),
  '<=': withColumnar(comparison('<='), asComparison('<=')),
  '>': withColumnar(comparison('>'), asComparison('>')),
  '>=': withColumnar(comparison('>='), asComparison('>=')),
  and: withColumnar(connective('AND'), asKernel('and')),
  or: withColumnar(connective('OR'), asKernel('or')),
  'not !': withColumnar(
    (call) => strict(BOOLEAN, signature(call, [BOOLEAN]), (x) => `(NOT ${x})`),
    asKernel('not'),
  ),
  isnull: withColumnar(nullTest('IS NULL'), asKernel('isnull')),
  isnotnull: withColumnar(nullTest('IS NOT NULL'), asKernel('isnotnull')),
  isnan: (call) =>
    lenient(BOOLEAN, signature(call, [DOUBLE]), (x) => `coalesce(isnan(${x}), FALSE)`, 'never'),
  in: withColumnar(
    (call) => {
      arity(call, 2, Infinity);
      const type = orderable(call, commonType(call));
      return lenient(
        BOOLEAN,
        call.args.map(() => type),
        (value, ...list) => `(${value} IN (${list.join(', ')}))`,
      );
    },
    asKernel(
      'in',
      ([value, ...list]) => canBeKey(value.type) && list.every(({ kind }) => kind === 'literal'),
    ),
  ),
};
