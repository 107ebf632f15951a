// DataFrames. Each operation becomes operators of the same plans that SQL gives.
import { reason } from '../../core/reason';
import { BIGINT, DOUBLE } from '../../core/types';
import type * as Ast from '../../contract/ast';
import { NOWHERE, type Frame, type FrameOperation } from '../../contract/frames';
import {
  isPassedOn,
  literal,
  named,
  passOn,
  type Attribute,
  type Expr,
} from '../../contract/plan/expression';
import type { Plan } from '../../contract/plan/nodes';
import { NO_ORGANIZATION, selectAll } from '../parser/queries';
import { aggregate, call } from '../plan/build';
import { same, usesAny } from '../plan/expression-tree';
import { attributesOf, extend, outputOf, project, select } from '../plan/plan-tree';
import { buildAggregation } from './aggregation';
import {
  analysisError,
  MAX_RELATIONS,
  sameName,
  tooLarge,
  type Analysed,
  type Context,
  type ScopeColumn,
  type Scoped,
} from './context';
import { forbid, resolve, ROW_BY_ROW } from './expressions';
import { filterFrame, sortFrame } from './frame-lookback';
import { applyJoinHints, applyPartitioningHints } from './hints';
import { findColumn, unknownColumn } from './names';
import { analyseQuery, scoped } from './queries';
import { analyseRelation } from './relations';
import { analyseOver } from './select';
import { combine } from './set-operations';

export interface AnalysedFrame extends Scoped {
  /** The columns of the DataFrames below, the nearest first. A filter or a sort can still use those. */
  readonly below?: readonly (readonly ScopeColumn[])[];
}

export type Operation<K extends FrameOperation['kind']> = FrameOperation & { readonly kind: K };

export function frameQuery(frame: Frame): Ast.Query {
  const body = selectAll({ position: NOWHERE, kind: 'frame', frame });
  return { position: NOWHERE, ctes: [], body, organization: NO_ORGANIZATION };
}

const LONG_CHAIN = 16;

export function isLongChain({ below = [] }: AnalysedFrame): boolean {
  return below.length >= LONG_CHAIN;
}

export function analyseFrame(frame: Frame, context: Context): AnalysedFrame {
  const work = (): AnalysedFrame => analyseAfresh(frame, context);
  return context.names.frameAnalysis?.(frame, work) ?? work();
}

function analyseAfresh(frame: Frame, outside: Context): AnalysedFrame {
  if (++outside.work.relations > MAX_RELATIONS) throw tooLarge(NOWHERE, MAX_RELATIONS, 'DataFrames');
  const context = { ...outside, seeds: frame.seeds };
  const own = analyseOperation(frame.operation, context);
  const cached = context.names.cachedFrame?.(frame);
  const result: AnalysedFrame = cached ? byPosition(cached, own) : own;
  let ordinal = 0;
  const columns = result.columns.map((column): ScopeColumn => {
    const { name, origin: from, hidden } = column;
    return { ...column, origin: { frame, name: hidden ? '' : name, ordinal: hidden ? -1 : ordinal++, from } };
  });
  return { ...result, columns };
}

function analyseOperation(operation: FrameOperation, context: Context): AnalysedFrame {
  switch (operation.kind) {
    case 'query':
      return analyseText(operation, context);
    case 'relation':
      return analyseRelation(operation.relation, context);
    case 'set': {
      const inputs = operation.inputs.map((input) => analyseFrame(input, context));
      const syntax = { kind: operation.operator, position: NOWHERE, all: operation.all, inputs: [] };
      return byPosition(combine(syntax, inputs.map(whole), context).plan, inputs[0]);
    }
    case 'filter':
      return filterFrame(operation, context);
    case 'sort':
      return sortFrame(operation, context);
    default:
      return analyseUnary(operation, analyseFrame(operation.input, context), context);
  }
}

function analyseText({ query, parameters = {}, views }: Operation<'query'>, context: Context): Scoped {
  const names = context.names.asOf?.(views) ?? context.names;
  const inside = { ...context, names, parameters, ctes: [], views: [], temporaryViews: undefined };
  const { body, organization, ctes } = query;
  // A whole table keeps its name as the qualifier of its columns.
  if (
    ctes.length === 0 &&
    organization === NO_ORGANIZATION &&
    body.kind === 'select' &&
    body.from &&
    query.position === NOWHERE
  )
    return analyseRelation(body.from, inside);
  return scoped(analyseQuery(query, inside));
}

