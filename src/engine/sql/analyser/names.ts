// Finding columns and fields by name.
import { ShufflebookError, type Position } from '../../core/errors';
import { reason } from '../../core/reason';
import { typeName } from '../../core/types';
import { didYouMean } from '../../core/suggest';
import { callIn, int, text } from '../plan/build';
import type { Expr } from '../../contract/plan/expression';
import { distinct } from '../plan/expression-tree';
import { analysisError, sameName, type Context, type ScopeColumn } from './context';
import type { NameSyntax } from './correlation';
import { findOfFrame } from './frame-columns';

/** As in Spark, `a.b` is first a column of the table `a`, and only then a field of the column `a`. */
export function findColumn(
  columns: readonly ScopeColumn[],
  name: NameSyntax,
  context: Context,
): Expr | undefined {
  const { parts, position, of } = name;
  if (typeof of === 'object') {
    const column = findOfFrame(columns, name, of, context);
    return column && parts.slice(1).reduce((base, field) => fieldOf(base, field, position, context), column);
  }
  for (const length of [4, 3, 2, 1]) {
    if (parts.length < length) continue;
    const qualifier = parts.slice(0, length - 1);
    const matches = columns.filter(
      (column) =>
        sameName(column.name, parts[length - 1]) &&
        (length > 1 ? isQualifiedBy(column, qualifier) : !column.hidden),
    );
    const visible = matches.filter((column) => !column.hidden);
    const found = distinct((visible.length > 0 ? visible : matches).map((column) => column.expr));
    if (found.length > 1) {
      const choices = matches.map((column) => `\`${fullName(column)}\``).join(' or ');
      throw analysisError(
        position,
        reason('AMBIGUOUS_REFERENCE', '`{name}` is ambiguous: it could be {choices}.', {
          name: parts.join('.'),
          choices,
        }),
      );
    }
    if (found.length === 1)
      return parts.slice(length).reduce((base, field) => fieldOf(base, field, position, context), found[0]);
  }
  return undefined;
}

/** Whether the parts name the column's table, as `t`, `db.t` or `spark_catalog.db.t`. */
export function isQualifiedBy({ qualifier, database }: ScopeColumn, parts: readonly string[]): boolean {
  const full = [qualifier, database, 'spark_catalog'];
  return parts.every((part, i) => part.toLowerCase() === full[parts.length - 1 - i]);
}

/** As in Spark, a name that is ambiguous in one list, or lacks its field there, may still be found in the next. */
export function findInTurn(
  lists: readonly (readonly ScopeColumn[])[],
  name: NameSyntax,
  context: Context,
): Expr | undefined {
  let failure: ShufflebookError | undefined;
  for (const columns of lists) {
    try {
      const found = findColumn(columns, name, context);
      if (found) return found;
    } catch (error) {
      if (!(error instanceof ShufflebookError)) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
  return undefined;
}

export function unknownColumn(columns: readonly ScopeColumn[], { parts, position, of }: NameSyntax): Error {
  const name = parts.join('.');
  if (of === 'outer')
    return analysisError(
      position,
      reason('UNRESOLVED_OUTER_REFERENCE', 'There is no column `{name}`, here or in a query around.', {
        name,
      }),
    );
  if (of && columns.some((column) => sameName(column.name, parts[0])))
    return analysisError(
      position,
      reason(
        'MISSING_ATTRIBUTES',
        'The column `{name}` is from another DataFrame, or has been replaced since. Write col("{name}") for the one that is here.',
        { name },
      ),
    );
  const candidates = columns.map((column) => (parts.length > 1 ? fullName(column) : column.name));
  return analysisError(
    position,
    reason('UNRESOLVED_COLUMN', 'There is no column `{name}`.{suggestion}', {
      name,
      suggestion: didYouMean(name, candidates),
    }),
  );
}

function fullName({ qualifier, name }: ScopeColumn): string {
  return qualifier ? `${qualifier}.${name}` : name;
}

export function fieldOf(base: Expr, name: string, position: Position, context: Context): Expr {
  if (base.type.kind === 'map') return callIn(context.env, '[]', [base, text(name)]);
  const struct = base.type.kind === 'array' ? base.type.element : base.type;
  if (struct.kind !== 'struct')
    throw analysisError(
      position,
      reason('INVALID_EXTRACT_BASE_FIELD_TYPE', 'A value of type {baseType} has no field `{name}`.', {
        baseType: typeName(base.type),
        name,
      }),
    );
  const names = struct.fields.map((field) => field.name);
  const index = names.findIndex((other) => sameName(other, name));
  if (index < 0)
    throw analysisError(
      position,
      reason('FIELD_NOT_FOUND', 'There is no field `{name}`.{suggestion}', {
        name,
        suggestion: didYouMean(name, names),
      }),
    );
  if (names.findLastIndex((other) => sameName(other, name)) !== index) {
    throw analysisError(
      position,
      reason('AMBIGUOUS_REFERENCE_TO_FIELDS', 'The field `{name}` is ambiguous.', { name }),
    );
  }
  return callIn(context.env, 'getfield', [base, int(index)]);
}
