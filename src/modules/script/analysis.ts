import type { FieldReference, Json, Reason, Schema } from '../../engine';
import type { AnalysisNeeds, IdKind, InputTable } from '../../ingest';
import type { ParameterSchema } from '../parameters/schemas';
import type { Script } from './script';
import type { IdType } from './sql-text';
import type { Strategy, StrategyName } from './strategy';

/** An analysis's manifest. `P` is its checked parameters. The public interface calls an analysis a "module". */
export interface Analysis<
  P extends object = object,
  Name extends string = string,
> extends AnalysisNeeds<Name> {
  readonly title: string;
  /** What a message that begins with it calls it. By default "This analysis". */
  readonly subject?: Reason;
  readonly parameters: ParameterSchema<P>;
  /** Its result tables. */
  readonly tables: readonly Output[];
  /** The default, `tuned`, comes first. */
  readonly strategies: readonly StrategyName[];
  /** Adds to the script the Spark SQL that defines each table's view. */
  write(script: Script<P>): void;
  /**
   * For an exported job: the Python that computes a placeholder's SQL from the parameters `p`. A placeholder that is
   * just a list or an integer parameter needs none.
   */
  placeholders?(idTypes: ScriptContext['idTypes']): Record<string, string>;
}

/** Infers the type of the parameters from their schema, and keeps the name's literal type. */
export function defineAnalysis<P extends object, const Name extends string>(
  analysis: Analysis<P, Name>,
): Analysis<P, Name> {
  return analysis;
}

export interface ScriptContext<P extends object = object> {
  readonly parameters: P;
  readonly strategy: Strategy;
  /** The number of shuffle partitions that the strategy works with. */
  readonly partitions: number;
  readonly idTypes: Readonly<Record<IdKind, IdType>>;
  readonly hasTable: (table: InputTable) => boolean;
  /** The stored table's columns, which for a log include its own. None if it is not stored. */
  readonly columnsOf: (table: InputTable) => Schema;
  /** Whether the SQL has a `${name}` in place of each parameter's value, for an exported job to fill in. */
  readonly usesPlaceholders?: boolean;
}

export interface Program {
  readonly inputs: readonly AnalysisInput[];
  readonly settings: Readonly<Record<string, string>>;
  /** Whether statements may run side by side. A strategy that is there to be watched runs one job at a time. */
  readonly concurrent: boolean;
  /** For one session, in an order that works. They define and cache the views that the outputs read. */
  readonly steps: readonly ScriptStep[];
  readonly outputs: readonly Output[];
  readonly warnings: readonly Reason[];
  readonly findings: readonly Finding[];
}

export interface AnalysisInput {
  readonly table: InputTable;
  /** Begins the sentence that says the table is missing. Absent if the analysis can do without it. */
  readonly neededBy?: Reason | FieldReference;
}

export interface ScriptStep {
  /** The view that it defines. Without one, all later statements wait for it. */
  readonly name?: string;
  /** Names the step's jobs, and heads it in the analysis's SQL. */
  readonly description: string;
  readonly sql: string;
  /** An upstream ETL job would have built this table beforehand, so its cost is reported separately. */
  readonly upstream?: true;
}

/** A query whose rows become warnings. */
export interface Finding extends Pick<ScriptStep, 'description' | 'sql'> {
  readonly warnings: (rows: readonly (readonly Json[])[]) => Reason[];
}

/** A result table, and the view that has its rows. */
export interface Output {
  readonly table: string;
  readonly view: string;
  readonly columns: readonly string[];
  readonly orderBy: readonly string[];
  /** The columns, never null, that identify a row within a run. Empty for a table of one row. */
  readonly key?: readonly string[];
  /** Whether `perDay` gives the view a `date` column too. */
  readonly datedPerDay?: true;
  /** Whether `breakdown` gives the view a `segment` column too. */
  readonly segmented?: true;
  /** Its last stage reads the log, which no one task should have to do. */
  readonly scansLog?: true;
  /** It can be as large as its input, so no one task should have to sort it. */
  readonly large?: true;
  /** The option `detail: false` leaves it out of a stored result, even when it is empty. */
  readonly detail?: true;
}
