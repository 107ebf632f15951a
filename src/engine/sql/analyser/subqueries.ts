import { BOOLEAN } from '../../core/types';
import { reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import { callIn } from '../plan/build';
import { named, nextId, passOn, type Expr, type Subquery } from '../../contract/plan/expression';
import { argumentsOf, isCall, keyOf } from '../plan/expression-tree';
import { outputOf, project } from '../plan/plan-tree';
import { analysisError } from './context';
import { Correlation } from './correlation';
import { findName, resolve, type Scope } from './expressions';
import { analyseQuery } from './queries';

type SubquerySyntax = Ast.Expression & { kind: 'subquery' | 'exists' | 'in-subquery' };

/** A subquery that one SELECT repeats, say in GROUP BY, is the same expression each time. */
export function resolveSubquery(syntax: SubquerySyntax, scope: Scope): Subquery {
  const subquery = analyseSubquery(syntax, scope);
  const key = `${argumentsOf(subquery).map(keyOf)} ${syntax.text.replace(/('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`)|\s+/g, (_, quoted?: string) => quoted ?? ' ')}`;
  const earlier = scope.subqueries?.get(key) ?? subquery;
  scope.subqueries?.set(key, earlier);
  return earlier;
}

function analyseSubquery(syntax: SubquerySyntax, scope: Scope): Subquery {
  const { context } = scope;
  const correlation = new Correlation(scope.columns, (name) => findName(name, scope));
  const { plan } = analyseQuery(syntax.query, { ...context, correlation });
  const output = outputOf(plan);
  const common = {
    kind: 'subquery',
    id: nextId(),
    plan,
    values: [],
    parameters: correlation.usedBy(plan),
    type: BOOLEAN,
  } as const;
  if (syntax.kind === 'exists') return { ...common, mode: 'exists' };
  if (syntax.kind !== 'in-subquery') {
    if (output.length !== 1)
      throw analysisError(
        syntax.position,
        reason('INVALID_SUBQUERY_EXPRESSION', 'A scalar subquery must have one column, not {outputCount}.', {
          outputCount: output.length,
        }),
      );
    return { ...common, mode: 'scalar', type: output[0].type };
  }
  const value = resolve(syntax.value, scope);
  const isRow = syntax.value.kind === 'row' && isCall(value, 'named_struct') && output.length > 1;
  const values = isRow ? value.args.filter((_, i) => i % 2 === 1) : [value];
  if (values.length !== output.length) {
    throw analysisError(
      syntax.position,
      reason(
        'IN_SUBQUERY_LENGTH_MISMATCH',
        'IN compares {valueCount} value(s) with a subquery of {outputCount} column(s).',
        { valueCount: values.length, outputCount: output.length },
      ),
    );
  }
  const pairs = values.map(
    (left, i) =>
      (callIn(context.env, context.env.ansi ? '=' : 'in', [left, output[i]]) as Expr & { kind: 'call' }).args,
  );
  const columns = pairs.map(([, right], i) =>
    right === output[i] ? passOn(output[i]) : named(output[i].name, right),
  );
  return { ...common, mode: 'in', plan: project(plan, columns), values: pairs.map(([left]) => left) };
}
