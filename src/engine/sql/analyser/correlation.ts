import type * as Ast from '../../contract/ast';
import { named, type Attribute, type Expr, type Named } from '../../contract/plan/expression';
import { idsOf, inlining, referencesOf, same } from '../plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { attributesOf, freeAttributesOf } from '../plan/plan-tree';
import type { ScopeColumn } from './context';

export type NameSyntax = Ast.Expression & { kind: 'name' };

/** Collects a subquery's references to the query around it, each behind an attribute of its own. */
export class Correlation {
  readonly #parameters: Named[] = [];

  constructor(
    private readonly outerColumns: readonly ScopeColumn[],
    private readonly findOutside: (name: NameSyntax) => Expr | undefined,
  ) {}

  /** For `table.*`. */
  columnsOf(table: string): ScopeColumn[] {
    return this.outerColumns
      .filter((column) => column.qualifier === table)
      .map(({ name, expr }) => ({ name, expr: this.#parameter(name, expr) }));
  }

  find(name: NameSyntax): Expr | undefined {
    const outside = this.findOutside(name);
    return outside && this.#parameter(name.parts[name.parts.length - 1], outside);
  }

  /** An aggregate of outer columns alone belongs to the outer query. */
  lift(aggregate: Expr): Expr | undefined {
    const used = referencesOf([aggregate]);
    const ids = idsOf(attributesOf(this.#parameters));
    if (used.length === 0 || !used.every((attribute) => ids.has(attribute.id))) return undefined;
    return this.#parameter('outer_aggregate', inlining(this.#parameters)(aggregate));
  }

  usedBy(plan: Plan): Named[] {
    if (this.#parameters.length === 0) return [];
    const free = idsOf(freeAttributesOf(plan));
    return this.#parameters.filter(({ attribute }) => free.has(attribute.id));
  }

  #parameter(name: string, expr: Expr): Attribute {
    const known = this.#parameters.find((parameter) => same(parameter.expr, expr));
    if (known) return known.attribute;
    this.#parameters.push(named(name, expr));
    return this.#parameters[this.#parameters.length - 1].attribute;
  }
}
