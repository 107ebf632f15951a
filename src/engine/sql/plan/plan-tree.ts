// Walking and rewriting plans.
import { and } from './build';
import {
  isPassedOn,
  nextId,
  passOn,
  type Attribute,
  type Expr,
  type Named,
  type SortOrder,
} from '../../contract/plan/expression';
import { idsOf, mapArguments, partsOf, referencesOf } from './expression-tree';
import type { Join, LocalRelation, Plan } from '../../contract/plan/nodes';

export function childrenOf(plan: Plan): readonly Plan[] {
  if ('child' in plan) return [plan.child];
  if (plan.kind === 'join') return [plan.left, plan.right];
  return plan.kind === 'union' ? plan.inputs : [];
}

/** The plan with each child replaced; the same object if none changes. */
export function mapChildren<P extends Plan>(plan: P, change: (child: Plan, index: number) => Plan): P {
  const before = childrenOf(plan);
  const after = before.map(change);
  if (after.every((child, i) => child === before[i])) return plan;
  if (plan.kind === 'join') return { ...plan, left: after[0], right: after[1] };
  return plan.kind === 'union' ? { ...plan, inputs: after } : { ...plan, child: after[0] };
}

export function transformUp(plan: Plan, change: (node: Plan) => Plan): Plan {
  return change(mapChildren(plan, (child) => transformUp(child, change)));
}

export function transformDown(plan: Plan, change: (node: Plan) => Plan): Plan {
  return mapChildren(change(plan), (child) => transformDown(child, change));
}

/** Every node, parents first. The plans of subqueries are not included. */
export function nodesOf(plan: Plan): Plan[] {
  const nodes: Plan[] = [];
  const visit = (node: Plan): void => {
    nodes.push(node);
    childrenOf(node).forEach(visit);
  };
  visit(plan);
  return nodes;
}

/** Every node, with those of subqueries and recursive CTEs at any depth. */
export function allNodesOf(plan: Plan): Plan[] {
  const nodes = nodesOf(plan);
  return [
    ...nodes,
    ...nodes.flatMap(loopPlansOf).flatMap(allNodesOf),
    ...partsOf('subquery', nodes.flatMap(expressionsOf)).flatMap((subquery) => allNodesOf(subquery.plan)),
  ];
}

/** The anchor and the step, if the node is a recursive CTE. */
export function loopPlansOf(plan: Plan): Plan[] {
  return plan.kind === 'source' && plan.loop ? [plan.loop.anchor, plan.loop.step] : [];
}

const outputs = new WeakMap<Plan, readonly Attribute[]>();

export function outputOf(plan: Plan): readonly Attribute[] {
  const output = outputs.get(plan) ?? computeOutput(plan);
  outputs.set(plan, output);
  return output;
}

export function outputIds(plan: Plan): Set<number> {
  return idsOf(outputOf(plan));
}

export function attributesOf(columns: readonly Named[]): Attribute[] {
  return columns.map((column) => column.attribute);
}

function computeOutput(plan: Plan): readonly Attribute[] {
  if ('output' in plan) return plan.output;
  switch (plan.kind) {
    case 'project':
      return attributesOf(plan.columns);
    case 'aggregate':
      return attributesOf([...plan.groups, ...plan.aggregates]);
    case 'hash-aggregate':
      return [...attributesOf(plan.groups), ...plan.steps.flatMap((step) => step.output)];
    case 'generate':
      return [...outputOf(plan.child), ...plan.generated];
    case 'window':
      return [...outputOf(plan.child), ...attributesOf(plan.functions)];
    case 'join':
      if (plan.exists) return [...outputOf(plan.left), plan.exists];
      return plan.type === 'semi' || plan.type === 'anti'
        ? outputOf(plan.left)
        : [...outputOf(plan.left), ...outputOf(plan.right)];
    case 'stage':
      return outputOf(plan.exchange);
    default:
      return outputOf(plan.child);
  }
}

/** The node with each of its own expressions replaced. Aggregate and window calls stay; their arguments change. */
export function mapExpressions(plan: Plan, change: (expr: Expr) => Expr): Plan {
  let changed = false;
  const one = (expr: Expr): Expr => {
    const result = change(expr);
    changed ||= result !== expr;
    return result;
  };
  const result = withExpressions(plan, one);
  return changed ? result : plan;
}

