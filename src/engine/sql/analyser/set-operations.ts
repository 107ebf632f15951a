// UNION, and INTERSECT and EXCEPT rewritten as Spark rewrites them.
import { BIGINT, INT, typeName, type DataType } from '../../core/types';
import type { Position } from '../../core/errors';
import { reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import { bindFunction } from '../../functions';
import { aggregate, argumentOf, call, cast, coerce, int, nullSafeEquals, TRUE } from '../plan/build';
import { hasMap } from '../plan/comparable';
import {
  copyAttribute,
  literal,
  named,
  newAttribute,
  passOn,
  type Expr,
} from '../../contract/plan/expression';
import type { Plan, Union } from '../../contract/plan/nodes';
import {
  attributesOf,
  deduplicate,
  extend,
  filter,
  join,
  outputOf,
  project,
  select,
} from '../plan/plan-tree';
import { widerType } from '../../functions/binding/coercion';
import { analysisError, at, type Analysed, type Context } from './context';

export function combine(syntax: Ast.SetOperation, inputs: readonly Analysed[], context: Context): Analysed {
  const { names } = inputs[0];
  const word = syntax.kind.toUpperCase();
  const other = inputs.find((input) => input.names.length !== names.length);
  if (other)
    throw analysisError(
      syntax.position,
      reason(
        'NUM_COLUMNS_MISMATCH',
        '{word} needs inputs with equally many columns, but they have {first} and {second}.',
        { word, first: names.length, second: other.names.length },
      ),
    );
  const types = names.map((name, i) =>
    commonType(
      inputs.map(({ plan }) => outputOf(plan)[i].type),
      syntax.position,
      `Column \`${name}\` of the ${word}`,
      context.env.ansi,
    ),
  );
  if (types.some(hasMap) && !(syntax.kind === 'union' && syntax.all))
    throw analysisError(
      syntax.position,
      reason('SET_OPERATION_ON_MAP_TYPE', '{word} cannot compare maps.', { word }),
    );
  const plans = inputs.map(({ plan }) =>
    project(
      plan,
      outputOf(plan).map((column, i) => {
        const expr = at(syntax.position, () => cast(column, types[i], context.env));
        return expr === column ? passOn(column) : named(column.name, expr);
      }),
    ),
  );
  if (syntax.kind === 'union') return { plan: syntax.all ? union(plans) : deduplicate(union(plans)), names };
  const [left, right] = plans;
  if (syntax.all) return { plan: keepCopies(syntax.kind, left, right, context), names };
  const matches = nullSafeEquals(outputOf(left), outputOf(right));
  return {
    plan: deduplicate(join(syntax.kind === 'intersect' ? 'semi' : 'anti', left, right, matches)),
    names,
  };
}

export function commonType(
  types: readonly DataType[],
  position: Position,
  what: string,
  ansi: boolean,
): DataType {
  return types.reduce((a, b) => {
    const wider = widerType(a, b, ansi);
    if (!wider)
      throw analysisError(
        position,
        reason('INCOMPATIBLE_COLUMN_TYPE', '{what} mixes {a} and {b}.', {
          what,
          a: typeName(a),
          b: typeName(b),
        }),
      );
    return wider;
  });
}

function union(inputs: readonly Plan[]): Union {
  return { kind: 'union', inputs, output: outputOf(inputs[0]).map(copyAttribute) };
}

/** Counts each row on both sides, and repeats it as often as INTERSECT ALL or EXCEPT ALL leaves it. */
function keepCopies(kind: 'intersect' | 'except', left: Plan, right: Plan, { env }: Context): Plan {
  const tagged = union(
    [left, right].map((side, i) => extend(side, [named('vcol1', int(1 - i)), named('vcol2', int(i))])),
  );
  const columns = tagged.output.slice(0, -2);
  const counts = tagged.output.slice(-2).map((tag) => named(`${tag.name}_count`, aggregate('sum', tag)));
  const [inLeft, inRight] = attributesOf(counts);
  const copies: Expr = call(kind === 'intersect' ? 'least' : '-', inLeft, inRight);
  const counted: Plan = { kind: 'aggregate', child: tagged, groups: columns.map(passOn), aggregates: counts };
  const list = call('array_repeat', TRUE, cast(copies, INT));
  const binding = bindFunction('explode', [argumentOf(list)], env);
  if (binding?.kind !== 'generator') throw new Error('explode is not a generator');
  const child = filter(counted, [call('>', copies, literal(BIGINT, 0n))]);
  const generated = [newAttribute('copy', TRUE.type)];
  return select(
    {
      kind: 'generate',
      child,
      name: 'explode',
      args: coerce([list], binding.inputTypes),
      binding,
      outer: false,
      generated,
    },
    columns,
  );
}

/** `a UNION b INTERSECT c` as `(a UNION b) INTERSECT c`. Brackets make a nested query, which stays whole. */
export function leftToRight(operation: Ast.SetOperation): Ast.SetOperation {
  const append = (left: Ast.QueryBody, right: Ast.QueryBody): Ast.SetOperation =>
    right.kind === 'intersect'
      ? { ...right, inputs: [append(left, right.inputs[0]), right.inputs[1]] }
      : { ...operation, inputs: [left, right] };
  const [first, second, ...rest] = operation.inputs;
  return rest.reduce<Ast.SetOperation>(append, append(first, second));
}