function analyseUnary(
  operation: Exclude<FrameOperation, { kind: 'query' | 'relation' | 'set' | 'filter' | 'sort' }>,
  input: AnalysedFrame,
  context: Context,
): AnalysedFrame {
  const { plan, columns } = input;
  switch (operation.kind) {
    case 'select':
      return shortened(selectFrom(input, operation, NO_ORGANIZATION, context));
    case 'with-columns':
      return shortened(withColumns(input, operation.items, context));
    case 'drop': {
      const dropped = operation.columns.flatMap((syntax) =>
        syntax.kind === 'name' ? (findColumn(columns, syntax, context) ?? []) : [],
      );
      const kept = visible(input).filter(
        ({ name, expr }) =>
          !operation.names.some((other) => sameName(other, name)) &&
          !dropped.some((other) => same(other, expr)),
      );
      return { plan: whole({ plan, columns: kept }).plan, columns: kept, below: belowOf(input) };
    }
    case 'limit':
      // A projection above it would keep the driver from finishing the limit, and cost a shuffle.
      return {
        columns: visible(input),
        plan: { kind: 'limit', child: whole(input).plan, count: operation.count, offset: operation.offset },
      };
    case 'distinct':
      return deduplicated(input, operation.subset, context);
    case 'alias': {
      const qualifier = operation.name.toLowerCase();
      return {
        plan: { kind: 'alias', child: plan, name: operation.name },
        columns: visible(input).map((column) => ({ ...column, qualifier })),
      };
    }
    case 'hint': {
      const hints = [operation.hint];
      return {
        ...input,
        plan: applyPartitioningHints(applyJoinHints(plan, hints, context), hints, { context, columns }),
      };
    }
    case 'repartition':
      return repartitioned(input, operation, context);
    case 'sample': {
      const { from, to, seed } = operation;
      const draw = call('rand', literal(BIGINT, seed));
      // Two comparisons would draw twice.
      const condition =
        from === 0
          ? call('<', draw, literal(DOUBLE, to))
          : call(
              '<',
              call('abs', call('-', draw, literal(DOUBLE, (from + to) / 2))),
              literal(DOUBLE, (to - from) / 2),
            );
      return {
        columns,
        plan: { kind: 'filter', child: plan, condition, sample: { fraction: to - from, seed } },
      };
    }
  }
}

/** Makes one projection of two that are independent, so that a loop over columns stays within the limit on a plan's depth. */
function shortened(frame: AnalysedFrame): AnalysedFrame {
  const { plan } = frame;
  if (!isLongChain(frame) || plan.kind !== 'project' || plan.child.kind !== 'project') return frame;
  const computed = new Map(
    plan.child.columns.filter((column) => !isPassedOn(column)).map((column) => [column.attribute.id, column]),
  );
  const ids = new Set(computed.keys());
  const passed = plan.columns.filter((column) => isPassedOn(column) && ids.has(column.attribute.id));
  if (
    passed.length !== ids.size ||
    plan.columns.some((column) => !isPassedOn(column) && usesAny(column.expr, ids))
  )
    return frame;
  const columns = plan.columns.map((column) => computed.get(column.attribute.id) ?? column);
  return { ...frame, plan: project(plan.child.child, columns) };
}

function visible({ columns }: Scoped): ScopeColumn[] {
  return columns.filter(({ hidden }) => !hidden);
}

function belowOf({ columns, below = [] }: AnalysedFrame): AnalysedFrame['below'] {
  return [columns, ...below];
}

/** A DataFrame's columns are always attributes. */
function whole(input: Scoped): Analysed {
  const columns = visible(input);
  return {
    plan: select(
      input.plan,
      columns.map(({ expr }) => expr as Attribute),
    ),
    names: columns.map(({ name }) => name),
  };
}

/** For a plan whose columns stand in for those of `like`. */
function byPosition(plan: Plan, like: Scoped): Scoped {
  const output = outputOf(plan);
  return { plan, columns: visible(like).map((column, i) => ({ ...column, expr: output[i] })) };
}

