// The driver's side of one SparkContext.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { Accumulators } from './accumulators';
import { ActionRun } from './action-run';
import { uncache, type Dataset, type RddSession } from './datasets';
import type {
  ContextOptions,
  Definition,
  FrameRequest,
  PersistenceMarks,
  RddDefinition,
  RddReply,
  RddRequest,
  RunRequest,
} from './lineage';
import { ClusterResources, Once } from './once';
import { batchOfTexts } from '../../contract/rdd/plain-serializer';
import { planDataset } from './planner';
import type { AccumulatorUpdates } from '../../contract/rdd/program';

const DONE: RddReply = { records: [], accumulators: [] };

interface Entry {
  readonly definition: RddDefinition;
  readonly resources: ClusterResources;
  readonly planned: Once<Dataset>;
  readonly marks: PersistenceMarks;
  dataset?: Dataset;
}

export class RddDriver {
  readonly #rdds = new Map<number, Entry>();
  readonly #broadcasts = new Map<number, { readonly broadcastId: number; release(): void }>();
  readonly #accumulators = new Accumulators();
  #jobs = new AbortController();
  #stopped = false;

  constructor(
    private readonly session: RddSession,
    private options: ContextOptions,
  ) {}

  async handle(request: RddRequest): Promise<RddReply> {
    switch (request.kind) {
      case 'run':
      case 'frame':
        return this.#run(request);
      case 'group':
        this.options = { group: request.group };
        break;
      case 'unpersist':
        this.#mark(request.id, { level: undefined });
        break;
      case 'forget':
        this.#forget(request.id);
        break;
      case 'cancel':
        this.#jobs.abort();
        this.#jobs = new AbortController();
        break;
      case 'stop':
        this.#stopped = true;
        this.#jobs.abort();
        for (const id of [...this.#rdds.keys(), ...this.#broadcasts.keys()]) this.#forget(id);
        this.session.frames.forgetAll();
    }
    return DONE;
  }

  async #run(request: RunRequest | FrameRequest): Promise<RddReply> {
    if (this.#stopped)
      throw new ShufflebookError(
        'cancelled',
        reason('CONTEXT_STOPPED', 'This SparkContext has been stopped.'),
      );
    for (const definition of request.definitions) this.#define(definition);
    for (const [id, marks] of request.marks) this.#mark(id, marks);
    const options = {
      group: this.options.group,
      signal: this.#jobs.signal,
      onAccumulatorUpdates: (updates: unknown): void =>
        this.#accumulators.hear(updates as AccumulatorUpdates),
    };
    const run = new ActionRun(
      this.session,
      request,
      options,
      (id) => known(this.#broadcasts, id).broadcastId,
    );
    try {
      const warnings = new Set<string>();
      const reached = request.marks.map(([id]) => id);
      const named = { ...options, description: request.description ?? request.operator, warnings };
      const result =
        request.kind === 'run'
          ? { records: await run.perform(await this.#plan(request.id, run), request.action) }
          : { records: [], value: await this.session.frames.perform(request.action, reached, named) };
      const accumulators = await this.#accumulators.settle(run);
      run.end();
      return {
        ...result,
        accumulators,
        warnings: [...warnings],
        pythonNotes: this.#accumulators.takePythonNotes(),
      };
    } catch (error) {
      run.end(error);
      throw error;
    }
  }

  #define(definition: Definition): void {
    const { id } = definition;
    if (this.#rdds.has(id) || this.#broadcasts.has(id)) return;
    if (definition.kind === 'frame') this.session.frames.define(definition);
    else if (definition.kind === 'accumulator') this.#accumulators.define(id, definition.rule);
    else if (definition.kind === 'broadcast') {
      this.#broadcasts.set(id, this.session.runtime.cluster.broadcast(batchOfTexts([definition.text])));
    } else
      this.#rdds.set(id, { definition, resources: new ClusterResources(), planned: new Once(), marks: {} });
  }

  #mark(id: number, marks: PersistenceMarks): void {
    const entry = this.#rdds.get(id);
    if (!entry) return;
    Object.assign(entry.marks, marks);
    if (entry.dataset && entry.dataset.cached?.level !== entry.marks.level) uncache(entry.dataset);
  }

  async #plan(id: number, run: ActionRun): Promise<Dataset> {
    // This keeps a long lineage off the stack.
    await Promise.resolve();
    const entry = known(this.#rdds, id);
    return entry.planned.get(async () => {
      const parents = await Promise.all(entry.definition.parents.map((parent) => this.#plan(parent, run)));
      entry.dataset = await planDataset(entry.definition, parents, entry.resources, run);
      entry.dataset.marks = entry.marks;
      return entry.dataset;
    });
  }

  #forget(id: number): void {
    this.#rdds.get(id)?.resources.release();
    this.#rdds.delete(id);
    this.#broadcasts.get(id)?.release();
    this.#broadcasts.delete(id);
    this.#accumulators.forget(id);
    this.session.frames.forget(id);
  }
}

/** Only stopping the context takes away what a running action uses. */
function known<T>(items: ReadonlyMap<number, T>, id: number): T {
  const item = items.get(id);
  if (!item)
    throw new ShufflebookError('cancelled', reason('CONTEXT_STOPPED', 'This SparkContext has been stopped.'));
  return item;
}
