// Compiles a plan's expressions for the columnar steps. Each function's binding has its own columnar form, if any.
import { typeName, type DataType } from '../../core/types';
import { conjuncts, sqlName } from '../../sql/plan/build';
import type { Attribute, Expr, Literal, SortOrder } from '../../contract/plan/expression';
import { contains, keyOf, referencesOf, sizeOf } from '../../sql/plan/expression-tree';
import type { ColumnarExpr, Order } from '../../functions/columnar/expression';
import { canBeKey, canCompare } from '../../functions/columnar/types';
import { need, orUnsupported, Unsupported, unsupportedCall } from './unsupported';

/** Each node of an expression takes an array as long as the input. */
const MOST_NODES = 300;

/** What an expression's meaning depends on, besides its operator's input. */
export interface StepSite {
  /** The values of the scalar subqueries that have run, by id. */
  readonly subqueries: ReadonlyMap<number, Literal>;
  /** DuckDB's text for an expression, of exactly its type. */
  sql(expr: Expr): string;
}

export function columnRefs(columns: readonly { readonly type: DataType }[], first = 0): ColumnarExpr[] {
  return columns.map(({ type }, i) => ({ kind: 'column', type, index: first + i }));
}

/** For an operator with these input columns. Each method throws `Unsupported` if there is no columnar form. */
export class ExpressionCompiler {
  /** Equal expressions become one object, which an executor evaluates once. */
  readonly #compiled = new Map<string, ColumnarExpr>();

  constructor(
    private readonly input: readonly Attribute[],
    private readonly site: StepSite,
  ) {}

  readonly of = (expr: Expr): ColumnarExpr => {
    need(sizeOf(expr) <= MOST_NODES, `An expression of more than ${MOST_NODES} nodes`);
    if (expr.kind === 'literal') return { kind: 'literal', type: expr.type, value: expr.value };
    const key = keyOf(expr);
    const compiled = this.#compiled.get(key) ?? this.#compile(expr);
    this.#compiled.set(key, compiled);
    return compiled;
  };

  #compile(expr: Expr): ColumnarExpr {
    const { type } = expr;
    if (expr.kind === 'call') {
      const compiled = orUnsupported(() => {
        const form = expr.binding.columnar;
        // The kernels take their number of rows from their arguments.
        const call = form && expr.args.length > 0 && form(expr.args.map(this.of), type);
        if (!call) throw unsupportedCall(expr);
        return call;
      });
      return compiled instanceof Unsupported ? this.#inDuckdb(expr, compiled) : compiled;
    }
    const value = expr.kind === 'subquery' ? this.site.subqueries.get(expr.id) : undefined;
    if (value) return this.of(value);
    const index = expr.kind === 'attribute' ? this.input.findIndex(({ id }) => id === expr.id) : -1;
    need(index >= 0, `A ${expr.kind} expression`);
    return { kind: 'column', type, index };
  }

  /** A column's values repeat, so a function of one alone can be left to DuckDB for few rows. A user's function sees every row. */
  #inDuckdb(expr: Expr, unsupported: Unsupported): ColumnarExpr {
    const [column, ...others] = referencesOf([expr]);
    const isPure = !contains(
      expr,
      (part) => part.kind === 'call' && (!part.binding.builtIn || part.binding.nondeterministic === true),
    );
    if (!column || others.length > 0 || !isPure || (!canBeKey(column.type) && column.type.kind !== 'double'))
      throw unsupported;
    return {
      kind: 'duckdb',
      type: expr.type,
      value: this.of(column),
      name: sqlName(column),
      sql: this.site.sql(expr),
      why: unsupported.reason,
    };
  }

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
