// A Column's `withField` and `dropFields`.
import { reason } from '../../core/reason';
import { typeName } from '../../core/types';
import type * as Ast from '../../contract/ast';
import { literal, type Expr } from '../../contract/plan/expression';
import { callIn, text } from '../plan/build';
import { analysisError, sameName } from './context';
import { resolve, type Scope } from './expressions';
import { fieldOf } from './names';
import { fieldsOf } from './stars';

export function updateField(
  base: Expr,
  syntax: Ast.Expression & { kind: 'update-field' },
  scope: Scope,
): Expr {
  const { context } = scope;
  const {
    position,
    path: [name, ...rest],
  } = syntax;
  if (base.type.kind !== 'struct')
    throw analysisError(
      position,
      reason('DATATYPE_MISMATCH', 'Only a struct has fields to change, and this is of type {baseType}.', {
        baseType: typeName(base.type),
      }),
    );
  const expr =
    rest.length > 0
      ? updateField(fieldOf(base, name, position, context), { ...syntax, path: rest }, scope)
      : syntax.value && resolve(syntax.value, scope);
  const changed = expr ? [{ name, expr }] : [];
  const before = fieldsOf(base, context);
  const fields = before.some((field) => sameName(field.name, name))
    ? before.flatMap((field) => (sameName(field.name, name) ? changed : field))
    : [...before, ...changed];
  if (fields.length === 0)
    throw analysisError(position, reason('CANNOT_DROP_ALL_FIELDS', 'A struct must keep a field.'));
  const struct = callIn(
    context.env,
    'named_struct',
    fields.flatMap((field) => [text(field.name), field.expr]),
  );
  return callIn(context.env, 'if', [
    callIn(context.env, 'isnull', [base]),
    literal(struct.type, null),
    struct,
  ]);
}
