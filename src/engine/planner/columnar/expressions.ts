// Compiles a plan's expressions for the columnar steps. Each function's binding has its own columnar form, if any.
import type { Order } from '../../contract/steps';
import { typeName, type DataType } from '../../core/types';
import { conjuncts } from '../../sql/plan/build';
import type { Attribute, Expr, Literal, SortOrder } from '../../contract/plan/expression';
import { sizeOf } from '../../sql/plan/expression-tree';
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { canBeKey, canCompare } from '../../functions/columnar/types';
import { need, unsupportedCall } from './unsupported';

/** Each node of an expression takes an array as long as the input. */
const MOST_NODES = 300;

export function columnRefs(columns: readonly { readonly type: DataType }[], first = 0): ColumnarExpr[] {
  return columns.map(({ type }, i) => ({ kind: 'column', type, index: first + i }));
}

/** For an operator with these input columns. Each method throws `Unsupported` if there is no columnar form. */
export class ExpressionCompiler {
  constructor(
    private readonly input: readonly Attribute[],
    private readonly subqueries: ReadonlyMap<number, Literal>,
  ) {}

  readonly of = (expr: Expr): ColumnarExpr => {
    need(sizeOf(expr) <= MOST_NODES, `An expression of more than ${MOST_NODES} nodes`);
    const { type } = expr;
    if (expr.kind === 'literal') return { kind: 'literal', type, value: expr.value };
    if (expr.kind === 'call') {
      // The kernels take their number of rows from their arguments.
      const compiled = expr.args.length > 0 && expr.binding.columnar?.(expr.args.map(this.of), type);
      if (!compiled) throw unsupportedCall(expr);
      return compiled;
    }
    const value = expr.kind === 'subquery' ? this.subqueries.get(expr.id) : undefined;
    if (value) return this.of(value);
    const index = expr.kind === 'attribute' ? this.input.findIndex(({ id }) => id === expr.id) : -1;
    need(index >= 0, `A ${expr.kind} expression`);
    return { kind: 'column', type, index };
  };

  readonly key = (expr: Expr): ColumnarExpr => {
    need(canBeKey(expr.type), `A key of type ${typeName(expr.type).toUpperCase()}`);
    return this.of(expr);
  };

  readonly order = ({ expr, descending, nullsFirst }: SortOrder): Order => {
    need(canCompare(expr.type), `Ordering by ${typeName(expr.type).toUpperCase()}`);
    return { key: this.of(expr), descending, nullsFirst };
  };

  /** The parts of an AND, with one test for all the bounds of a column. */
  conditions(condition: Expr | undefined): ColumnarExpr[] {
    const merged: ColumnarExpr[] = [];
    for (const expr of conjuncts(condition).map(this.of)) {
      const column = boundedColumn(expr);
      const at = column === undefined ? -1 : merged.findIndex((other) => boundedColumn(other) === column);
      const other = merged[at];
      if (at < 0) merged.push(expr);
      else if (other.kind !== 'between') merged[at] = expr;
      else if (expr.kind === 'between')
        merged[at] = { ...expr, low: Math.max(expr.low, other.low), high: Math.min(expr.high, other.high) };
    }
    return merged;
  }
}

/** The column that a condition tests against a range, or only for not being null. */
function boundedColumn(expr: ColumnarExpr): number | undefined {
  const isNotNull = expr.kind === 'call' && expr.name === 'isnotnull';
  const value = isNotNull ? expr.args[0] : expr.kind === 'between' ? expr.value : undefined;
  return value?.kind === 'column' ? value.index : undefined;
}
