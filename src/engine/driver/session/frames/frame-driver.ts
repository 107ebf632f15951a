// The driver's side of one context's DataFrames.
import type { Query, Statement } from '../../../contract/ast';
import { NOWHERE, type Frame } from '../../../contract/frames';
import type { QueryOptions } from '../../../contract/query';
import { errorData, errorFrom, ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { structOf } from '../../../core/types';
import { ChainAnalyser } from '../../../sql/analyser/frame-chains';
import { frameQuery } from '../../../sql/analyser/frames';
import { parseSelectItem } from '../../../sql/parser/standalone';
import {
  replaceDeferred,
  type Deferred,
  type FrameAction,
  type FrameDefinition,
  type FrameOptions,
  type FrameRecipe,
  type FrameResults,
  type Frames,
} from '../../rdd/frame-protocol';
import { Once } from '../../rdd/once';
import { execute } from '../commands';
import type { Listing } from '../commands/listing';
import { ActiveStatement, schemaOf, type SessionState } from '../state/statement';
import { fingerprintOf } from './fingerprint';
import { checkpointOf, leafOf, type Leaf } from './leaves';
import { nullabilityOf } from './nullability';
import { resolveType } from './spark-types';

interface Linked extends Omit<Leaf, 'operation'> {
  readonly frame: Frame;
}

interface Entry {
  readonly recipe: FrameRecipe;
  readonly linking: Once<Linked>;
  linked?: Linked;
  /** Set once a temporary view reads it, which may outlast the caller's handle. */
  keepsFiles?: true;
  keepsCache?: true;
}

/** Frees the files of a checkpoint that a view had kept. */
const unread = new FinalizationRegistry<() => void>((release) => release());

export class FrameDriver implements Frames {
  readonly #entries = new Map<number, Entry>();
  readonly #chain = new ChainAnalyser();

  constructor(private readonly state: SessionState) {}

  define({ id, recipe }: FrameDefinition): void {
    if (!this.#entries.has(id)) this.#entries.set(id, { recipe, linking: new Once() });
  }

  forget(id: number): void {
    const { linked, keepsFiles, keepsCache, recipe } = this.#entries.get(id) ?? {};
    this.#entries.delete(id);
    if (!linked || recipe?.kind === 'same') return;
    if (!keepsCache) this.state.caches.remove(linked.frame);
    if (keepsFiles && linked.release) unread.register(linked.frame, linked.release);
    else linked.release?.();
  }

  forgetAll(): void {
    for (const id of [...this.#entries.keys()]) this.forget(id);
  }

  async queryOf(id: number, options: QueryOptions): Promise<Query> {
    return frameQuery((await this.#link(id, { ...options, warnings: new Set() })).frame);
  }

  async perform(action: FrameAction, reached: readonly number[], options: FrameOptions): Promise<unknown> {
    try {
      const result = await this.#perform(action, options);
      if (action.kind !== 'view') return result;
      const kept = { keepsFiles: true, ...(!action.ofResult && { keepsCache: true }) };
      for (const id of reached) Object.assign(this.#entries.get(id) ?? {}, kept);
      return result;
    } catch (error) {
      const unplaced = error instanceof ShufflebookError && error.position?.line === NOWHERE.line;
      throw unplaced ? errorFrom({ ...errorData(error), position: undefined }) : error;
    }
  }

  async #perform(action: FrameAction, options: FrameOptions): Promise<FrameResults[keyof FrameResults]> {
    if (action.kind === 'type') return resolveType(action.type);
    if (action.kind === 'save') return this.state.runtime.userFiles.write(action.output);
    if (action.kind === 'execute')
      return this.#execute(await this.#completed(action.statement, options), action.maxRows, options);
    const { frame, local = false } = await this.#link(action.frame, options);
    if (action.kind === 'view') {
      const view = {
        name: { parts: action.name, position: NOWHERE },
        temporary: true,
        columns: [],
        queryText: '',
      };
      // The DataFrame has bound its names already, and so may take the name of a view that it reads.
      return this.#execute(
        { ...view, kind: 'create-view', ifExists: action.ifExists, query: frameQuery(frame) },
        0,
        { ...options, lazyViews: true },
      );
    }
    const { caches } = this.state;
    const { recipe } = this.#entries.get(action.frame) ?? {};
    // A whole table's cache goes by its name, so that SQL reads it too.
    const name = recipe?.kind === 'table' ? { parts: recipe.name, position: NOWHERE } : undefined;
    if (action.kind === 'persist' && name) {
      const level = [{ key: 'storageLevel', value: action.level }];
      const command: Statement =
        action.level === 'NONE'
          ? { kind: 'uncache', name, ifExists: true }
          : { kind: 'cache', name, lazy: true, options: level };
      return this.#execute(command, 0, options);
    }
    if (action.kind === 'persist')
      return action.level === 'NONE' ? caches.remove(frame) : caches.add(frame, frame, action.level);
    if (action.kind === 'level') return caches.levelOf(name ? this.state.relations.keyOf(name.parts) : frame);
    return this.#inStatement(options, (statement) => {
      if (action.kind === 'fingerprint') return fingerprintOf(statement.analyse(frameQuery(frame)).plan);
      const analysed = this.#chain.analyse(frame, statement.context());
      const nullability = { nullable: false, parts: nullabilityOf(analysed.plan) };
      return { type: structOf(schemaOf(analysed)), nullability, local };
    });
  }

  #execute(command: Statement, maxRows = Infinity, options: FrameOptions): Promise<FrameResults['execute']> {
    return this.#inStatement({ ...options, maxRows, inSparkOrder: true }, async (statement) => {
      const { schema, rows } =
        command.kind === 'query'
          ? await collect(command.query, statement)
          : ((await execute(command, statement)) ?? { schema: [], rows: [] });
      const { timeZone } = statement.env;
      const { finalPlan } = statement.run;
      return { schema, rows: rows.slice(0, maxRows), truncated: rows.length > maxRows, timeZone, finalPlan };
    });
  }

  async #inStatement<T>(
    options: FrameOptions,
    work: (statement: ActiveStatement) => T | Promise<T>,
    text = `-- DataFrame: ${options.description}`,
  ): Promise<T> {
    const statement = new ActiveStatement(this.state, text, options);
    const result = await work(statement);
    for (const warning of statement.warnings) options.warnings.add(warning);
    return result;
  }

  async #link(id: number, options: FrameOptions): Promise<Linked> {
    // This keeps a long chain off the stack.
    await Promise.resolve();
    const entry = this.#entries.get(id);
    if (!entry)
      throw new ShufflebookError(
        'cancelled',
        reason('CONTEXT_STOPPED', 'This SparkSession has been stopped.'),
      );
    return entry.linking.get(async () => (entry.linked = await this.#make(entry.recipe, options)));
  }

  async #make(recipe: FrameRecipe, options: FrameOptions): Promise<Linked> {
    const linked = ({ operation, ...rest }: Leaf): Linked => ({
      frame: { operation, seeds: new Map() },
      ...rest,
    });
    if (recipe.kind === 'operation')
      return linked({ operation: await this.#completed(recipe.operation, options) });
    if ('frame' in recipe) {
      const input = await this.#link(recipe.frame, options);
      if (recipe.kind === 'same') return input;
      const named = { ...options, description: 'checkpoint' };
      return linked(await this.#inStatement(named, (run) => checkpointOf(frameQuery(input.frame), run)));
    }
    const { text, parameters } = recipe.kind === 'sql' ? recipe : {};
    const own = { ...options, parameters, description: text === undefined ? options.description : undefined };
    return linked(await this.#inStatement(own, (statement) => leafOf(recipe, statement), text));
  }

  async #completed<T>(tree: T, options: FrameOptions): Promise<T> {
    const frames = new Map<number, Frame | undefined>();
    replaceDeferred(tree, (part: Deferred) => 'frame' in part && frames.set(part.frame, undefined));
    for (const id of frames.keys()) frames.set(id, (await this.#link(id, options)).frame);
    return replaceDeferred(tree, (part: Deferred) => {
      if ('type' in part) return resolveType(part.type).type;
      if ('text' in part) {
        const item = parseSelectItem(part.text);
        return part.deferred === 'item' ? item : item.expression;
      }
      const frame = frames.get(part.frame) as Frame;
      return part.deferred === 'frame' ? frame : frameQuery(frame);
    });
  }
}

async function collect(query: Query, statement: ActiveStatement): Promise<Listing> {
  const analysed = statement.analyse(query);
  const most = (statement.options.maxRows ?? Infinity) + 1;
  return {
    schema: schemaOf(analysed),
    rows: await statement.run.collect(analysed.plan, most),
  };
}
