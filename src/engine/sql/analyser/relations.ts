// The FROM clause, joins aside.
import { BIGINT, DOUBLE } from '../../core/types';
import type { Position } from '../../core/errors';
import { reason } from '../../core/reason';
import { didYouMean } from '../../core/suggest';
import type * as Ast from '../../contract/ast';
import { call, cast } from '../plan/build';
import { literal, named, newAttribute, type Expr } from '../../contract/plan/expression';
import { isCall } from '../plan/expression-tree';
import type { Plan } from '../../contract/plan/nodes';
import { attributesOf, oneRow, outputOf, project } from '../plan/plan-tree';
import { bindCall } from './calls';
import { constantInteger } from './constants';
import {
  analysisError,
  at,
  MAX_RELATIONS,
  sameName,
  seedFor,
  tooLarge,
  type Context,
  type Scoped,
} from './context';
import { forbid, resolve, ROW_BY_ROW } from './expressions';
import { analyseFrame } from './frames';
import { generatorOf } from './generators';
import { MAX_PARTITIONS } from './hints';
import { analyseJoin } from './joins';
import { analysePipe } from './pipes';
import { analysePivot } from './pivot';
import { analyseQuery, scoped } from './queries';
import { analyseRecursive } from './recursion';
import { commonType } from './set-operations';
import { analyseUnpivot } from './unpivot';
import { analyseView } from './views';

export function analyseRelation(syntax: Ast.Relation, context: Context): Scoped {
  const { position } = syntax;
  switch (syntax.kind) {
    case 'table':
      return analyseTable(syntax.name, position, context);
    case 'query':
      return aliased(
        scoped(analyseQuery(syntax.query, context)),
        '__auto_generated_subquery_name',
        [],
        position,
      );
    case 'values':
      return analyseValues(syntax.rows, position, context);
    case 'function':
      if (syntax.call.name === 'range') return analyseRange(syntax.call, context);
      return analyseLateralView(
        { kind: 'lateral-view', call: syntax.call, outer: false, columns: [] },
        context,
      );
    case 'alias':
      return aliased(analyseRelation(syntax.child, context), syntax.name, syntax.columns, position);
    case 'frame':
      return analyseFrame(syntax.frame, context);
    case 'pipe':
      return analysePipe(syntax, context);
    case 'sample':
      return analyseSample(syntax, context);
    case 'lateral-view':
      return analyseLateralView(syntax, context);
    case 'pivot':
      return analysePivot(syntax, context);
    case 'unpivot':
      return analyseUnpivot(syntax, context);
    case 'join':
      return analyseJoin(syntax, context);
  }
}

function aliased(
  { plan, columns }: Scoped,
  name: string,
  renamed: readonly string[],
  position: Position,
): Scoped {
  const visible = columns.filter((column) => !column.hidden);
  if (renamed.length > 0 && renamed.length !== visible.length) {
    throw analysisError(
      position,
      reason('ALIAS_NUMBER_MISMATCH', '`{name}` names {renamedCount} column(s), but has {visibleCount}.', {
        name,
        renamedCount: renamed.length,
        visibleCount: visible.length,
      }),
    );
  }
  const inner = plan.kind === 'alias' && plan.name.startsWith('__auto') ? plan.child : plan;
  const fresh = renamed.map((column, i) => named(column, visible[i].expr));
  const output = attributesOf(fresh);
  const child =
    fresh.length === 0 ? inner : inner.kind === 'local' ? { ...inner, output } : project(inner, fresh);
  return {
    plan: { kind: 'alias', child, name },
    columns: visible.map((column, i) => ({
      name: renamed[i] ?? column.name,
      qualifier: name.toLowerCase(),
      expr: output[i] ?? column.expr,
    })),
  };
}

function leaf(plan: Plan): Scoped {
  return scoped({ plan, names: outputOf(plan).map((column) => column.name) });
}

function analyseTable(parts: readonly string[], position: Position, context: Context): Scoped {
  if (++context.work.relations > MAX_RELATIONS)
    throw tooLarge(position, MAX_RELATIONS, 'tables and subqueries');
  const name = parts[parts.length - 1];
  const defined =
    parts.length === 1 ? context.ctes.findLast(({ cte }) => sameName(cte.name, name)) : undefined;
  if (defined) {
    const { cte, context: around, selfReference } = defined;
    const analysed =
      selfReference?.(position) ??
      (cte.recursive ? analyseRecursive(cte, around) : analyseQuery(cte.query, around));
    return aliased(scoped(analysed), name, cte.columns, cte.position);
  }
  const passesTemporary =
    parts.length === 1 && context.temporaryViews?.includes(name.toLowerCase()) === false;
  const path = passesTemporary ? [context.viewDatabase ?? 'default', name] : parts;
  const entry = context.names.relation(path);
  if (!entry) {
    const known = [...context.ctes.map(({ cte }) => cte.name), ...context.names.relationNames()];
    const elsewhere = known.find((other) => other.endsWith(`.${name.toLowerCase()}`));
    throw analysisError(
      position,
      reason('TABLE_OR_VIEW_NOT_FOUND', 'There is no table or view `{name}`.{suggestion}', {
        name: parts.join('.'),
        suggestion: elsewhere ? ` Did you mean \`${elsewhere}\`?` : didYouMean(parts.join('.'), known),
      }),
    );
  }
  const { plan, columns } =
    entry.kind === 'leaf'
      ? aliased(leaf(entry.plan), name, [], position)
      : aliased(scoped(analyseView(entry, path, position, context)), name, entry.columns, position);
  const database = path.at(-2)?.toLowerCase() ?? context.names.database;
  return { plan, columns: columns.map((column) => ({ ...column, database })) };
}

