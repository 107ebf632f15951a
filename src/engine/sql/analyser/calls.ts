// Function calls: scalar, aggregate and window.
import { BIGINT, TINYINT } from '../../core/types';
import { reason } from '../../core/reason';
import { didYouMean } from '../../core/suggest';
import type * as Ast from '../../contract/ast';
import { bindFunction, functionNames, isAggregateName, lambdaParameterTypes } from '../../functions';
import type { Argument, Environment, FunctionBinding } from '../../functions/binding/binding';
import { bindUserFunction } from '../../functions/user-functions';
import { argumentOf, coerce, int } from '../plan/build';
import { padCompared } from '../plan/char-varchar';
import {
  nextId,
  type AggregateExpr,
  type Expr,
  type Variable,
  type WrittenForm,
} from '../../contract/plan/expression';
import { contains } from '../plan/expression-tree';
import { folded } from './constants';
import { analysisError, at, seedFor } from './context';
import { forbid, resolve, resolveCondition, ROW_BY_ROW, writtenName, type Scope } from './expressions';
import { findColumn } from './names';
import { expandStar } from './stars';
import { resolveWindow } from './windows';

export interface BoundCall {
  readonly binding: FunctionBinding;
  readonly args: readonly Expr[];
  readonly variant?: string;
}

export function resolveCall(syntax: Ast.Call, scope: Scope): Expr {
  const { name, position } = syntax;
  if (name === 'grouping' || name === 'grouping_id') {
    if (name === 'grouping' && syntax.args.length !== 1)
      throw analysisError(position, reason('WRONG_NUM_ARGS', 'grouping takes one column.'));
    const args = syntax.args.map((arg) => resolve(arg, inputFirst(scope)));
    return { kind: 'grouping', name, args, type: name === 'grouping' ? TINYINT : BIGINT };
  }
  return callExpression(syntax, bindCall(syntax, scope), scope);
}

export function callExpression(syntax: Ast.Call, { binding, args, variant }: BoundCall, scope: Scope): Expr {
  const { name, position, over } = syntax;
  const own = syntax.userFunction ?? scope.context.names.userFunction(name);
  const written: WrittenForm | undefined = own
    ? { kind: 'user-function', name: own.spelling ?? own.name }
    : writtenForm(syntax);
  const common = { name, args, variant, type: binding.type, written };
  if (binding.kind !== 'aggregate' && (syntax.distinct || syntax.filter)) {
    throw analysisError(
      position,
      reason(
        'NOT_AN_AGGREGATE',
        '{name} is not an aggregate function here, so it takes no DISTINCT or FILTER.',
        { name },
      ),
    );
  }
  const outer =
    binding.kind !== 'scalar' &&
    scope.variables?.find(({ id }) =>
      args.some((arg) => contains(arg, (part) => part.kind === 'variable' && part.id === id)),
    );
  if (outer)
    throw analysisError(
      position,
      reason('INVALID_LAMBDA_USE', '{name} cannot use `{parameter}`, the parameter of a lambda around it.', {
        name,
        parameter: outer.name,
      }),
    );
  switch (binding.kind) {
    case 'generator':
      throw analysisError(
        position,
        reason(
          'UNSUPPORTED_GENERATOR',
          '{name} makes rows, so it must stand alone in a SELECT list or in a LATERAL VIEW.',
          { name },
        ),
      );
    case 'scalar': {
      if (over)
        throw analysisError(
          position,
          reason(
            'UNSUPPORTED_EXPR_FOR_WINDOW',
            '{name} is not a window or aggregate function, so it takes no OVER.',
            { name },
          ),
        );
      return { ...common, kind: 'call', binding };
    }
    case 'window':
      if (!over)
        throw analysisError(
          position,
          reason('WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE', '{name} needs an OVER clause.', { name }),
        );
      return resolveWindow({ ...common, kind: 'window-function', binding }, over, syntax, scope);
    case 'aggregate': {
      const filter = syntax.filter && resolveCondition(syntax.filter, inputFirst(scope), 'FILTER');
      const call: AggregateExpr = {
        ...common,
        kind: 'aggregate',
        binding,
        distinct: syntax.distinct === true,
        filter,
      };
      if (over) return resolveWindow(call, over, syntax, scope);
      for (const arg of filter ? [...args, filter] : args)
        forbid(arg, ROW_BY_ROW, syntax, 'an aggregate function');
      return scope.context.correlation?.lift(call) ?? call;
    }
  }
}

