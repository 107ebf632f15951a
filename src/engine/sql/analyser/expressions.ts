// Resolves the names in an expression and gives it a type.
import { BIGINT, BOOLEAN, DOUBLE, INT, STRING, typeName, VOID } from '../../core/types';
import { reason } from '../../core/reason';
import type { Parameter } from '../../contract/query';
import { didYouMean } from '../../core/suggest';
import type * as Ast from '../../contract/ast';
import { callIn, cast, FALSE, text, TRUE } from '../plan/build';
import { literal, type Expr, type Subquery, type Variable } from '../../contract/plan/expression';
import { contains, sizeOf } from '../plan/expression-tree';
import { typedLiteral } from '../../functions/binding/literals';
import { resolveCall } from './calls';
import { analysisError, at, MAX_EXPRESSION_PARTS, tooLarge, type Context, type ScopeColumn } from './context';
import type { NameSyntax } from './correlation';
import { fieldOf, findColumn, unknownColumn } from './names';
import { expandStar } from './stars';
import { updateField } from './struct-updates';
import { resolveSubquery } from './subqueries';

/** What the names in one clause can refer to. */
export interface Scope {
  readonly context: Context;
  /** The input's columns. */
  readonly columns: readonly ScopeColumn[];
  /** Looks a name up in place of `columns`, outside aggregate functions. It is how clauses see aliases. */
  readonly find?: (name: NameSyntax) => Expr | undefined;
  readonly variables?: readonly Variable[];
  readonly subqueries?: Map<string, Subquery>;
  readonly windows?: ReadonlyMap<string, Ast.WindowSpec>;
}

export function resolve(syntax: Ast.Expression, scope: Scope): Expr {
  const expr = at(syntax.position, () => resolveKind(syntax, scope));
  if (++scope.context.work.expressions > MAX_EXPRESSION_PARTS || sizeOf(expr) > MAX_EXPRESSION_PARTS) {
    throw tooLarge(syntax.position, MAX_EXPRESSION_PARTS, 'expression parts');
  }
  return expr;
}

function resolveKind(syntax: Ast.Expression, scope: Scope): Expr {
  const { context } = scope;
  switch (syntax.kind) {
    case 'literal':
      return literal(syntax.type, syntax.value);
    case 'typed-literal': {
      const keyword = TYPED_LITERALS.find((known) => known === syntax.keyword);
      if (!keyword)
        throw analysisError(
          syntax.position,
          reason('UNSUPPORTED_TYPED_LITERAL', 'Literals of type {keyword} are not supported.', {
            keyword: syntax.keyword.toUpperCase(),
          }),
        );
      return { kind: 'literal', ...typedLiteral(keyword, syntax.value, context.env) };
    }
    case 'parameter':
      if (!Object.hasOwn(context.parameters, syntax.name)) {
        throw analysisError(
          syntax.position,
          reason('UNBOUND_SQL_PARAMETER', 'No value was given for :{name}.{suggestion}', {
            name: syntax.name,
            suggestion: didYouMean(syntax.name, Object.keys(context.parameters)),
          }),
        );
      }
      return parameterValue(context.parameters[syntax.name], context);
    case 'name': {
      const found = findName(syntax, scope);
      if (!found) throw unknownColumn(scope.columns, syntax);
      return found;
    }
    case 'star':
      throw analysisError(syntax.position, reason('INVALID_USAGE_OF_STAR', '`*` cannot be used here.'));
    case 'lambda':
      throw analysisError(
        syntax.position,
        reason('INVALID_LAMBDA_USE', 'A lambda can only be an argument of a function such as transform.'),
      );
    case 'field':
      return fieldOf(resolve(syntax.base, scope), syntax.name, syntax.position, context);
    case 'update-field':
      return updateField(resolve(syntax.base, scope), syntax, scope);
    case 'cast':
      return cast(resolve(syntax.child, scope), syntax.type, context.env, syntax.mode);
    case 'row':
      return resolveRow(syntax, scope);
    case 'call':
      return resolveCall(syntax, scope);
    default:
      return resolveSubquery(syntax, scope);
  }
}

