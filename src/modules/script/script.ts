import type { Finding, ModuleInput, Step, TaskContext } from './analysis';
import type { TaskParameters } from '../parameters/parse';

/** A parameter, or a piece of SQL that follows from one. */
export type Blank =
  | Exclude<keyof TaskParameters, 'startDate' | 'endDate' | 'perDay'>
  | 'dateRange'
  | 'flowSteps'
  | 'flowLetters'
  | 'flowTests'
  | 'flowLength';

/** The statements of one task, as a module and the pieces that it uses write them. */
export class Script {
  readonly inputs: ModuleInput[] = [];
  readonly steps: Step[] = [];
  readonly warnings: string[] = [];
  readonly findings: Finding[] = [];
  readonly #names = new Set<string>();

  constructor(readonly context: TaskContext) {}

  /** The column by which sessions are grouped and joined. */
  get sessionKey(): string {
    return this.context.strategy.reads === 'layout' ? 'session_key' : 'session_id';
  }

  /** That column, and the id that results show. */
  get sessionColumns(): string[] {
    return [...new Set([this.sessionKey, 'session_id'])];
  }

  /** Each of these returns the name. A piece that several steps need is defined the first time it is asked for. */
  view(name: string, description: string, query: string): string {
    return this.#define(name, { description, sql: `CREATE TEMPORARY VIEW ${name} AS\n${query}` });
  }

  cache(name: string, description: string, query: string): string {
    return this.#define(name, { description, sql: `CACHE TABLE ${name} AS\n${query}` });
  }

  upstream(name: string, description: string, query: string): string {
    return this.#define(name, {
      description: `Pre-aggregation: ${description}`,
      sql: `CACHE TABLE ${name} AS\n${query}`,
      upstream: true,
    });
  }

  /** Every parameter's value gets into the SQL through this. `text` is its SQL. */
  value(blank: Blank, text: string | number): string {
    return this.context.leavesBlanks ? `\${${blank}}` : String(text);
  }

  /** The hint for a join with a handful of rows, with a space before it. */
  smallSide(alias: string): string {
    return this.context.strategy.neverBroadcasts ? '' : ` /*+ BROADCAST(${alias}) */`;
  }

  #define(name: string, step: Step): string {
    if (!this.#names.has(name)) this.steps.push({ name, ...step });
    this.#names.add(name);
    return name;
  }
}
