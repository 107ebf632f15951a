// Columnar steps as a tree. As in the steps, a column goes by its position in the input: c0, c1 and so on.
import type { Operator, Accumulator, ColumnarStep, WindowCall } from '../../contract/steps';
import type { ColumnarExpr, Order } from '../../functions/columnar/expression';
import { typeName, type DataType, type Value } from '../../core/types';
import type { Direct } from '../../contract/stage';
import { literal } from '../../contract/plan/expression';
import { list, shortened, type TreeNode } from './tree';
import type { Wording } from './wording';

const INFIX = /^([^a-z]+|and|or|div)$/;

export class StepWording {
  constructor(private readonly words: Wording) {}

  tree(step: ColumnarStep): TreeNode {
    switch (step.kind) {
      case 'read': {
        const rows = step.rows ? `, rows ${step.rows[0]} until ${step.rows[1]}` : '';
        return node('Read', `${step.relation} ${list(step.columns.map(column))}${rows}`);
      }
      case 'empty':
        return node('Empty', list(step.types.map(typeName)));
      case 'union':
        return node('Union', '', ...step.inputs.map((input) => this.tree(input)));
      case 'apply':
        return step.operators
          .filter((operator) => operator.kind !== 'slice' || operator.start > 0 || operator.end < Infinity)
          .reduce((input, operator) => node(...this.#operator(operator), input), this.tree(step.input));
      case 'join': {
        const keys = step.keys.map(
          ({ left, right, nullSafe }) =>
            `left ${this.#expr(left)} ${nullSafe ? '<=>' : '='} right ${this.#expr(right)}`,
        );
        const conditions = step.conditions.length > 0 ? `, conditions=${this.#exprs(step.conditions)}` : '';
        return node(
          'Join',
          `${step.nullAware ? 'null-aware ' : ''}${step.type}, keys=${list(keys)}${conditions}`,
          this.tree(step.left),
          this.tree(step.right),
        );
      }
    }
  }

  #operator(operator: Operator): [name: string, detail: string] {
    switch (operator.kind) {
      case 'project':
        return ['Project', this.#exprs(operator.columns)];
      case 'expand':
        return ['Expand', list(operator.projections.map((exprs) => this.#exprs(exprs)))];
      case 'filter':
        return ['Filter', this.#exprs(operator.conditions)];
      case 'aggregate': {
        const functions = list(operator.accumulators.map((accumulator) => this.#accumulator(accumulator)));
        return ['Aggregate', `keys=${this.#exprs(operator.keys)}, functions=${functions}`];
      }
      case 'explode':
        return ['Explode', this.#expr(operator.list)];
      case 'sort':
        return ['Sort', this.#orders(operator.orders)];
      case 'sample':
        return ['Sample', `${operator.count} rows`];
      case 'slice':
        return [
          'Slice',
          `rows ${operator.start} until ${operator.end < Infinity ? operator.end : 'the end'}`,
        ];
      default: {
        const over = `partitionBy=${this.#exprs(operator.partitionBy)}, orderBy=${this.#orders(operator.orders)}`;
        if (operator.kind === 'top') return ['Top', `${operator.rank} <= ${operator.limit}, ${over}`];
        const calls = list(operator.calls.map((call) => this.#windowCall(call)));
        return ['Window', `${calls}, ${over}${operator.presorted ? ', presorted' : ''}`];
      }
    }
  }

  #windowCall(call: WindowCall): string {
    switch (call.kind) {
      case 'rank':
        return `${call.name}()`;
      case 'shift':
        return `${call.by < 0 ? 'lag' : 'lead'}(${this.#expr(call.value)}, ${Math.abs(call.by)})`;
      case 'nearest':
        return `${call.direction < 0 ? 'lag' : 'lead'}(${this.#expr(call.value)}) IGNORE NULLS`;
      case 'first':
        return `first_value(${this.#expr(call.value)})`;
      case 'running':
        return `running ${this.#accumulator(call.accumulator)}`;
      case 'whole partition':
        return this.#accumulator(call.accumulator);
    }
  }

  #accumulator({ name, value, filters, orders }: Accumulator): string {
    const order = orders?.length ? ` ORDER BY ${this.#orders(orders)}` : '';
    const filter = filters.length > 0 ? ` FILTER ${this.#exprs(filters)}` : '';
    return `${name}(${value ? this.#expr(value) : '*'}${order})${filter}`;
  }

  #orders(orders: readonly Order[]): string {
    return list(
      orders.map(
        ({ key, descending, nullsFirst }) =>
          `${this.#expr(key)} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`,
      ),
    );
  }

  #exprs(exprs: readonly ColumnarExpr[]): string {
    return list(exprs.map((expr) => this.#expr(expr)));
  }

  #values(type: DataType, values: readonly Value[]): string {
    return list(values.map((value) => this.words.expr(literal(type, value))));
  }

  #expr(expr: ColumnarExpr): string {
    switch (expr.kind) {
      case 'column':
        return column(expr.index);
      case 'literal':
        return this.words.expr(literal(expr.type, expr.value));
      case 'field':
        return `${this.#expr(expr.struct)}.${column(expr.index)}`;
      case 'between':
        return `(${this.#expr(expr.value)} BETWEEN ${expr.low} AND ${expr.high})`;
      case 'switch':
        return `switch(${this.#expr(expr.value)}, ${this.#values(expr.value.type, expr.keys)}, ${this.#values(expr.type, expr.results)})`;
      case 'duckdb':
        return `duckdb(${shortened(expr.sql.replaceAll(expr.name, this.#expr(expr.value)))})`;
      case 'sort-key':
        return `sort_key(${this.#orders(expr.orders)})`;
      case 'like':
        return `(${this.#expr(expr.value)} LIKE '${shortened(expr.parts.join('%'))}')`;
      case 'like-switch': {
        const tests = expr.tests.map(
          ({ parts, negated }) => `${negated ? 'NOT ' : ''}LIKE '${shortened(parts.join('%'))}'`,
        );
        return `switch(${this.#expr(expr.value)}, ${list(tests)}, ${this.#values(expr.type, expr.results)})`;
      }
      default: {
        const name = expr.kind === 'js' ? expr.kernel : expr.name;
        const args = expr.args.map((arg) => this.#expr(arg));
        if (name === 'cast') return `cast(${args[0]} as ${typeName(expr.type)})`;
        return shortened(INFIX.test(name) ? `(${args.join(` ${name} `)})` : `${name}(${args.join(', ')})`);
      }
    }
  }
}

/** A task that only moves rows. */
export function directTree({ columns, sortBy }: Direct, relations: readonly string[]): TreeNode {
  const made = columns.map((made) => {
    if (made.kind === 'bucket') return `pmod(hash(${made.columns.map(column).join(', ')}), ${made.count})`;
    return made.kind === 'column' ? column(made.column) : `xxhash64(${column(made.column)})`;
  });
  const project = node('Project', list(made), node('Read', list(relations)));
  return sortBy.length > 0 ? node('Sort', list(sortBy.map(column)), project) : project;
}

function column(index: number): string {
  return `c${index}`;
}

function node(name: string, detail: string, ...children: TreeNode[]): TreeNode {
  return { name, detail: detail && ` ${detail}`, children };
}