const TYPED_LITERALS = ['date', 'timestamp', 'timestamp_ntz', 'timestamp_ltz', 'x'] as const;
const BARE_FUNCTIONS = ['current_date', 'current_timestamp'];

export function findName(name: NameSyntax, scope: Scope): Expr | undefined {
  const { context } = scope;
  const variables = (scope.variables ?? []).map((variable) => ({ name: variable.name, expr: variable }));
  const variable = variables.findLast((candidate) => findColumn([candidate], name, context));
  if (variable) return findColumn([variable], name, context);
  const found =
    (scope.find ? scope.find(name) : findColumn(scope.columns, name, context)) ??
    context.correlation?.find(name);
  const word = name.parts.join('.').toLowerCase();
  if (found) return found;
  if (word === 'grouping__id') return { kind: 'grouping', name: 'grouping_id', args: [], type: BIGINT };
  return BARE_FUNCTIONS.includes(word) ? callIn(context.env, word, []) : undefined;
}

/** The name that a column or a struct field takes from a plain reference. */
export function writtenName(syntax: Ast.Expression): string | undefined {
  if (syntax.kind === 'name') return syntax.parts.at(-1);
  return syntax.kind === 'field' && !syntax.nameInFull ? syntax.name : undefined;
}

function resolveRow(syntax: Ast.Expression & { kind: 'row' }, scope: Scope): Expr {
  const fields = syntax.items.flatMap(
    ({ expression, aliases }): { name?: string; alias?: string; expr: Expr }[] =>
      expression.kind === 'star'
        ? expandStar(scope.columns, expression, scope.context)
        : [
            {
              name: aliases[0] ?? writtenName(expression),
              alias: aliases[0],
              expr: resolve(expression, scope),
            },
          ],
  );
  const row = callIn(
    scope.context.env,
    'named_struct',
    fields.flatMap(({ name, expr }, i) => [text(name ?? `col${i + 1}`), expr]),
  );
  if (row.kind !== 'call' || syntax.text.startsWith('(')) return row;
  return { ...row, written: { kind: 'struct', aliases: fields.map(({ alias }) => alias) } };
}

function parameterValue(value: Parameter, context: Context): Expr {
  if (value === null) return literal(VOID, null);
  if (typeof value === 'object')
    return callIn(
      context.env,
      'array',
      value.map((item) => parameterValue(item, context)),
    );
  if (typeof value === 'boolean') return value ? TRUE : FALSE;
  if (typeof value === 'string') return literal(STRING, value);
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return literal(DOUBLE, value);
  return typeof value === 'number' && (value | 0) === value
    ? literal(INT, value)
    : literal(BIGINT, BigInt(value));
}

export function resolveCondition(syntax: Ast.Expression, scope: Scope, clause: string): Expr {
  const condition = resolve(syntax, scope);
  if (!['boolean', 'void'].includes(condition.type.kind)) {
    throw analysisError(
      syntax.position,
      reason('DATATYPE_MISMATCH', '{clause} needs a condition, but this is of type {conditionType}.', {
        clause,
        conditionType: typeName(condition.type),
      }),
    );
  }
  return cast(condition, BOOLEAN, scope.context.env);
}

const KIND_NAMES = {
  aggregate: 'An aggregate function',
  window: 'A window function',
  grouping: 'grouping()',
  subquery: 'A subquery',
};

/** Returns the expression, unless it holds one of these kinds. */
export function forbid(
  expr: Expr,
  kinds: readonly (keyof typeof KIND_NAMES)[],
  syntax: Ast.Source,
  place: string,
): Expr {
  const kind = kinds.find((candidate) => contains(expr, (part) => part.kind === candidate));
  if (kind)
    throw analysisError(
      syntax.position,
      reason('MISPLACED_EXPRESSION', '{kindName} cannot be used in {place}.', {
        kindName: KIND_NAMES[kind],
        place,
      }),
    );
  return expr;
}

export const ROW_BY_ROW = ['aggregate', 'window', 'grouping'] as const;