function writtenForm({ name, text, args: [first], withinGroup }: Ast.Call): WrittenForm | undefined {
  if (withinGroup)
    return {
      kind: 'within-group',
      orders: withinGroup.map(({ descending, nullsFirst }) => ({ descending, nullsFirst })),
    };
  const isSign = name === 'negative' && text.startsWith('-');
  const isBetween = name === 'and' && first?.kind === 'call' && first.inBetween && first.text === text;
  return isSign || isBetween ? { kind: 'operator' } : undefined;
}

/** Inside an aggregate function a name is a column of the input before it is an alias. */
function inputFirst(scope: Scope): Scope {
  const { find } = scope;
  return find
    ? { ...scope, find: (name) => findColumn(scope.columns, name, scope.context) ?? find(name) }
    : scope;
}

export function bindCall(syntax: Ast.Call, scope: Scope): BoundCall {
  const { context } = scope;
  const { name, position } = syntax;
  const own = syntax.userFunction ?? context.names.userFunction(name);
  const { args, described } = resolveArguments(
    syntax,
    (isAggregateName(name) || own?.kind === 'aggregate') && !syntax.over ? inputFirst(scope) : scope,
  );
  const withinGroup = syntax.withinGroup?.map(({ descending, nullsFirst }) => ({ descending, nullsFirst }));
  let variant = syntax.ignoreNulls ? 'ignore nulls' : withinGroup && JSON.stringify(withinGroup);
  const env: Environment = {
    ...context.env,
    nextSeed: () => {
      const seed = seedFor(context, syntax);
      variant = `seed ${seed}`;
      return seed;
    },
  };
  const options = { ignoreNulls: syntax.ignoreNulls, windowed: syntax.over !== undefined, withinGroup };
  const binding = at(position, () =>
    own ? bindUserFunction(own, described, env, options) : bindFunction(name, described, env, options),
  );
  if (!binding) {
    throw analysisError(
      position,
      reason('UNRESOLVED_ROUTINE', 'There is no function `{name}`.{suggestion}', {
        name,
        suggestion: didYouMean(name, [...functionNames(), ...context.names.userFunctionNames()]),
      }),
    );
  }
  const coerced = at(position, () => coerce(args, binding.inputTypes, env));
  return {
    binding,
    args: syntax.inBetween ? coerced : padCompared(name, coerced),
    // Two functions without a name of their own are both called `<lambda>`.
    variant: syntax.userFunction ? JSON.stringify(syntax.userFunction) : (variant ?? env.variant),
  };
}

function resolveArguments(syntax: Ast.Call, scope: Scope): { args: Expr[]; described: Argument[] } {
  const args: Expr[] = [];
  const described: Argument[] = [];
  const add = (expr: Expr, name?: string): void => {
    args.push(expr);
    // A function that needs a literal takes `-(1)` or `60 * 60` too.
    described.push(argumentOf(folded(expr, scope.context.env), name));
  };
  const countsRows = isRowCount(syntax, scope);
  if (countsRows) add(int(1));
  for (const arg of countsRows
    ? []
    : [...syntax.args, ...(syntax.withinGroup ?? []).map((key) => key.expression)]) {
    if (arg.kind === 'star')
      expandStar(scope.columns, arg, scope.context).forEach((column) => add(column.expr, column.name));
    else if (arg.kind === 'lambda') {
      const types = lambdaParameterTypes(
        syntax.name,
        args.length,
        described,
        arg.parameters.length,
        scope.context.env,
      );
      const parameters = arg.parameters.map((name, i): Variable => ({
        kind: 'variable',
        id: nextId(),
        name,
        type: types[i],
      }));
      const body = resolve(arg.body, { ...scope, variables: [...(scope.variables ?? []), ...parameters] });
      add({ kind: 'lambda', type: body.type, parameters, body: forbid(body, ['subquery'], arg, 'a lambda') });
    } else add(resolve(arg, scope), writtenName(arg));
  }
  return { args, described };
}

function isRowCount({ name, args, distinct, position }: Ast.Call, { context }: Scope): boolean {
  if (name !== 'count' || distinct || args.length > 1) return false;
  const [only] = args;
  if (only?.kind !== 'star') return false;
  if (
    only.qualifier.length > 0 &&
    !context.settings.get('spark.sql.legacy.allowStarWithSingleTableIdentifierInCount')
  ) {
    throw analysisError(
      position,
      reason('INVALID_USAGE_OF_STAR', 'count({text}) is not allowed. Write count(*), or list the columns.', {
        text: only.text,
      }),
    );
  }
  return only.qualifier.length === 0;
}
