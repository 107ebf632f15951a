import type { Reason } from '../../engine';
import type { Finding, AnalysisInput, ScriptContext, ScriptStep } from './analysis';

/** Without it, whatever is cached after a shuffle keeps Spark's 200 partitions. */
export const COALESCED_CACHES: ScriptStep = {
  description: 'Let AQE merge the small partitions of cached tables too',
  sql: 'SET spark.sql.optimizer.canChangeCachedPlanOutputPartitioning = true',
};

/** Collects the statements of one analysis run. `P` is the parameters that its writer reads. */
export class Script<P extends object = object> {
  readonly inputs: AnalysisInput[] = [];
  readonly steps: ScriptStep[] = [];
  readonly warnings: Reason[] = [];
  readonly findings: Finding[] = [];
  readonly #names = new Set<string>();

  constructor(readonly context: ScriptContext<P>) {}

  /** The column by which sessions are grouped and joined. */
  get sessionKey(): string {
    return this.context.strategy.reads === 'layout' ? 'session_key' : 'session_id';
  }

  /** That column, and the id that results show. */
  get sessionColumns(): string[] {
    return [...new Set([this.sessionKey, 'session_id'])];
  }

  /** `view`, `cache` and `upstream` return the name. A view that several steps need is defined the first time it is asked for. */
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
  value(placeholder: string, text: string | number): string {
    return this.context.usesPlaceholders ? `\${${placeholder}}` : String(text);
  }

  /** The hint for a join with a handful of rows, with a space before it. */
  smallSide(alias: string): string {
    return this.context.strategy.neverBroadcasts ? '' : ` /*+ BROADCAST(${alias}) */`;
  }

  #define(name: string, step: ScriptStep): string {
    if (!this.#names.has(name)) this.steps.push({ name, ...step });
    this.#names.add(name);
    return name;
  }
}
