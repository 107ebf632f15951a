// Which of a plan's columns can be null, by Spark's rules. Where no rule is known, a column can.
import type { Attribute, Expr, Named } from '../../../contract/plan/expression';
import type { Plan } from '../../../contract/plan/nodes';
import type { Nullability } from '../../../core/spark-type';
import { childrenOf, outputOf } from '../../../sql/plan/plan-tree';
import { CachedTable } from '../../execution/cached-table';

const NULLABLE: Nullability = { nullable: true };
/** The literal, which says nothing of its type's parts. */
const NULL: Nullability = { nullable: true };
const NEVER: Nullability = { nullable: false };

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const NEVER_NULL =
  words(`count count_if approx_count_distinct row_number rank dense_rank ntile percent_rank cume_dist
  isnull isnotnull isnan <=> equal_null hash xxhash64 rand random randn uuid monotonically_increasing_id
  spark_partition_id current_date current_timestamp now pi e typeof`);

/** These are null only if an argument is. */
const NULL_IF_ARGUMENT_IS =
  words(`+ - * = < <= > >= and or not in negative positive abs & | ^ ~ concat upper lower
  length substring substr trim ltrim rtrim lpad rpad initcap reverse repeat replace regexp_replace regexp_extract like
  ilike rlike contains startswith endswith md5 sha1 year quarter month day dayofmonth dayofweek dayofyear weekofyear
  hour minute second date_add date_sub datediff add_months last_day date_format array_size size`);

const NUMBERS = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];

type Known = Map<number, Nullability>;

export function nullabilityOf(plan: Plan): Nullability[] {
  const known: Known = new Map();
  learn(plan, known);
  return outputOf(plan).map((column) => ofExpr(column, known));
}

function either(all: readonly Nullability[]): Nullability {
  const values = all.filter((one) => one !== NULL);
  const parts = values.every(({ parts }) => parts) ? values[0]?.parts : undefined;
  return {
    nullable: all.some(({ nullable }) => nullable),
    parts: parts?.map((_, i) => either(values.map((one) => one.parts?.[i] ?? NULLABLE))),
  };
}

function learn(plan: Plan, known: Known): void {
  for (const child of childrenOf(plan)) learn(child, known);
  const assign = (columns: readonly Attribute[], find: (i: number) => Nullability | undefined): void => {
    const found = columns.map((_, i) => find(i) ?? NULLABLE);
    columns.forEach(({ id }, i) => known.set(id, found[i]));
  };
  const compute = (columns: readonly Named[]): void =>
    assign(
      columns.map(({ attribute }) => attribute),
      (i) => ofExpr(columns[i].expr, known),
    );
  const merge = (output: readonly Attribute[], rows: readonly (readonly Expr[])[]): void =>
    assign(output, (i) => either(rows.map((row) => ofExpr(row[i], known))));
  switch (plan.kind) {
    case 'range':
      return assign(plan.output, () => NEVER);
    case 'source':
      return assign(plan.output, (i) => plan.definition.nullability?.[plan.columns[i]]);
    case 'cached': {
      const own = plan.data instanceof CachedTable ? nullabilityOf(plan.data.plan) : [];
      return assign(plan.output, (i) => own[plan.columns[i]]);
    }
    case 'local':
      return merge(plan.output, plan.rows);
    case 'expand':
      return merge(plan.output, plan.projections);
    case 'union':
      return merge(plan.output, plan.inputs.map(outputOf));
    case 'project':
      return compute(plan.columns);
    case 'aggregate':
      return compute([...plan.groups, ...plan.aggregates]);
    case 'window':
      return compute(plan.functions);
    case 'generate': {
      if (plan.outer || !/^(pos)?explode$/.test(plan.name)) return;
      const parts = [
        ...(plan.name === 'explode' ? [] : [NEVER]),
        ...(ofExpr(plan.args[0], known).parts ?? []),
      ];
      return assign(plan.generated, (i) => parts[i]);
    }
    case 'join': {
      const sides = { left: [plan.right], right: [plan.left], full: [plan.left, plan.right] };
      const padded = plan.type in sides ? sides[plan.type as keyof typeof sides].flatMap(outputOf) : [];
      return assign(padded, (i) => ({ ...ofExpr(padded[i], known), nullable: true }));
    }
  }
}

function ofExpr(expr: Expr, known: Known): Nullability {
  if (expr.kind === 'attribute') return known.get(expr.id) ?? NULLABLE;
  if (expr.kind === 'literal') return expr.value === null ? NULL : NEVER;
  if (expr.kind === 'window') return ofExpr(expr.call, known);
  if (expr.kind === 'subquery') return { nullable: expr.mode !== 'exists' };
  if (!('args' in expr)) return NULLABLE;
  if (expr.kind === 'grouping' || NEVER_NULL.has(expr.name)) return NEVER;
  const args = expr.args.map((arg) => ofExpr(arg, known));
  const any = args.some(({ nullable }) => nullable);
  const every = (step: number, from: number): Nullability[] => args.filter((_, i) => i % step === from);
  switch (expr.name) {
    case 'array':
      return { nullable: false, parts: [either(args)] };
    case 'map':
      return { nullable: false, parts: [NEVER, either(every(2, 1))] };
    case 'struct':
      return { nullable: false, parts: args };
    case 'named_struct':
      return { nullable: false, parts: every(2, 1) };
    case 'collect_list':
    case 'collect_set':
    case 'array_agg':
      return { nullable: false, parts: [{ ...args[0], nullable: false }] };
    case 'split':
      return { nullable: any, parts: [NEVER] };
    case 'getfield': {
      const [base, index] = expr.args;
      const field =
        base.type.kind === 'struct' && index.kind === 'literal' && args[0].parts?.[Number(index.value)];
      return field ? { ...field, nullable: any || field.nullable } : NULLABLE;
    }
    case 'coalesce':
    case 'nvl':
    case 'ifnull':
    case 'greatest':
    case 'least':
      return { ...either(args), nullable: args.every(({ nullable }) => nullable) };
    case 'if':
      return either(args.slice(1));
    case 'case':
      return args.length % 2 === 0 ? NULLABLE : either([...every(2, 1), ...args.slice(-1)]);
    case 'concat_ws':
      return args[0];
    case 'cast': {
      const [from, to] = [NUMBERS.indexOf(expr.args[0].type.kind), NUMBERS.indexOf(expr.type.kind)];
      return { nullable: any || !(expr.type.kind === 'string' || (from >= 0 && to >= from)) };
    }
    default:
      return { nullable: any || !NULL_IF_ARGUMENT_IS.has(expr.name) || expr.type.kind === 'decimal' };
  }
}
