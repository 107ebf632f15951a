// What `*`, `table.*` and `struct.*` stand for, less what EXCEPT names.
import { javaRegex } from '../../functions/kernels/java-regex';
import { didYouMean } from '../../core/suggest';
import { reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import { callIn, int, text } from '../plan/build';
import { same } from '../plan/expression-tree';
import { analysisError, sameName, type Context, type ScopeColumn } from './context';
import type { NameSyntax } from './correlation';
import { columnsOfFrame } from './frame-columns';
import { findColumn, isQualifiedBy, unknownColumn } from './names';

type Star = Ast.Expression & { kind: 'star' };

export function expandStar(columns: readonly ScopeColumn[], star: Star, context: Context): ScopeColumn[] {
  const all = starColumns(columns, star, context);
  const visible = all.map((column) => ({ ...column, hidden: false }));
  const paths = star.except.map((parts) => {
    const name: NameSyntax = { ...star, kind: 'name', parts };
    const found = findColumn(visible, name, context);
    if (!found) throw unknownColumn(all, name);
    const owner = all.find(
      (column) =>
        parts.length > 1 && column.qualifier === parts[0].toLowerCase() && sameName(column.name, parts[1]),
    );
    const column = owner ?? all.find((other) => sameName(other.name, parts[0]));
    if (!column) throw unknownColumn(all, name);
    return { column, fields: parts.slice(owner ? 2 : 1) };
  });
  return all.flatMap((column) => {
    const own = paths.filter(
      (path) => sameName(path.column.name, column.name) && same(path.column.expr, column.expr),
    );
    return without(
      column,
      own.map(({ fields }) => fields),
      star,
      context,
    );
  });
}

/** An empty path leaves out the whole column. */
function without(
  column: ScopeColumn,
  paths: readonly (readonly string[])[],
  star: Star,
  context: Context,
): ScopeColumn[] {
  if (paths.length === 0) return [column];
  if (paths.some((path) => path.length === 0)) {
    if (paths.length > 1)
      throw analysisError(
        star.position,
        reason('EXCEPT_OVERLAPPING_COLUMNS', 'EXCEPT names `{name}` more than once.', { name: column.name }),
      );
    return [];
  }
  if (column.expr.type.kind !== 'struct')
    throw analysisError(
      star.position,
      reason(
        'EXCEPT_NESTED_COLUMN_INVALID_TYPE',
        'EXCEPT cannot take a field from `{name}`, which is not a struct.',
        { name: column.name },
      ),
    );
  const fields = fieldsOf(column.expr, context).flatMap((field) => {
    const inner = paths.filter(([first]) => sameName(first, field.name)).map((path) => path.slice(1));
    return without(field, inner, star, context);
  });
  const args = fields.flatMap(({ name, expr }) => [text(name), expr]);
  return [{ name: column.name, expr: callIn(context.env, 'named_struct', args) }];
}

export function fieldsOf(struct: ScopeColumn['expr'], { env }: Context): ScopeColumn[] {
  const fields = struct.type.kind === 'struct' ? struct.type.fields : [];
  return fields.map(({ name }, i) => ({ name, expr: callIn(env, 'getfield', [struct, int(i)]) }));
}

function starColumns(columns: readonly ScopeColumn[], star: Star, context: Context): ScopeColumn[] {
  const table = star.qualifier.at(-1)?.toLowerCase();
  if (star.frame) return columnsOfFrame(columns, star.frame, context);
  if (table === undefined) {
    const pattern = star.pattern === undefined ? undefined : javaRegex(`(?i)^(?:${star.pattern})$`);
    return columns.filter((column) => !column.hidden && (!pattern || column.name.search(pattern) === 0));
  }
  const own = columns.filter((column) => isQualifiedBy(column, star.qualifier));
  if (own.length > 0)
    return [...own.filter((column) => column.hidden), ...own.filter((column) => !column.hidden)];
  const name: NameSyntax = { ...star, kind: 'name', parts: star.qualifier };
  const struct = findColumn(columns, name, context) ?? context.correlation?.find(name);
  if (struct?.type.kind === 'struct') return fieldsOf(struct, context);
  const outer = context.correlation?.columnsOf(table) ?? [];
  if (outer.length > 0) return outer;
  const tables = columns.flatMap((column) => column.qualifier ?? []);
  throw analysisError(
    star.position,
    reason('CANNOT_RESOLVE_STAR_EXPAND', 'There is no table or struct `{qualifier}`.{suggestion}', {
      qualifier: star.qualifier.join('.'),
      suggestion: didYouMean(table, tables),
    }),
  );
}
