import type * as Ast from '../../contract/ast';

/**
 * Replaces the outermost parts for which `replacement` has an answer, outside subqueries. What holds no such part stays
 * the same object, which is what a random function's seed belongs to.
 */
export function replaceSyntax(
  syntax: Ast.Expression,
  replacement: (part: Ast.Expression) => Ast.Expression | undefined,
): Ast.Expression {
  const replaced = replacement(syntax);
  if (replaced) return replaced;
  let changed = false;
  const result = withParts(syntax, (part) => {
    const after = replaceSyntax(part, replacement);
    changed ||= after !== part;
    return after;
  });
  return changed ? result : syntax;
}

function withParts(syntax: Ast.Expression, one: (part: Ast.Expression) => Ast.Expression): Ast.Expression {
  const within = <T extends { expression: Ast.Expression }>(item: T): T => ({
    ...item,
    expression: one(item.expression),
  });
  switch (syntax.kind) {
    case 'field':
      return { ...syntax, base: one(syntax.base) };
    case 'update-field':
      return { ...syntax, base: one(syntax.base), value: syntax.value && one(syntax.value) };
    case 'cast':
      return { ...syntax, child: one(syntax.child) };
    case 'row':
      return { ...syntax, items: syntax.items.map(within) };
    case 'lambda':
      return { ...syntax, body: one(syntax.body) };
    case 'in-subquery':
      return { ...syntax, value: one(syntax.value) };
    case 'call': {
      const { args, filter, withinGroup, over } = syntax;
      return {
        ...syntax,
        args: args.map(one),
        filter: filter && one(filter),
        withinGroup: withinGroup?.map(within),
        over:
          over?.kind === 'inline'
            ? { ...over, partitionBy: over.partitionBy.map(one), orderBy: over.orderBy.map(within) }
            : over,
      };
    }
    default:
      return syntax;
  }
}
