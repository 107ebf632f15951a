import type { Json } from '../../engine';
import type { IdKind, InputTable } from '../../ingest';
import type { TaskParameters } from '../parameters/parse';
import type { IdType } from './sql-text';
import type { Strategy, StrategyName } from './strategy';
import type { Script } from './script';

/** An analysis: nothing but Spark SQL, written for one task. */
export interface Module {
  readonly title: string;
  readonly strategies: readonly StrategyName[];
  /** Adds its steps to the script, and says which views are its results. */
  write(script: Script): readonly Output[];
}

export interface TaskContext {
  readonly parameters: TaskParameters;
  readonly strategy: Strategy;
  /** The number of shuffle partitions that the strategy works with. */
  readonly partitions: number;
  readonly idTypes: Readonly<Record<IdKind, IdType>>;
  readonly hasTable: (table: InputTable) => boolean;
  /** Whether the SQL has a `${name}` in place of each parameter's value, for an exported job to fill in. */
  readonly leavesBlanks?: boolean;
}

export interface Program {
  readonly inputs: readonly ModuleInput[];
  readonly settings: Readonly<Record<string, string>>;
  /** Whether statements may run side by side. A strategy that is there to be watched runs one job at a time. */
  readonly concurrent: boolean;
  /** For one session, in an order that works. They define and cache the views that the outputs read. */
  readonly steps: readonly Step[];
  readonly outputs: readonly Output[];
  readonly warnings: readonly string[];
  readonly findings: readonly Finding[];
}

export interface ModuleInput {
  readonly table: InputTable;
  /** Begins the sentence that says the table is missing. Absent if the module can do without it. */
  readonly neededBy?: string;
}

export interface Step {
  /** The view that it defines. Without one, all later statements wait for it. */
  readonly name?: string;
  /** Names the step's jobs, and heads it in the module's SQL. */
  readonly description: string;
  readonly sql: string;
  /** A warehouse would have built this table beforehand. Its cost is reported apart. */
  readonly upstream?: true;
}

/** A query whose rows become warnings. */
export interface Finding extends Pick<Step, 'description' | 'sql'> {
  readonly warnings: (rows: readonly (readonly Json[])[]) => string[];
}

export interface Output {
  readonly table: string;
  readonly view: string;
  readonly columns: readonly string[];
  readonly orderBy: readonly string[];
  /** Whether `perDay` gives the view a `date` column too. */
  readonly datedPerDay?: true;
  /** Its last stage reads the log, which no one task should have to do. */
  readonly scansLog?: true;
  /** It can be as large as its input, so no one task should have to sort it. */
  readonly large?: true;
}
