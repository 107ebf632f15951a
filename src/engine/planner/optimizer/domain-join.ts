// Decorrelates any subquery, by evaluating it once for each distinct value of its outer references (its domain).
// The method is from Neumann and Kemper, "Unnesting Arbitrary Queries"; Spark calls it a DomainJoin.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { and, call, conjuncts, int, nullSafeEquals, rowNumber, TRUE } from '../../sql/plan/build';
import {
  copyAttribute,
  named,
  passOn,
  type Attribute,
  type Expr,
  type Named,
  type SortOrder,
} from '../../contract/plan/expression';
import { idsOf, inlining, mapArguments } from '../../sql/plan/expression-tree';
import type { Aggregate, Join, Limit, Plan } from '../../contract/plan/nodes';
import {
  attributesOf,
  extend,
  filter,
  join,
  mapExpressions,
  outputOf,
  project,
  select,
  withConditions,
} from '../../sql/plan/plan-tree';
import { preservedSides } from '../join-keys';
import { usesParameters, type Decorrelated } from './decorrelate';

/** A plan's rows for every value of the domain, and the columns that say which value. */
interface PerValue {
  readonly plan: Plan;
  readonly domain: readonly Attribute[];
}

export function joinWithDomain(outer: Plan, inner: Plan, parameters: readonly Named[]): Decorrelated {
  const ids = idsOf(attributesOf(parameters));

  function values(): PerValue {
    const groups = parameters.map(({ attribute, expr }) => named(attribute.name, expr));
    return {
      plan: { kind: 'aggregate', child: outer, groups, aggregates: [] },
      domain: attributesOf(groups),
    };
  }

  function bound<P extends Plan>(node: P, domain: readonly Attribute[]): P {
    return mapExpressions(
      node,
      inlining(parameters.map(({ attribute }, i) => ({ attribute, expr: domain[i] }))),
    ) as P;
  }

  function push(node: Plan): PerValue {
    if (!usesParameters(node, ids)) {
      const { plan, domain } = values();
      return {
        plan:
          node.kind === 'local' && node.output.length === 0 && node.rows.length === 1
            ? plan
            : join('inner', node, plan),
        domain,
      };
    }
    if (node.kind === 'join') return pushJoin(node);
    if (node.kind === 'limit') return pushLimit(node);
    if (node.kind === 'union') {
      const inputs = node.inputs.map((input) => {
        const { plan, domain } = push(input);
        return select(plan, [...outputOf(input), ...domain]);
      });
      const domain = attributesOf(parameters).map(copyAttribute);
      return { plan: { ...node, inputs, output: [...node.output, ...domain] }, domain };
    }
    if (!('child' in node))
      throw new ShufflebookError(
        'unsupported',
        reason('UNSUPPORTED_SUBQUERY', 'An outer reference cannot be used in VALUES.'),
      );
    const { plan: child, domain } = push(node.child);
    const plan = bound({ ...node, child }, domain);
    switch (plan.kind) {
      case 'sort':
      case 'repartition':
        return { plan: child, domain };
      case 'project':
        return { plan: { ...plan, columns: [...plan.columns, ...domain.map(passOn)] }, domain };
      case 'expand':
        return {
          plan: {
            ...plan,
            projections: plan.projections.map((row) => [...row, ...domain]),
            output: [...plan.output, ...domain],
          },
          domain,
        };
      case 'window': {
        const functions = plan.functions.map(({ attribute, expr }) => ({
          attribute,
          expr: { ...expr, partitionBy: [...expr.partitionBy, ...domain] },
        }));
        return { plan: { ...plan, functions }, domain };
      }
      case 'aggregate':
        return plan.groups.length > 0
          ? { plan: { ...plan, groups: [...plan.groups, ...domain.map(passOn)] }, domain }
          : totalPerValue(plan, domain);
      default:
        return { plan, domain };
    }
  }

  /** An aggregate without GROUP BY has a row even for a value that nothing matches. */
  function totalPerValue(node: Aggregate, found: readonly Attribute[]): PerValue {
    const matched = named('matched', TRUE);
    const inputs: Named[] = [matched];
    const aggregates = node.aggregates.map(({ attribute, expr }) => {
      const stored = mapArguments(expr, (arg) =>
        arg.kind === 'literal' ? arg : inputs[inputs.push(named('_input', arg)) - 1].attribute,
      );
      return {
        attribute,
        expr: { ...stored, filter: and([matched.attribute, ...conjuncts(stored.filter)]) },
      };
    });
    const { plan, domain } = values();
    const child = join(
      'left',
      plan,
      project(node.child, [...found.map(passOn), ...inputs]),
      nullSafeEquals(domain, found),
    );
    return { plan: { kind: 'aggregate', child, groups: domain.map(passOn), aggregates }, domain };
  }

  function pushLimit(node: Limit): PerValue {
    if (node.child.kind === 'project')
      return push({ ...node.child, child: { ...node, child: node.child.child } });
    const { plan, domain } = push(node.child);
    const orderBy: readonly SortOrder[] = node.child.kind === 'sort' ? bound(node.child, domain).orders : [];
    const numbering = rowNumber();
    const position = named('position', {
      kind: 'window',
      type: numbering.type,
      call: numbering,
      partitionBy: domain,
      orderBy,
    } as const);
    const bounds: Expr[] = [
      ...(node.offset > 0 ? [call('>', position.attribute, int(node.offset))] : []),
      ...(node.count === undefined
        ? []
        : [call('<=', position.attribute, int(Math.min(node.offset + node.count, 2 ** 31 - 1)))]),
    ];
    return { plan: filter({ kind: 'window', child: plan, functions: [position] }, bounds), domain };
  }

  function pushJoin(node: Join): PerValue {
    const [inLeft, inRight] = [usesParameters(node.left, ids), usesParameters(node.right, ids)];
    const preserved = preservedSides(node.type);
    if (!inRight && preserved.includes('left')) {
      const { plan, domain } = push(node.left);
      return { plan: bound({ ...node, left: plan }, domain), domain };
    }
    if (!inLeft && preserved.includes('right')) {
      const { plan, domain } = push(node.right);
      return { plan: bound({ ...node, right: plan }, domain), domain };
    }
    const [left, right] = [push(node.left), push(node.right)];
    const conditions = [
      ...conjuncts(bound(node, left.domain).condition),
      ...nullSafeEquals(left.domain, right.domain),
    ];
    const plan = withConditions({ ...node, left: left.plan, right: right.plan }, conditions);
    if (node.type !== 'full') return { plan, domain: node.type === 'right' ? right.domain : left.domain };
    const either = left.domain.map((column, i) =>
      named(column.name, call('coalesce', column, right.domain[i])),
    );
    return { plan: extend(plan, either), domain: attributesOf(either) };
  }

  const { plan, domain } = push(inner);
  return {
    plan,
    conditions: nullSafeEquals(
      parameters.map(({ expr }) => expr),
      domain,
    ),
  };
}
