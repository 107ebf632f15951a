// On the caller's side: what one context has defined, and its requests to the driver.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { Action, Definition, PersistenceMarks, RddLink } from './lineage';
import { deserialize, textsOf } from '../../contract/rdd/plain-serializer';

/** An RDD, broadcast or accumulator. It keeps what it uses alive, here and so on the driver. */
export interface Shared {
  readonly connection: Connection;
  readonly definition: Definition;
  uses: readonly Shared[];
  readonly marks: PersistenceMarks;
}

const handles = new WeakMap<object, Shared>();

export class Connection {
  readonly shapes: string[][] = [];
  readonly totals = new Map<number, unknown>();
  readonly #sent = new WeakSet<Shared>();
  /** Spark's ContextCleaner: the driver frees what no variable of the program can reach any more. */
  readonly #cleaner = new FinalizationRegistry<number>((id) => {
    this.totals.delete(id);
    this.link({ kind: 'forget', id }).catch(() => undefined);
  });
  #nextId = 0;

  constructor(
    readonly link: RddLink,
    readonly program?: string,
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
    const reached = reachedFrom([rdd, ...uses]);
    const checkpoints = [...reached].filter(({ marks }) => marks.checkpoint);
    const reply = await this.link({
      kind: 'run',
      id: rdd.definition.id,
      operator,
      action,
      definitions: [...reached]
        .filter((shared) => !this.#sent.has(shared))
        .map(({ definition }) => definition),
      marks: [...reached].map(({ definition, marks }) => [definition.id, { ...marks }]),
      shapes: [...this.shapes],
    });
    for (const shared of reached) this.#sent.add(shared);
    if (action.kind !== 'describe' && action.kind !== 'partitions') checkpoints.forEach(cutLineage);
    for (const [id, total] of reply.accumulators) {
      this.totals.set(id, typeof total === 'number' ? total : deserialize(total));
    }
    return reply.records.flatMap(textsOf).map(deserialize);
  }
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
