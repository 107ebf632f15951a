// Conditions that test one value against literals. None can fail, so a dictionary's values may stand in for the rows.
import type { Value } from '../../core/types';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { isText } from '../../functions/columnar/types';
import { dictionaryOf, spread } from './dictionary';
import { whereLike } from './like';
import { whereAmong, whereBetween } from './logic';
import { lengthOf, whereFound, type Vector } from './vector';
import { ints } from './work-arrays';

export interface ValueTest {
  readonly value: ColumnarExpr;
  /** The positions where some values pass. */
  where(values: Vector): Int32Array;
}

export function valueTest(condition: ColumnarExpr): ValueTest | undefined {
  const negated = condition.kind === 'call' && condition.name === 'not';
  const plain = negated ? condition.args[0] : condition;
  if (plain.kind === 'like')
    return { value: plain.value, where: (values) => whereLike(values, plain.parts, !negated) };
  if (condition.kind === 'between')
    return { value: condition.value, where: (values) => whereBetween(values, condition.low, condition.high) };
  if (condition.kind !== 'call') return undefined;
  const [value, ...list] = condition.args;
  const isEquality =
    condition.name === '=' && isText(value.type) && list[0].kind === 'literal' && list[0].value !== null;
  if (condition.name !== 'in' && !isEquality) return undefined;
  return { value, where: (values) => whereAmong(values, list.map(literalOf)) };
}

/** Numbers are tested as fast as they are looked up. */
export function wherePassed(vector: Vector, test: Pick<ValueTest, 'where'>): Int32Array {
  const dictionary = isText(vector.type) && dictionaryOf(vector);
  if (!dictionary) return test.where(vector);
  const marks = ints(lengthOf(dictionary.values)).fill(-1);
  for (const place of test.where(dictionary.values)) marks[place] = 0;
  return whereFound(spread(marks, dictionary, vector));
}

export function literalOf(expr: ColumnarExpr): Value {
  if (expr.kind !== 'literal') throw new Error(`Expected a literal but got a ${expr.kind}.`);
  return expr.value;
}
