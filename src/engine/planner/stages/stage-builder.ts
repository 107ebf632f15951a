// Turns the operators between two exchanges into one DuckDB statement for each task, and into columnar steps.
import type { ColumnarExpr } from '../../functions/columnar/expression';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { Direct, Fragment, StageSpec, TaskInput } from '../../contract/stage';
import { countedRows } from '../../functions/row-counter';
import { sqlName, TRUE } from '../../sql/plan/build';
import { nextId, type Expr, type Literal } from '../../contract/plan/expression';
import { isDeterministic } from '../../sql/plan/expression-tree';
import type { Join, Plan, Sort } from '../../contract/plan/nodes';
import { expressionsOf, nodesOf, outputOf } from '../../sql/plan/plan-tree';
import { applied, joinStep, operatorStep } from '../columnar/operators';
import { ExpressionCompiler } from '../columnar/expressions';
import { orUnsupported } from '../columnar/unsupported';
import type { PlanContext } from '../context';
import { broadcastSide, isShuffled } from '../physical/join-selection';
import { directOf } from './direct';
import { divider } from './division';
import { combine, concatenate, type Draft } from './draft';
import { aliased, castTo, stepSite, toSql, type SqlSite } from './expression-sql';
import { joinSql } from './join-sql';
import { cachedTasks, localTasks, rangeTasks, scanTasks, sourceTasks, stageTasks } from './leaves';
import { fuseAggregates, operatorSql } from './operator-sql';
import { selectFrom, typesOf } from './select-sql';

const MAX_TASKS = 100_000;
const SWITCHED_OFF = 'The setting `shufflebook.sql.columnar` is off.';
const COUNTED = new Set<Plan['kind']>([
  'filter',
  'join',
  'hash-aggregate',
  'generate',
  'expand',
  'window-group-limit',
  'take',
  'source',
]);

export interface StageContext extends PlanContext {
  readonly subqueries: ReadonlyMap<number, Literal>;
  /** The statement writes a table. It reads its input once, so executors gain nothing by loading it. */
  readonly writes?: boolean;
  /** Follows the operator that is its child, though the plan does not have it. */
  readonly extraSort?: Sort;
}

/** A column that a task adds to its rows, such as the partition that each goes to. */
export interface ExtraColumn {
  readonly type: Expr['type'];
  sql(site: SqlSite): string;
  columnar(compiler: ExpressionCompiler, partition: number): ColumnarExpr;
}

export function extraColumn(expr: Expr): ExtraColumn {
  return { type: expr.type, sql: (site) => toSql(expr, site), columnar: (compiler) => compiler.of(expr) };
}

export class StageBuilder {
  /** The operator that each row counter belongs to. */
  readonly counters = new Map<number, Plan>();

  constructor(
    private readonly context: StageContext,
    private readonly countsRows: boolean,
  ) {}

  /** The tasks give the plan's columns, then the extra ones, all by position and of exactly their types. */
  build(
    plan: Plan,
    name: string,
    extras: readonly ExtraColumn[] = [],
    limit = Infinity,
  ): StageSpec<Fragment> {
    const output = outputOf(plan);
    const columns = [...(output.length > 0 ? output : [TRUE]).map(extraColumn), ...extras];
    const compiler = new ExpressionCompiler(output, stepSite(this.context.subqueries));
    const divide = divider(plan, this.#site(0));
    const drafts = this.#tasks(plan);
    const direct = extras.length === 0 && limit === Infinity ? this.#direct(plan, drafts) : undefined;
    const usesSteps = this.context.settings.get('shufflebook.sql.columnar');
    const tasks = drafts.map((draft, partition) => {
      const list = columns.map(
        (column, i) => `${castTo(column.sql(this.#site(partition)), column.type)} AS c${i}`,
      );
      const step = orUnsupported(() =>
        applied([
          { kind: 'slice', start: 0, end: limit },
          { kind: 'project', columns: columns.map((column) => column.columnar(compiler, partition)) },
        ]),
      );
      const select = (sql: string): string => selectFrom(list, sql, limit < Infinity ? `LIMIT ${limit}` : '');
      const drafted = combine([[draft, output]], select, step);
      const task = usesSteps ? drafted : { ...drafted, columnar: undefined, whyNotColumnar: SWITCHED_OFF };
      return {
        ...task,
        division: divide(task),
        direct,
        whyNotColumnar: direct ? undefined : task.whyNotColumnar,
      };
    });
    return { name, tasks, types: typesOf(columns) };
  }

  #direct(plan: Plan, tasks: readonly Draft[]): Direct | undefined {
    const leaf = nodesOf(plan).find((node) => node.kind === 'scan' || node.kind === 'source');
    // No executor keeps a source's rows, so loading them never pays.
    const direct = this.context.writes || leaf?.kind === 'source' ? directOf(plan) : undefined;
    if (!direct) return undefined;
    const rowsIn = new Map(leaf?.kind === 'scan' ? leaf.files.map(({ fileId, rows }) => [fileId, rows]) : []);
    const readsWhole = (input: TaskInput): boolean =>
      input.kind !== 'file' || input.rows === rowsIn.get(input.fileId);
    if (!tasks.every(({ inputs }) => inputs.every(readsWhole))) return undefined;
    return { ...direct, counter: [...this.counters].findLast(([, node]) => node === leaf)?.[0] };
  }

