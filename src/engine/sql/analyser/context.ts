import type { Settings } from '../../core/settings/settings';
import { reason, type Reason } from '../../core/reason';
import type { Schema } from '../../core/types';
import { placed, ShufflebookError, type Position } from '../../core/errors';
import type { UserFunction } from '../../functions/kernels/protocol';
import type { Parameter } from '../../contract/query';
import type * as Ast from '../../contract/ast';
import type { Frame } from '../../contract/frames';
import type { Environment } from '../../functions/binding/binding';
import type { Expr } from '../../contract/plan/expression';
import type { Plan } from '../../contract/plan/nodes';
import type { Correlation } from './correlation';

export interface View {
  readonly kind: 'view';
  readonly temporary: boolean;
  readonly query: Ast.Query;
  /** The view's own names for its columns. With none it has the query's. */
  readonly columns: readonly string[];
  /** Absent for a view that was not analysed when it was made. */
  readonly binding?: ViewBinding;
  /** The only temporary views that its query can mean. Absent: any. */
  readonly temporaryViews?: readonly string[];
}

/** What a view's query meant when the view was made, and must go on meaning. */
export interface ViewBinding {
  /** The query's columns. They are found again by these names, and cast to these types. */
  readonly output: Schema;
  /** The settings that bear on analysis. One that is missing follows the session. */
  readonly settings: Readonly<Record<string, string>>;
  /** Where its query's unqualified tables are. Absent: in `default`. */
  readonly database?: string;
}

/** What a name in FROM stands for. */
export type CatalogEntry =
  | View
  /** With attributes of its own, so that a table can be joined with itself. */
  | { readonly kind: 'leaf'; readonly plan: Plan };

/** What the analyser needs of a session. */
export interface Names {
  /** Where unqualified tables are. */
  readonly database: string;
  relation(name: readonly string[]): CatalogEntry | undefined;
  relationNames(): string[];
  userFunction(name: string): UserFunction | undefined;
  userFunctionNames(): string[];
  /** The names with the temporary views that a DataFrame was made under. */
  asOf?(views: object): Names;
  /** A scan of the DataFrame's cache, if it has one. */
  cachedFrame?(frame: Frame): Plan | undefined;
  /** Gives what `work` does, perhaps from an earlier analysis. */
  frameAnalysis?(frame: Frame, work: () => Scoped): Scoped;
}

export interface StatementContext {
  readonly names: Names;
  readonly settings: Settings;
  readonly env: Environment;
  readonly leafParallelism: number;
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly warnings: Set<string>;
}

export interface Context extends StatementContext {
  /** Innermost last. Each is analysed afresh wherever it is used, in the context of its definition. */
  readonly ctes: readonly CteInScope[];
  /** Set inside a subquery. */
  readonly correlation?: Correlation;
  /** The views being expanded, to catch one that refers to itself. */
  readonly views: readonly string[];
  /** Inside a view, its `temporaryViews`. */
  readonly temporaryViews?: readonly string[];
  /** Inside a view, where its unqualified tables are. */
  readonly viewDatabase?: string;
  readonly work: { expressions: number; relations: number };
  /** A CTE that is used twice draws the same random numbers both times. */
  readonly seeds: Map<object, bigint>;
}

export interface CteInScope {
  readonly cte: Ast.Cte;
  readonly context: Context;
  /** Set inside a recursive CTE: what its own name means there. */
  readonly selfReference?: (position: Position) => Analysed;
}

/** A column that a name can refer to. */
export interface ScopeColumn {
  readonly name: string;
  /** In lower case. */
  readonly qualifier?: string;
  /** That of the table, while the qualifier is the table's own name. In lower case. */
  readonly database?: string;
  readonly expr: Expr;
  /** One side's key in a USING join: left out of `*`, and found only with its qualifier. */
  readonly hidden?: boolean;
  readonly origin?: Origin;
}

/** The DataFrames that have passed a column on unchanged, the nearest first. */
export interface Origin {
  readonly frame: Frame;
  readonly name: string;
  readonly ordinal: number;
  readonly from?: Origin;
}

export interface Scoped {
  readonly plan: Plan;
  readonly columns: readonly ScopeColumn[];
}

/** A whole query: the plan's output is exactly these columns. */
export interface Analysed {
  readonly plan: Plan;
  readonly names: readonly string[];
}

export function analysisError(position: Position, why: Reason): ShufflebookError {
  return new ShufflebookError('analysis', why, position);
}

/** Runs a step that knows nothing of places, and places its error. */
export function at<T>(position: Position, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof ShufflebookError ? placed(error, position) : error;
  }
}

export const MAX_RELATIONS = 2_000;
export const MAX_EXPRESSION_PARTS = 300_000;

export function tooLarge(position: Position, limit: number, what: string): ShufflebookError {
  const why = reason(
    'QUERY_TOO_LARGE',
    'With its views, CTEs and aliases written out, the query has more than {limit} {what}. Store a part of it as a table.',
    { limit: limit.toLocaleString('en'), what },
  );
  return new ShufflebookError('unsupported', why, position);
}

export function seedFor(context: Context, syntax: object): bigint {
  const seed = context.seeds.get(syntax) ?? context.env.nextSeed();
  context.seeds.set(syntax, seed);
  return seed;
}

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