function analyseValues(syntaxes: readonly Ast.Expression[], position: Position, context: Context): Scoped {
  let names: readonly string[] = ['col1'];
  const rows = syntaxes.map((syntax, i): readonly Expr[] => {
    const row = forbid(
      resolve(syntax, { context: { ...context, correlation: undefined }, columns: [] }),
      ROW_BY_ROW,
      syntax,
      'VALUES',
    );
    const cells =
      syntax.kind === 'row' && isCall(row, 'named_struct') ? row.args.filter((_, at) => at % 2 === 1) : [row];
    if (i === 0 && syntax.kind === 'row' && row.type.kind === 'struct')
      names = row.type.fields.map((field) => field.name);
    if (cells.length !== names.length)
      throw analysisError(
        syntax.position,
        reason('INVALID_INLINE_TABLE', 'This row has {cellCount} value(s), but the first has {nameCount}.', {
          cellCount: cells.length,
          nameCount: names.length,
        }),
      );
    return cells;
  });
  const output = names.map((name, i) =>
    newAttribute(
      name,
      commonType(
        rows.map((row) => row[i].type),
        position,
        `Column ${i + 1} of VALUES`,
        context.env.ansi,
      ),
    ),
  );
  return leaf({
    kind: 'local',
    output,
    rows: rows.map((row) =>
      row.map((cell, i) => at(position, () => cast(cell, output[i].type, context.env))),
    ),
  });
}

function analyseRange({ args, position }: Ast.Call, context: Context): Scoped {
  if (args.length < 1 || args.length > 4)
    throw analysisError(
      position,
      reason(
        'WRONG_NUM_ARGS',
        'range takes (end), or (start, end) with a step and a number of partitions if wanted.',
      ),
    );
  const values = args.map((arg) => constantInteger(arg, context, 'An argument of range'));
  const [start, end, step = 1n, given] = values.length === 1 ? [0n, ...values] : values;
  const splits = given === undefined ? context.leafParallelism : Number(given);
  if (step === 0n) throw analysisError(position, reason('INVALID_RANGE', 'The step of a range cannot be 0.'));
  if (splits < 1 || splits > MAX_PARTITIONS)
    throw analysisError(
      position,
      reason('INVALID_RANGE', 'A range has from 1 to {limit} partitions.', { limit: MAX_PARTITIONS }),
    );
  return leaf({ kind: 'range', output: [newAttribute('id', BIGINT)], start, end, step, splits });
}

function analyseSample(syntax: Ast.Relation & { kind: 'sample' }, context: Context): Scoped {
  const { plan, columns } = analyseRelation(syntax.child, context);
  const { size } = syntax;
  if ('rows' in size) {
    return {
      plan: {
        kind: 'limit',
        child: plan,
        count: Number(constantInteger(size.rows, context, 'The number of rows', 0n)),
        offset: 0,
      },
      columns,
    };
  }
  const seed = syntax.seed ?? seedFor(context, syntax);
  const condition = call('<', call('rand', literal(BIGINT, seed)), literal(DOUBLE, size.fraction));
  return {
    plan: { kind: 'filter', child: plan, condition, sample: { fraction: size.fraction, seed } },
    columns,
  };
}

function analyseLateralView(syntax: Ast.LateralViewBody, context: Context): Scoped {
  const { plan, columns } = syntax.child
    ? analyseRelation(syntax.child, context)
    : { plan: oneRow(), columns: [] };
  const { binding, args } = bindCall(syntax.call, { context, columns });
  if (binding.kind !== 'generator')
    throw analysisError(
      syntax.call.position,
      reason('NOT_A_GENERATOR', '{name} does not make rows, as explode does.', { name: syntax.call.name }),
    );
  for (const arg of args) forbid(arg, ROW_BY_ROW, syntax.call, 'FROM');
  const generator = generatorOf(syntax.call, binding, args, syntax.columns);
  const added = generator.generated.map((expr) => ({
    name: expr.name,
    qualifier: syntax.name?.toLowerCase(),
    expr,
  }));
  return {
    plan: { ...generator, child: plan, outer: generator.outer || syntax.outer },
    columns: [...columns, ...added],
  };
}
