// What a SparkSession tells the driver. DataFrames travel beside RDDs, on the same link.
import type { Batch } from '../../batch/batch';
import type { IfExists, Statement } from '../../contract/ast';
import type { FrameOperation } from '../../contract/frames';
import type { FileOutput, FileRequest, Parameter, QueryOptions } from '../../contract/query';
import type { ResolvedType, SparkType } from '../../core/spark-type';
import type { StorageLevel } from '../../contract/storage-level';
import type { Schema, Value } from '../../core/types';

/** Stands in a syntax tree for what only the driver can make, since the caller has no parser and no `Frame`. */
export type Deferred<FrameId = number> =
  | { readonly deferred: 'expression' | 'item'; readonly text: string }
  | { readonly deferred: 'type'; readonly type: SparkType }
  | { readonly deferred: 'frame' | 'query'; readonly frame: FrameId };

/** A copy of a tree, with each `Deferred` replaced. */
export function replaceDeferred<T, FrameId>(tree: T, replace: (part: Deferred<FrameId>) => unknown): T {
  if (Array.isArray(tree)) return tree.map((part) => replaceDeferred(part, replace)) as T;
  if (typeof tree !== 'object' || tree === null || tree instanceof Map || ArrayBuffer.isView(tree))
    return tree;
  if ('deferred' in tree) return replace(tree as unknown as Deferred<FrameId>) as T;
  return Object.fromEntries(
    Object.entries(tree).map(([key, part]) => [key, replaceDeferred(part, replace)]),
  ) as T;
}

export type FrameRecipe =
  | { readonly kind: 'operation'; readonly operation: FrameOperation }
  /** One that was worked out later, from its input's columns or rows. */
  | { readonly kind: 'same' | 'checkpoint'; readonly frame: number }
  /** A command runs when it is first used. */
  | { readonly kind: 'sql'; readonly text: string; readonly parameters?: Readonly<Record<string, Parameter>> }
  | { readonly kind: 'table'; readonly name: readonly string[] }
  | ({ readonly kind: 'rows'; readonly rows: readonly (readonly Value[])[] } & ResolvedType)
  | ({ readonly kind: 'batches'; readonly batches: readonly Batch[] } & ResolvedType)
  | ({ readonly kind: 'files' } & Omit<FileRequest, 'timeZone' | 'settings'>);

export interface FrameDefinition {
  readonly kind: 'frame';
  readonly id: number;
  readonly recipe: FrameRecipe;
}

export type FrameAction =
  | { readonly kind: 'describe' | 'fingerprint' | 'level'; readonly frame: number }
  | { readonly kind: 'persist'; readonly frame: number; readonly level: StorageLevel }
  /** The view that a cell's result is shown from keeps no cache alive. */
  | {
      readonly kind: 'view';
      readonly frame: number;
      readonly name: readonly string[];
      readonly ifExists: IfExists;
      readonly ofResult?: true;
    }
  | { readonly kind: 'execute'; readonly statement: Statement; readonly maxRows?: number }
  | { readonly kind: 'save'; readonly output: FileOutput }
  | { readonly kind: 'type'; readonly type: SparkType };

export interface FrameResults {
  describe: ResolvedType & { readonly local: boolean };
  fingerprint: string;
  level: StorageLevel;
  persist: void;
  view: void;
  save: void;
  execute: FrameRows;
  type: ResolvedType;
}

export interface FrameRows {
  readonly schema: Schema;
  readonly rows: readonly (readonly Value[])[];
  readonly truncated: boolean;
  readonly timeZone: string;
  readonly finalPlan?: string;
}

export interface FrameOptions extends QueryOptions {
  readonly warnings: Set<string>;
}

/** The session's side of one context's DataFrames. */
export interface Frames {
  define(definition: FrameDefinition): void;
  /** `reached` has every DataFrame that the action's own were made from. */
  perform(action: FrameAction, reached: readonly number[], options: FrameOptions): Promise<unknown>;
  forget(id: number): void;
  forgetAll(): void;
}
