// From a checked request to the statements that answer it.
import type { Engine } from '../../engine';
import { storedIdTypes } from '../../ingest';
import type { Analysis, Output, Program } from './analysis';
import { Script } from './script';
import { DEFAULT_PARTITIONS, settingsOf, STRATEGIES, type Strategy, type StrategyName } from './strategy';

/** Which of the columns that come and go a run's tables have. */
export interface RunShape {
  /** Whether the tables that are `datedPerDay` have their date. */
  readonly perDay: boolean;
  /** Whether the tables that are `segmented` have their segment. */
  readonly bySegment: boolean;
}

export interface CheckedRun<P extends object = object> extends RunShape {
  readonly analysis: Analysis<P>;
  readonly parameters: P;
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

/** A column that only some runs give. A stored table has it for all of them, with this type. */
export interface OptionalColumn {
  readonly name: string;
  readonly type: 'DATE' | 'STRING';
  readonly givenBy: keyof RunShape;
}

export function optionalColumns({ datedPerDay, segmented }: Output): OptionalColumn[] {
  return [
    ...(datedPerDay ? [{ name: 'date', type: 'DATE', givenBy: 'perDay' } as const] : []),
    ...(segmented ? [{ name: 'segment', type: 'STRING', givenBy: 'bySegment' } as const] : []),
  ];
}

/** An output's columns and order in one run. The optional columns that it gives come first in both. */
export function outputShape(output: Output, shape: RunShape): Pick<Output, 'columns' | 'orderBy'> {
  const given = optionalColumns(output).flatMap(({ name, givenBy }) => (shape[givenBy] ? [name] : []));
  return { columns: [...given, ...output.columns], orderBy: [...given, ...output.orderBy] };
}

export function resultSql(output: Output, shape: RunShape): string {
  const { columns, orderBy } = outputShape(output, shape);
  const list = columns.length > 6 ? `\n  ${columns.join(',\n  ')}` : ` ${columns.join(', ')}`;
  const order = orderBy.length > 0 ? `\nORDER BY ${orderBy.join(', ')}` : '';
  return `SELECT${list}\nFROM ${output.view}${order}`;
}
