// On the caller's side: what one context has defined, and its requests to the driver.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { Action, Definition, Lineage, PersistenceMarks, RddLink, RddReply } from '../rdd/lineage';
import type { FrameAction, FrameResults } from '../rdd/frame-protocol';
import { Background } from './background';
import { deserialize, textsOf } from '../../contract/rdd/plain-serializer';

/** An RDD, DataFrame, broadcast or accumulator. It keeps what it uses alive, here and so on the driver. */
export interface Shared {
  readonly connection: Connection;
  definition: Definition;
  /** Completes the definition of a DataFrame that depends on its input's columns or rows. */
  prepare?: () => Promise<void>;
  uses: readonly Shared[];
  readonly marks: PersistenceMarks;
}

export interface ContextHooks {
  /** The text that the context's functions come from, for errors to name their lines. */
  readonly program?: string;
  /** Where `show` and its like write. By default, the console. */
  readonly print?: (text: string) => void;
  readonly warn?: (text: string) => void;
  readonly onPythonNotes?: (notes: readonly string[]) => void;
}

const handles = new WeakMap<object, Shared>();

export class Connection {
  readonly background = new Background();
  readonly shapes: string[][] = [];
  readonly totals = new Map<number, unknown>();
  /** Names the jobs from now on, in place of their actions. */
  jobDescription?: string;
  readonly #sent = new WeakSet<Shared>();
  /** Spark's ContextCleaner: the driver frees what no variable of the program can reach any more. */
  readonly #cleaner = new FinalizationRegistry<number>((id) => {
    this.totals.delete(id);
    this.link({ kind: 'forget', id }).catch(() => undefined);
  });
  #nextId = 0;

  constructor(
    readonly link: RddLink,
    readonly hooks: ContextHooks = {},
  ) {}

  nextId(): number {
    return this.#nextId++;
  }

  share(handle: object, definition: Definition, uses: readonly Shared[]): Shared {
    const shared = { connection: this, definition, uses, marks: {} };
    handles.set(handle, shared);
    this.#cleaner.register(shared, definition.id);
    return shared;
  }

  sharedOf(handle: unknown): Shared | undefined {
    const shared = handles.get(handle as object);
    if (!shared || shared.connection === this) return shared;
    throw new ShufflebookError(
      'parameter',
      reason('FOREIGN_CONTEXT', 'This {kind} belongs to another SparkContext.', {
        kind: shared.definition.kind,
      }),
    );
  }

  async run(rdd: Shared, operator: string, action: Action, uses: readonly Shared[] = []): Promise<unknown[]> {
    await this.background.settled();
    return recordsOf(await this.runNow(rdd, operator, action, uses));
  }

  /** This and `act` do not wait for the background work, and so are what that may use. */
  async runNow(
    rdd: Shared,
    operator: string,
    action: Action,
    uses: readonly Shared[] = [],
  ): Promise<RddReply> {
    const reached = await prepared([rdd, ...uses]);
    const checkpoints = [...reached].filter(({ marks }) => marks.checkpoint);
    const request = { kind: 'run', id: rdd.definition.id, action } as const;
    const reply = this.#heard(await this.link({ ...request, ...this.#lineage(operator, reached) }), reached);
    if (action.kind !== 'describe' && action.kind !== 'partitions') checkpoints.forEach(cutLineage);
    return reply;
  }

  async act<A extends FrameAction>(
    operator: string,
    action: A,
    uses: readonly Shared[],
  ): Promise<FrameResults[A['kind']]> {
    const reached = await prepared(uses);
    const reply = await this.link({ kind: 'frame', action, ...this.#lineage(operator, reached) });
    return this.#heard(reply, reached).value as FrameResults[A['kind']];
  }

  print(text: string): void {
    (this.hooks.print ?? console.log)(text);
  }

  #lineage(operator: string, reached: ReadonlySet<Shared>): Lineage {
    return {
      operator,
      description: this.jobDescription,
      definitions: [...reached]
        .filter((shared) => !this.#sent.has(shared))
        .map(({ definition }) => definition),
      marks: [...reached].map(({ definition, marks }) => [definition.id, { ...marks }]),
      shapes: [...this.shapes],
    };
  }

  #heard(reply: RddReply, reached: ReadonlySet<Shared>): RddReply {
    for (const shared of reached) this.#sent.add(shared);
    for (const [id, total] of reply.accumulators) {
      this.totals.set(id, typeof total === 'number' ? total : deserialize(total));
    }
    for (const warning of reply.warnings ?? []) (this.hooks.warn ?? console.warn)(warning);
    this.hooks.onPythonNotes?.(reply.pythonNotes ?? []);
    return reply;
  }
}

export function recordsOf({ records }: RddReply): unknown[] {
  return records.flatMap(textsOf).map(deserialize);
}

async function prepared(roots: readonly Shared[]): Promise<Set<Shared>> {
  const reached = new Set(roots);
  for (const shared of reached) {
    if (shared.prepare) await shared.prepare();
    for (const used of shared.uses) reached.add(used);
  }
  return reached;
}

function reachedFrom(roots: readonly Shared[]): Set<Shared> {
  const reached = new Set(roots);
  for (const shared of reached) for (const used of shared.uses) reached.add(used);
  return reached;
}

/** Lets the RDDs above a checkpoint be freed. Its partitioner may still need their broadcasts. */
function cutLineage(shared: Shared): void {
  shared.uses = [...reachedFrom(shared.uses)].filter(({ definition }) => definition.kind !== 'rdd');
}
