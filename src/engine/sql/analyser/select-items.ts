// The SELECT list, and the ways in which other clauses refer to it: by alias, by position and by ALL.
import type * as Ast from '../../contract/ast';
import { reason } from '../../core/reason';
import { describeExpr } from '../plan/describe-expression';
import type { Expr } from '../../contract/plan/expression';
import { contains, same } from '../plan/expression-tree';
import type { Grouped } from './aggregation';
import { bindCall, callExpression } from './calls';
import { analysisError, at, type ScopeColumn } from './context';
import { forbid, resolve, ROW_BY_ROW, writtenName, type Scope } from './expressions';
import { generatorOf, type Generator } from './generators';
import { findColumn, findInTurn } from './names';
import { expandStar } from './stars';

export interface Item extends ScopeColumn {
  readonly syntax: Ast.Source;
  readonly aliased: boolean;
}

export interface SelectList {
  readonly items: readonly Item[];
  readonly generators: readonly { readonly generator: Generator; readonly syntax: Ast.Source }[];
}

export function resolveSelectList(list: readonly Ast.SelectItem[], input: Scope): SelectList {
  const { context, columns } = input;
  const items: Item[] = [];
  const generators: SelectList['generators'][number][] = [];
  // An item may use the alias of an earlier one, unless a column has that name.
  const scope: Scope = {
    ...input,
    find: (name) =>
      findColumn(columns, name, context) ??
      findColumn(
        items.filter((item) => item.aliased),
        name,
        context,
      ),
  };
  for (const { expression: syntax, aliases } of list) {
    if (syntax.kind === 'star') {
      items.push(
        ...expandStar(columns, syntax, context).map((column) => ({
          ...column,
          hidden: false,
          syntax,
          aliased: false,
        })),
      );
      continue;
    }
    let expr: Expr;
    if (syntax.kind === 'call' && !syntax.name.startsWith('grouping')) {
      const bound = bindCall(syntax, scope);
      if (bound.binding.kind === 'generator') {
        const generator = generatorOf(syntax, bound.binding, bound.args, aliases);
        generators.push({ generator, syntax });
        items.push(
          ...generator.generated.map((column) => ({
            name: column.name,
            expr: column,
            syntax,
            aliased: false,
          })),
        );
        continue;
      }
      expr = at(syntax.position, () => callExpression(syntax, bound, scope));
    } else expr = resolve(syntax, scope);
    if (aliases.length > 1)
      throw analysisError(
        syntax.position,
        reason('ALIAS_NUMBER_MISMATCH', 'Only a function such as explode can have several aliases.'),
      );
    const name =
      aliases[0] ??
      (isReference(syntax, expr) ? writtenName(syntax) : undefined) ??
      describeExpr(expr, {
        plan: false,
        timeZone: context.env.timeZone,
        spellings: new Map(spellingsIn(syntax)),
      });
    // Spark gives a field that is selected, such as `point.x`, the alias `x`.
    const isField = isReference(syntax, expr) && expr.kind === 'call';
    items.push({ name, expr, syntax, aliased: aliases.length > 0 || isField });
  }
  return { items, generators };
}

/** A column or a path into one, and not a function without brackets such as `current_date`. */
function isReference(syntax: Ast.Expression, expr: Expr): boolean {
  return (
    syntax.kind === 'name' &&
    !(expr.kind === 'call' && expr.name === syntax.parts[0].toLowerCase() && expr.args.length === 0)
  );
}

/** Spark names an expression after its columns as they are written there, in whatever case. */
function spellingsIn(syntax: Ast.Expression): [string, string][] {
  if (syntax.kind === 'call') return syntax.args.flatMap(spellingsIn);
  if (syntax.kind === 'field') return spellingsIn(syntax.base);
  if (syntax.kind === 'cast') return spellingsIn(syntax.child);
  return syntax.kind === 'name' ? syntax.parts.slice(-1).map((part) => [part.toLowerCase(), part]) : [];
}

export function hasAggregate(expr: Expr): boolean {
  return contains(expr, (part) => part.kind === 'aggregate');
}

/** The item that a whole-number literal stands for. */
export function itemAtOrdinal(
  syntax: Ast.Expression,
  items: readonly ScopeColumn[],
  clause: string,
): Expr | undefined {
  if (syntax.kind !== 'literal' || syntax.type.kind !== 'int') return undefined;
  const item = items[Number(syntax.value) - 1];
  if (!item)
    throw analysisError(
      syntax.position,
      reason(
        'POSITION_OUT_OF_RANGE',
        '{clause} position {text} is not in the SELECT list, which has {itemCount} column(s).',
        { clause, text: syntax.text, itemCount: items.length },
      ),
    );
  return item.expr;
}

export function isAll(syntaxes: readonly Ast.Expression[], { columns }: Pick<Scope, 'columns'>): boolean {
  return (
    syntaxes.length === 1 &&
    /^all$/i.test(syntaxes[0].text) &&
    !columns.some((column) => /^all$/i.test(column.name))
  );
}

export function resolveGroupBy({ keys, sets }: Ast.GroupBy, items: readonly Item[], input: Scope): Grouped {
  const { context, columns } = input;
  if (!sets && isAll(keys, { columns: [...columns, ...items] })) {
    return {
      keys: items
        .filter(({ expr }) => !hasAggregate(expr))
        .map(({ expr, syntax }) => forbid(expr, ROW_BY_ROW, syntax, 'GROUP BY')),
    };
  }
  const aliases = context.settings.get('spark.sql.groupByAliases') ? items : [];
  const scope: Scope = {
    ...input,
    // Of two items with one alias, Spark takes the first.
    find: (name) => findInTurn([columns, ...aliases.map((item) => [item])], name, context),
  };
  const byOrdinal = context.settings.get('spark.sql.groupByOrdinal');
  return {
    sets,
    keys: keys.map((key) =>
      forbid(
        (byOrdinal && itemAtOrdinal(key, items, 'GROUP BY')) || resolve(key, scope),
        ROW_BY_ROW,
        key,
        'GROUP BY',
      ),
    ),
  };
}

/** In HAVING a name is a grouped column first, then an item of the SELECT list, and then any column. */
export function havingScope(input: Scope, items: readonly Item[], keys: readonly Expr[]): Scope {
  const grouped = input.columns.filter((column) => keys.some((key) => same(key, column.expr)));
  return { ...input, find: (name) => findOutputFirst(items, name, input, grouped) };
}

export function findOutputFirst(
  items: readonly ScopeColumn[],
  name: Ast.Expression & { kind: 'name' },
  { context, columns }: Scope,
  grouped: readonly ScopeColumn[] = [],
): Expr | undefined {
  const qualified =
    name.parts.length > 1 && columns.some((column) => column.qualifier === name.parts[0].toLowerCase());
  return findInTurn([grouped, qualified ? [] : items, columns], name, context);
}
