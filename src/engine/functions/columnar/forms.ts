// The columnar forms of SQL functions. A form exists only where the kernels give exactly what DuckDB would.
import { BOOLEAN, type DataType } from '../../core/types';
import type { RowKernelName } from '../kernels';
import {
  kernel,
  long,
  type AccumulatorName,
  type ColumnarExpr,
  type Comparison,
  type Kernel,
} from './expression';
import { canCompare, isExactNumber, isNumber } from './types';

/** A call, given its arguments and its result's type. Undefined if only DuckDB can compute it. */
export type ScalarForm = (args: readonly ColumnarExpr[], type: DataType) => ColumnarExpr | undefined;

export interface AggregateForm {
  /** One for each buffer of the SQL binding, since DuckDB may run the other side of the shuffle. */
  readonly accumulators: readonly {
    readonly name: AccumulatorName;
    readonly type: DataType;
    readonly separator?: string;
    /** What it takes from the call's arguments, if not the first. */
    value?(args: readonly ColumnarExpr[]): ColumnarExpr;
  }[];
  /** The argument chooses the rows, as in `count_if`. */
  readonly takesCondition?: boolean;
  /** The accumulators give the result and no buffers, so they serve only where no shuffle follows. */
  readonly finalOnly?: boolean;
  /** Absent if the only accumulator is the result. It gives undefined if only DuckDB can finish. */
  finish?(buffers: readonly ColumnarExpr[]): ColumnarExpr | undefined;
}

/** A kernel that takes the function's own arguments, if `accepts` them. */
export function asKernel(
  name: Kernel,
  accepts: (args: readonly ColumnarExpr[], type: DataType) => boolean = () => true,
): ScalarForm {
  return (args, type) => (accepts(args, type) ? kernel(name, type, ...args) : undefined);
}

/** A row kernel that takes the function's own arguments, or those that `arrange` makes of them. */
export function asRowKernel(
  name: RowKernelName,
  arrange = (args: readonly ColumnarExpr[]): readonly ColumnarExpr[] => args,
): ScalarForm {
  return (args, type) => ({ kind: 'js', type, kernel: name, args: arrange(args) });
}

/** The first argument divided by a whole number, and rounded down. */
export function asFloorDiv(divisor: number): ScalarForm {
  return ([value, ...more], type) =>
    more.length === 0 && isNumber(value.type) && value.type.kind !== 'decimal'
      ? kernel('floor_div', type, value, long(divisor))
      : undefined;
}

/** An exact number against a literal becomes a range, which a filter can merge with others. */
export function asComparison(operator: Comparison): ScalarForm {
  return ([left, right], type) => {
    if (!canCompare(left.type) || !canCompare(right.type)) return undefined;
    return asRange(operator, left, right) ?? kernel(operator, type, left, right);
  };
}

function asRange(operator: Comparison, value: ColumnarExpr, other: ColumnarExpr): ColumnarExpr | undefined {
  if (operator === '<=>' || other.kind !== 'literal' || other.value === null) return undefined;
  if (!isExactNumber(value.type)) return undefined;
  const bound = Number(other.value);
  if (Math.abs(bound) >= Number.MAX_SAFE_INTEGER) return undefined;
  const [low, high] = {
    '=': [bound, bound],
    '<': [-Infinity, bound - 1],
    '<=': [-Infinity, bound],
    '>': [bound + 1, Infinity],
    '>=': [bound, Infinity],
  }[operator];
  return { kind: 'between', type: BOOLEAN, value, low, high };
}
