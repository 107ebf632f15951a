// What a DataFrame is underneath: a definition for the driver, and the requests that can be made about it.
import type * as Ast from '../../../contract/ast';
import type { FrameOperation, UnaryOperation } from '../../../contract/frames';
import type { Schema, StructType } from '../../../core/types';
import {
  replaceDeferred,
  type Deferred,
  type FrameRecipe,
  type FrameResults,
  type FrameRows,
} from '../../rdd/frame-protocol';
import { Once } from '../../rdd/once';
import { check } from '../arguments';
import type { Connection, Shared } from '../connection';
import { frameOf, queryOf } from './syntax';

const handles = new WeakMap<object, FrameHandle>();

/** A tree as it travels, with ids for the DataFrames in it, and those DataFrames. */
function detached<T>(tree: T, connection: Connection): [T, Shared[]] {
  const uses = new Set<Shared>();
  const copy = replaceDeferred(tree, (part: Deferred<Shared>) => {
    if (!('frame' in part)) return part;
    check(part.frame.connection === connection, 'A DataFrame', 'others of its own SparkSession', "another's");
    uses.add(part.frame);
    return { ...part, frame: part.frame.definition.id };
  });
  return [copy, [...uses]];
}

/** Like all requests here, it does not wait for the connection's background work. */
export function execute(
  connection: Connection,
  operator: string,
  tree: Ast.Statement,
  maxRows?: number,
): Promise<FrameRows> {
  const [statement, uses] = detached(tree, connection);
  return connection.act(operator, { kind: 'execute', statement, maxRows }, uses);
}

export class FrameHandle {
  readonly shared: Shared;
  /** The plan that adaptive execution ended with, once all its rows have been collected. */
  finalPlan?: string;
  readonly #described = new Once<FrameResults['describe']>();

  constructor(
    readonly connection: Connection,
    recipe: FrameRecipe,
    uses: readonly Shared[] = [],
  ) {
    this.shared = connection.share(this, { kind: 'frame', id: connection.nextId(), recipe }, uses);
  }

  static find(frame: unknown): FrameHandle | undefined {
    return handles.get(frame as object);
  }

  static of(frame: unknown, operator = 'This'): FrameHandle {
    const handle = FrameHandle.find(frame);
    check(handle !== undefined, operator, 'a DataFrame', frame);
    return handle as FrameHandle;
  }

  static over(connection: Connection, tree: FrameOperation): FrameHandle {
    const [operation, uses] = detached(tree, connection);
    return new FrameHandle(connection, { kind: 'operation', operation }, uses);
  }

  /** One that is worked out when it is first needed, since that takes an answer from the driver. */
  static later(connection: Connection, work: () => Promise<FrameHandle>): FrameHandle {
    const handle = new FrameHandle(connection, { kind: 'same', frame: -1 });
    const { shared } = handle;
    const working = new Once<void>();
    shared.prepare = () =>
      working.get(async () => {
        const result = await work();
        shared.definition = { kind: 'frame', id: handle.id, recipe: { kind: 'same', frame: result.id } };
        shared.uses = [result.shared];
      });
    return handle;
  }

  get id(): number {
    return this.shared.definition.id;
  }

  attach(frame: object): void {
    handles.set(frame, this);
  }

  followedBy(operation: UnaryOperation): FrameHandle {
    return FrameHandle.over(this.connection, { ...operation, input: frameOf(this.shared) });
  }

  ask<K extends 'describe' | 'fingerprint' | 'level'>(
    kind: K,
    operator: string = kind,
  ): Promise<FrameResults[K]> {
    return this.connection.act(operator, { kind, frame: this.id }, [this.shared]);
  }

  describe(operator = 'schema'): Promise<FrameResults['describe']> {
    return this.#described.get(() => this.ask('describe', operator));
  }

  async schema(): Promise<Schema> {
    return ((await this.describe()).type as StructType).fields;
  }

  async rows(operator: string, maxRows?: number): Promise<FrameRows> {
    const result = await execute(
      this.connection,
      operator,
      { kind: 'query', query: queryOf(this.shared) },
      maxRows,
    );
    if (maxRows === undefined) this.finalPlan = result.finalPlan;
    return result;
  }
}
