// What an operator holds in execution memory, and the sorted runs that it writes when that is refused.
import { inChunks, type Chunks } from './chunks';

/** A task's execution memory and disk. */
export interface OperatorMemory {
  /** The most execution memory that one task can have. */
  readonly limit: number;
  acquire(bytes: number): Promise<boolean>;
  /** Acquires the bytes even if that exceeds the limit. */
  take(bytes: number): Promise<void>;
  release(bytes: number): void;
  /** Gives the function that reads the records back. */
  spill(records: readonly unknown[]): Promise<() => Promise<unknown[]>>;
  keyTooLarge(key: string, bytes: number): Error;
}

type Order<T> = (a: T, b: T) => number;

/** An operator gets this share whatever the others in its task hold, or it would spill every record. */
const MIN_SHARE = 1 / 16;
/** A merge holds one page of each run. */
const PAGES_PER_RUN = 16;

export class SortedRuns<T> {
  readonly #runs: (() => Promise<unknown[]>)[][] = [];
  #held = 0;

  constructor(
    private readonly memory: OperatorMemory,
    private readonly order: Order<T>,
  ) {}

  /** Grows the operator's reservation to this total. False means that it must spill. */
  async hold(bytes: number): Promise<boolean> {
    const { memory } = this;
    const more = bytes - this.#held;
    if (more <= 0) return true;
    if (bytes <= MIN_SHARE * memory.limit) await memory.take(more);
    else if (!(await memory.acquire(more))) return false;
    this.#held = bytes;
    return true;
  }

  async spill(records: T[]): Promise<void> {
    records.sort(this.order);
    const size = Math.ceil(records.length / PAGES_PER_RUN);
    const pages = [];
    for (let start = 0; start < records.length; start += size) {
      pages.push(await this.memory.spill(records.slice(start, start + size)));
    }
    this.#runs.push(pages);
    this.release();
  }

  /** The runs and then these records, as one stable sort. */
  merged(last: T[]): AsyncIterable<readonly T[]> {
    const runs = [...this.#runs.map(readPages), whole(last.sort(this.order))];
    return mergeAll(runs as AsyncIterable<readonly T[]>[], this.order);
  }

  release(): void {
    this.memory.release(this.#held);
    this.#held = 0;
  }
}

async function* readPages(pages: readonly (() => Promise<unknown[]>)[]): Chunks {
  for (const read of pages) yield* inChunks(await read());
}

async function* whole(records: readonly unknown[]): Chunks {
  yield* inChunks(records);
}

function mergeAll<T>(
  runs: readonly AsyncIterable<readonly T[]>[],
  order: Order<T>,
): AsyncIterable<readonly T[]> {
  if (runs.length === 1) return runs[0];
  const half = runs.length >> 1;
  return mergeTwo([mergeAll(runs.slice(0, half), order), mergeAll(runs.slice(half), order)], order);
}

async function* mergeTwo<T>(
  runs: readonly AsyncIterable<readonly T[]>[],
  order: Order<T>,
): AsyncIterable<readonly T[]> {
  const sides = runs.map((run) => ({
    chunks: run[Symbol.asyncIterator](),
    chunk: [] as readonly T[],
    at: 0,
  }));
  const [a, b] = sides;
  for (;;) {
    for (const side of sides) {
      if (side.at === side.chunk.length) [side.chunk, side.at] = [(await side.chunks.next()).value ?? [], 0];
    }
    const live = sides.filter(({ chunk }) => chunk.length > 0);
    if (live.length === 0) return;
    const out: T[] = [];
    while (live.every(({ chunk, at }) => at < chunk.length)) {
      const side = live.length === 1 ? live[0] : order(a.chunk[a.at], b.chunk[b.at]) <= 0 ? a : b;
      out.push(side.chunk[side.at++]);
    }
    yield out;
  }
}
