import { didYouMean, ShufflebookError, type Engine, type Json } from '../../engine';
import { storedIdTypes } from '../../ingest';
import { ADS } from './ads';
import { HOT_PRODUCTS } from './hot-products';
import type { Module, Output, Program } from '../script/analysis';
import { PAGE_FLOW } from './page-flow';
import { parseParameters, type TaskParameters } from '../parameters/parse';
import { SESSIONS } from './sessions';
import {
  DEFAULT_PARTITIONS,
  settingsOf,
  STRATEGIES,
  type Strategy,
  type StrategyName,
} from '../script/strategy';
import { Script } from '../script/script';
import { withDates } from '../parameters/yesterday';

export type ModuleName = 'sessions' | 'page-flow' | 'hot-products' | 'ads';

export interface StrategyInfo {
  readonly name: string;
  readonly summary: string;
}

const DEFINITIONS: Readonly<Record<ModuleName, Module>> = {
  sessions: SESSIONS,
  'page-flow': PAGE_FLOW,
  'hot-products': HOT_PRODUCTS,
  ads: ADS,
};
const DEFAULT_STRATEGY = 'tuned';

export const MODULES = Object.keys(DEFINITIONS) as readonly ModuleName[];

export interface CheckedTask {
  readonly module: Module;
  readonly parameters: TaskParameters;
  readonly strategy: StrategyName;
}

export function moduleNamed(module: string): Module {
  if (Object.hasOwn(DEFINITIONS, module)) return DEFINITIONS[module as ModuleName];
  throw new ShufflebookError('parameter', `There is no module \`${module}\`.${didYouMean(module, MODULES)}`);
}

export function strategiesOf(module: ModuleName): StrategyInfo[] {
  return moduleNamed(module).strategies.map((name) => ({ name, summary: STRATEGIES[name].summary }));
}

/** Throws what `runTask` would for a wrong module, parameter or strategy, without needing any data. */
export function checkTask(name: string, param: Json = {}, given = DEFAULT_STRATEGY): CheckedTask {
  const module = moduleNamed(name);
  const strategy = module.strategies.find((known) => known === given);
  if (!strategy) {
    throw new ShufflebookError(
      'parameter',
      `The module \`${name}\` has no strategy \`${given}\`. It has: ${module.strategies.join(', ')}.`,
    );
  }
  return { module, parameters: parseParameters(withDates(param, 'UTC')), strategy };
}

export function newScript(engine: Engine, task: CheckedTask, leavesBlanks = false): Script {
  const strategy: Strategy = STRATEGIES[task.strategy];
  const chosen = engine.session.settings
    .list()
    .find(({ key, explicit }) => key === 'spark.sql.shuffle.partitions' && explicit);
  return new Script({
    parameters: task.parameters,
    strategy,
    partitions: Math.min(
      10_000,
      Number(chosen?.value ?? DEFAULT_PARTITIONS) * (strategy.partitionFactor ?? 1),
    ),
    idTypes: storedIdTypes(engine),
    hasTable: (table) => engine.catalog.table(table) !== undefined,
    leavesBlanks,
  });
}

export function programFor(engine: Engine, task: CheckedTask, leavesBlanks = false): Program {
  const script = newScript(engine, task, leavesBlanks);
  const outputs = task.module.write(script);
  const { inputs, steps, warnings, findings, context } = script;
  return {
    inputs,
    concurrent: context.strategy.reads === 'layout',
    steps,
    warnings,
    findings,
    outputs,
    settings: settingsOf(context.strategy, context.partitions),
  };
}

/** An output's columns and order in one task: `perDay` puts the date first in both. */
export function outputShape(output: Output, perDay: boolean): Pick<Output, 'columns' | 'orderBy'> {
  const date = output.datedPerDay && perDay ? ['date'] : [];
  return { columns: [...date, ...output.columns], orderBy: [...date, ...output.orderBy] };
}

export function resultSql(output: Output, perDay: boolean): string {
  const { columns, orderBy } = outputShape(output, perDay);
  const list = columns.length > 6 ? `\n  ${columns.join(',\n  ')}` : ` ${columns.join(', ')}`;
  const order = orderBy.length > 0 ? `\nORDER BY ${orderBy.join(', ')}` : '';
  return `SELECT${list}\nFROM ${output.view}${order}`;
}

/** The Spark SQL that a task with these parameters runs, as a script that ends with a query for each result. */
export function moduleSql(
  engine: Engine,
  module: ModuleName,
  param: Record<string, Json> = {},
  strategy?: string,
): string {
  const timeZone = engine.session.settings.get('spark.sql.session.timeZone');
  const task = checkTask(module, withDates(param, timeZone), strategy);
  const { settings, steps, findings, outputs } = programFor(engine, task);
  const assignments = Object.entries(settings).map(([key, value]) => `SET ${key} = ${value}`);
  const preamble =
    assignments.length > 0
      ? [{ description: STRATEGIES[task.strategy].summary, sql: assignments.join(';\n') }]
      : [];
  const queries = outputs.map((output) => ({
    description: `Result: ${output.table}`,
    sql: resultSql(output, task.parameters.perDay),
  }));
  return [...preamble, ...steps, ...findings, ...queries]
    .map(({ description, sql }) => `-- ${description}\n${sql};\n`)
    .join('\n');
}