function withExpressions(plan: Plan, one: (expr: Expr) => Expr): Plan {
  const columns = (list: readonly Named[]): Named[] =>
    list.map(({ attribute, expr }) => ({ attribute, expr: one(expr) }));
  const calls = <E extends Expr>(list: readonly Named<E>[]): Named<E>[] =>
    list.map(({ attribute, expr }) => ({ attribute, expr: mapArguments(expr, one) }));
  const orders = (list: readonly SortOrder[]): SortOrder[] =>
    list.map((order) => ({ ...order, expr: one(order.expr) }));
  switch (plan.kind) {
    case 'scan':
      return { ...plan, partitionFilters: plan.partitionFilters.map(one) };
    case 'local':
      return { ...plan, rows: plan.rows.map((row) => row.map(one)) };
    case 'project':
      return { ...plan, columns: columns(plan.columns) };
    case 'filter':
      return { ...plan, condition: one(plan.condition) };
    case 'aggregate':
      return { ...plan, groups: columns(plan.groups), aggregates: calls(plan.aggregates) };
    case 'hash-aggregate': {
      const steps = plan.steps.map((step) =>
        step.merges ? step : { ...step, call: mapArguments(step.call, one) },
      );
      return { ...plan, groups: columns(plan.groups), steps };
    }
    case 'expand':
      return { ...plan, projections: plan.projections.map((row) => row.map(one)) };
    case 'generate':
      return { ...plan, args: plan.args.map(one) };
    case 'window':
      return { ...plan, functions: calls(plan.functions) };
    case 'window-group-limit':
      return { ...plan, rank: mapArguments(plan.rank, one) };
    case 'join':
      return {
        ...plan,
        condition: plan.condition && one(plan.condition),
        parameters: plan.parameters && columns(plan.parameters),
      };
    case 'sort':
    case 'take':
      return { ...plan, orders: orders(plan.orders) };
    case 'repartition':
      return { ...plan, keys: plan.keys.map(one) };
    case 'exchange': {
      const { partitioning } = plan;
      if (partitioning.kind === 'hash')
        return { ...plan, partitioning: { ...partitioning, keys: partitioning.keys.map(one) } };
      return partitioning.kind === 'range'
        ? { ...plan, partitioning: { ...partitioning, orders: orders(partitioning.orders) } }
        : plan;
    }
    default:
      return plan;
  }
}

export function expressionsOf(plan: Plan): Expr[] {
  const found: Expr[] = [];
  withExpressions(plan, (expr) => (found.push(expr), expr));
  return found;
}

/** The attributes that the plan uses but does not make: its outer references. */
export function freeAttributesOf(plan: Plan): Attribute[] {
  const nodes = allNodesOf(plan);
  const parameters = [
    ...partsOf('subquery', nodes.flatMap(expressionsOf)).flatMap((subquery) => subquery.parameters),
    ...nodes.flatMap((node) => (node.kind === 'join' ? (node.parameters ?? []) : [])),
  ];
  const made = idsOf([...nodes.flatMap(ownAttributes), ...attributesOf(parameters)]);
  return referencesOf(nodes.flatMap(expressionsOf)).filter((attribute) => !made.has(attribute.id));
}

function ownAttributes(plan: Plan): readonly Attribute[] {
  if (plan.kind === 'scan') return [...plan.output, ...plan.partitionColumns];
  return outputOf(plan);
}

export function oneRow(): LocalRelation {
  return { kind: 'local', output: [], rows: [[]] };
}

export function project(child: Plan, columns: readonly Named[]): Plan {
  const input = outputOf(child);
  const unchanged =
    columns.length === input.length &&
    columns.every((column, i) => isPassedOn(column) && column.attribute.id === input[i].id);
  return unchanged ? child : { kind: 'project', child, columns };
}

export function select(child: Plan, attributes: readonly Attribute[]): Plan {
  return project(child, attributes.map(passOn));
}

export function extend(child: Plan, columns: readonly Named[]): Plan {
  return project(child, [...outputOf(child).map(passOn), ...columns]);
}

export function filter(child: Plan, conditions: readonly Expr[]): Plan {
  return conditions.length === 0 ? child : { kind: 'filter', child, condition: and(conditions) };
}

export function join(type: Join['type'], left: Plan, right: Plan, conditions: readonly Expr[] = []): Join {
  return {
    kind: 'join',
    id: nextId(),
    type,
    left,
    right,
    condition: conditions.length > 0 ? and(conditions) : undefined,
  };
}

export function withConditions(node: Join, conditions: readonly Expr[]): Join {
  return { ...node, condition: conditions.length > 0 ? and(conditions) : undefined };
}

export function isInner(plan: Plan): plan is Join & { type: 'inner' | 'cross' } {
  return plan.kind === 'join' && (plan.type === 'inner' || plan.type === 'cross');
}

export function deduplicate(child: Plan): Plan {
  return { kind: 'aggregate', child, groups: outputOf(child).map(passOn), aggregates: [] };
}