export function selectFrom(
  input: AnalysedFrame,
  clauses: Pick<Ast.Select, 'items' | 'groupBy' | 'having'>,
  organization: Ast.Organization,
  context: Context,
): AnalysedFrame {
  const { items, groupBy, having } = clauses;
  const syntax: Ast.Select = {
    kind: 'select',
    hints: [],
    distinct: false,
    items,
    groupBy,
    having,
    windows: new Map(),
  };
  const { plan, names } = analyseOver(input, syntax, organization, context);
  const known = new Map(input.columns.map((column) => [(column.expr as Attribute).id, column]));
  const columns = outputOf(plan).map((expr, i): ScopeColumn => {
    const source = plan.kind === 'project' ? plan.columns[i].expr : expr;
    const passed = source.kind === 'attribute' ? known.get(source.id) : undefined;
    const kept = passed && sameName(passed.name, names[i]) ? passed : undefined;
    return { name: names[i], expr, qualifier: kept?.qualifier, origin: kept?.origin };
  });
  return { plan, columns, below: groupBy ? undefined : belowOf(input) };
}

function withColumns(
  input: AnalysedFrame,
  items: readonly Ast.SelectItem[],
  context: Context,
): AnalysedFrame {
  const [star] = selectAll({ position: NOWHERE, kind: 'values', rows: [] }).items;
  const all = selectFrom(input, { items: [star, ...items] }, NO_ORGANIZATION, context);
  const count = visible(input).length;
  const [before, added] = [all.columns.slice(0, count), all.columns.slice(count)];
  const replacing = (column: ScopeColumn): ScopeColumn =>
    added.find(({ name }) => sameName(name, column.name)) ?? column;
  const replaced = before.map(replacing);
  const columns = [...replaced, ...added.filter((column) => !replaced.includes(column))];
  const { plan } = all;
  if (plan.kind !== 'project' || new Set(columns).size < columns.length) return { ...all, columns };
  const definitions = new Map(all.columns.map((column, i) => [column, plan.columns[i]]));
  const chosen = columns.flatMap((column) => definitions.get(column) ?? []);
  return { ...all, plan: project(plan.child, chosen), columns };
}

function deduplicated(input: Scoped, subset: readonly string[] | undefined, context: Context): Scoped {
  const columns = visible(input);
  const keys = (subset ?? []).flatMap((name) => {
    const found = columns.filter((column) => sameName(column.name, name));
    if (found.length > 0) return found;
    throw unknownColumn(columns, { kind: 'name', parts: [name], position: NOWHERE, text: name });
  });
  const isKey = (column: ScopeColumn): boolean => !subset || keys.includes(column);
  const exprs = columns.map((column): Expr =>
    isKey(column) ? column.expr : aggregate('first', column.expr),
  );
  const grouped = buildAggregation(
    input.plan,
    { keys: columns.filter(isKey).map(({ expr }) => expr) },
    exprs,
    context,
  );
  const output = exprs.map((expr, i) => {
    const result = grouped.rewrite(expr, { position: NOWHERE, text: '' });
    return result.kind === 'attribute' && same(result, expr)
      ? passOn(result)
      : named(columns[i].name, result);
  });
  return byPosition(project(grouped.plan, output), input);
}

function repartitioned(
  input: AnalysedFrame,
  operation: Operation<'repartition'>,
  context: Context,
): AnalysedFrame {
  const { method, partitions } = operation;
  const keys = operation.keys.map((syntax) => {
    const expr = forbid(
      resolve(syntax, { context, columns: input.columns }),
      ROW_BY_ROW,
      syntax,
      'repartition',
    );
    return expr.kind === 'attribute' ? passOn(expr) : named('_partition_key', expr);
  });
  if (method === 'range' && keys.length === 0)
    throw analysisError(NOWHERE, reason('INVALID_ARGUMENT', 'repartitionByRange needs a column.'));
  const child = extend(
    input.plan,
    keys.filter(({ expr }) => expr.kind !== 'attribute'),
  );
  const plan: Plan = { kind: 'repartition', child, method, keys: attributesOf(keys), partitions };
  return { ...input, plan: select(plan, outputOf(input.plan)) };
}
