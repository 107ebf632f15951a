// From a checked request to the statements that answer it.
import type { Engine } from '../../engine';
import { storedIdTypes } from '../../ingest';
import type { Analysis, Output, Program } from './analysis';
import { Script } from './script';
import { DEFAULT_PARTITIONS, settingsOf, STRATEGIES, type Strategy, type StrategyName } from './strategy';

export interface CheckedRun<P extends object = object> {
  readonly analysis: Analysis<P>;
  readonly parameters: P;
  /** Whether the tables that are `datedPerDay` have their date. */
  readonly perDay: boolean;
  readonly strategy: StrategyName;
}

export function newScript<P extends object>(
  engine: Engine,
  run: CheckedRun<P>,
  usesPlaceholders = false,
): Script<P> {
  const strategy: Strategy = STRATEGIES[run.strategy];
  const chosen = engine.session.settings
    .list()
    .find(({ key, explicit }) => key === 'spark.sql.shuffle.partitions' && explicit);
  return new Script({
    parameters: run.parameters,
    strategy,
    partitions: Math.min(
      10_000,
      Number(chosen?.value ?? DEFAULT_PARTITIONS) * (strategy.partitionFactor ?? 1),
    ),
    idTypes: storedIdTypes(engine),
    hasTable: (table) => engine.catalog.table(table) !== undefined,
    columnsOf: (table) => engine.catalog.table(table)?.schema ?? [],
    usesPlaceholders,
  });
}

export function programFor(engine: Engine, run: CheckedRun, usesPlaceholders = false): Program {
  const script = newScript(engine, run, usesPlaceholders);
  run.analysis.write(script);
  const { inputs, steps, warnings, findings, context } = script;
  return {
    inputs,
    concurrent: context.strategy.reads === 'layout',
    steps,
    warnings,
    findings,
    outputs: run.analysis.tables,
    settings: settingsOf(context.strategy, context.partitions),
  };
}

/** An output's columns and order in one run: `perDay` puts the date first in both. */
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
