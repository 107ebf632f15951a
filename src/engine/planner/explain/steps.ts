// Columnar steps as a tree. As in the steps, a column goes by its position in the input: c0, c1 and so on.
import type { Operator, Order, Reducer, Step, Term, WindowCall } from '../../contract/steps';
import { typeName, type DataType, type Value } from '../../core/types';
import type { Direct } from '../../contract/stage';
import { literal } from '../../contract/plan/expression';
import { list, shortened, type TreeNode } from './tree';
import type { Wording } from './wording';

const INFIX = /^([^a-z]+|and|or|div)$/;

export class StepWording {
  constructor(private readonly words: Wording) {}

  tree(step: Step): TreeNode {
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
            `left ${this.#term(left)} ${nullSafe ? '<=>' : '='} right ${this.#term(right)}`,
        );
        const conditions = step.conditions.length > 0 ? `, conditions=${this.#terms(step.conditions)}` : '';
        return node(
          'Join',
          `${step.type}, keys=${list(keys)}${conditions}`,
          this.tree(step.left),
          this.tree(step.right),
        );
      }
    }
  }

  #operator(operator: Operator): [name: string, detail: string] {
    switch (operator.kind) {
      case 'project':
        return ['Project', this.#terms(operator.columns)];
      case 'expand':
        return ['Expand', list(operator.projections.map((terms) => this.#terms(terms)))];
      case 'filter':
        return ['Filter', this.#terms(operator.conditions)];
      case 'aggregate': {
        const functions = list(operator.reducers.map((reducer) => this.#reducer(reducer)));
        return ['Aggregate', `keys=${this.#terms(operator.keys)}, functions=${functions}`];
      }
      case 'explode':
        return ['Explode', this.#term(operator.list)];
      case 'sort':
        return ['Sort', this.#orders(operator.orders)];
      case 'slice':
        return [
          'Slice',
          `rows ${operator.start} until ${operator.end < Infinity ? operator.end : 'the end'}`,
        ];
      default: {
        const over = `partitionBy=${this.#terms(operator.partitionBy)}, orderBy=${this.#orders(operator.orders)}`;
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
        return `${call.by < 0 ? 'lag' : 'lead'}(${this.#term(call.value)}, ${Math.abs(call.by)})`;
      case 'first':
        return `first_value(${this.#term(call.value)})`;
      case 'whole partition':
        return this.#reducer(call.reducer);
    }
  }

  #reducer({ name, value, filters, orders }: Reducer): string {
    const order = orders?.length ? ` ORDER BY ${this.#orders(orders)}` : '';
    const filter = filters.length > 0 ? ` FILTER ${this.#terms(filters)}` : '';
    return `${name}(${value ? this.#term(value) : '*'}${order})${filter}`;
  }

  #orders(orders: readonly Order[]): string {
    return list(
      orders.map(
        ({ key, descending, nullsFirst }) =>
          `${this.#term(key)} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`,
      ),
    );
  }

  #terms(terms: readonly Term[]): string {
    return list(terms.map((term) => this.#term(term)));
  }

  #values(type: DataType, values: readonly Value[]): string {
    return list(values.map((value) => this.words.expr(literal(type, value))));
  }

  #term(term: Term): string {
    switch (term.kind) {
      case 'column':
        return column(term.index);
      case 'literal':
        return this.words.expr(literal(term.type, term.value));
      case 'field':
        return `${this.#term(term.struct)}.${column(term.index)}`;
      case 'between':
        return `(${this.#term(term.value)} BETWEEN ${term.low} AND ${term.high})`;
      case 'switch':
        return `switch(${this.#term(term.value)}, ${this.#values(term.value.type, term.keys)}, ${this.#values(term.type, term.results)})`;
      case 'like':
        return `(${this.#term(term.value)} LIKE '${shortened(term.parts.join('%'))}')`;
      case 'progress':
        return `subsequence(${this.#term(term.value)}, ${term.letters}, ${this.#values(term.type, term.results)})`;
      default: {
        const name = term.kind === 'js' ? term.kernel : term.name;
        const args = term.args.map((arg) => this.#term(arg));
        if (name === 'cast') return `cast(${args[0]} as ${typeName(term.type)})`;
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