  #site(partition: number): SqlSite {
    return { partition, subqueries: this.context.subqueries };
  }

  #tasks(plan: Plan): Draft[] {
    const [tasks, sort] = [this.#counted(plan), this.context.extraSort];
    if (sort?.child !== plan) return tasks;
    const [sql, step] = [
      operatorSql(sort, this.#site(0)),
      operatorStep(sort, stepSite(this.context.subqueries)),
    ];
    return tasks.map((task) => combine([[task, outputOf(plan)]], sql, step));
  }

  #counted(plan: Plan): Draft[] {
    const tasks = this.#uncounted(plan);
    if (!this.countsRows || !COUNTED.has(plan.kind)) return tasks;
    const counter = nextId();
    this.counters.set(counter, plan);
    return tasks.map((task) =>
      combine(
        [[task, outputOf(plan)]],
        (sql) => countedRows(counter, sql),
        (step) => ({ ...step, counter }),
      ),
    );
  }

  #uncounted(plan: Plan): Draft[] {
    switch (plan.kind) {
      case 'scan':
        return scanTasks(plan, this.context);
      case 'source':
        return sourceTasks(plan);
      case 'local':
        return localTasks(plan, this.context, this.#site(0));
      case 'range':
        return rangeTasks(plan);
      case 'cached':
        return cachedTasks(plan);
      case 'stage':
        return stageTasks(plan);
      case 'join':
        return this.#join(plan);
      case 'union':
        return plan.inputs.flatMap((input) => {
          const columns = outputOf(input).map((column, i) => aliased(sqlName(column), plan.output[i]));
          return this.#tasks(input).map((task) =>
            combine(
              [[task, outputOf(input)]],
              (sql) => selectFrom(columns, sql),
              (step) => step,
            ),
          );
        });
      case 'coalesce': {
        const tasks = this.#tasks(plan.child);
        const count = Math.min(plan.partitions, tasks.length);
        const start = (task: number): number => Math.floor((task * tasks.length) / count);
        return Array.from({ length: count }, (_, task) =>
          concatenate(tasks.slice(start(task), start(task + 1)), outputOf(plan)),
        );
      }
      default: {
        const node = plan.kind === 'hash-aggregate' ? fuseAggregates(plan) : plan;
        const shared = expressionsOf(node).every(isDeterministic)
          ? operatorSql(node, this.#site(0))
          : undefined;
        const step = operatorStep(node, stepSite(this.context.subqueries));
        return this.#tasks(node.child).map((task, partition) =>
          combine([[task, outputOf(node.child)]], shared ?? operatorSql(node, this.#site(partition)), step),
        );
      }
    }
  }

  #join(join: Join): Draft[] {
    const [left, right] = [this.#tasks(join.left), this.#tasks(join.right)];
    const render = joinSql(join, this.#site(0));
    const step = joinStep(join, stepSite(this.context.subqueries));
    const [leftColumns, rightColumns] = [outputOf(join.left), outputOf(join.right)];
    const pair = (a: Draft, b: Draft): Draft =>
      combine(
        [
          [a, leftColumns],
          [b, rightColumns],
        ],
        render,
        step,
      );
    if (isShuffled(join)) {
      if (left.length !== right.length)
        throw new Error(`The sides of a join have ${left.length} and ${right.length} partitions`);
      return left.map((task, i) => pair(task, right[i]));
    }
    if (!broadcastSide(join) && left.length * right.length > MAX_TASKS) {
      throw new ShufflebookError(
        'execution',
        reason(
          'TOO_MANY_TASKS',
          'A cartesian product of {leftCount} by {rightCount} partitions needs too many tasks. Add a join condition, or a COALESCE hint.',
          { leftCount: left.length, rightCount: right.length },
        ),
      );
    }
    return left.flatMap((a) => right.map((b) => pair(a, b)));
  }
}
