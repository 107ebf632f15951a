// Spills a reducer's input into pieces that fit: by a second hash of its keys, or by ranges of its sort key.
import type { Batch, Column } from '../batch/batch';
import { compareBytes } from '../batch/compare-bytes';
import { concatBatches, concatRanges, whole } from '../batch/concat';
import { toJson } from '../core/values/json';
import { columnReader } from '../batch/values';
import type { Division, DivisionKey } from '../contract/stage';
import type { FileBlock } from '../contract/shuffle-blocks';
import { BufferedOutput } from './shuffle/buffered-output';
import { hashColumns } from '../batch/hashing/hash-columns';
import { hashInt } from '../batch/hashing/murmur3';
import { groupRows } from './shuffle/runs';
import { layOutFile } from './shuffle/spill-file';
import { keyTooLarge } from './memory/memory-errors';
import { bytesOfSides, load, rowPasses, wholePass, type Pass, type Side } from './passes';
import { fetchRounds, rangeBytes } from './shuffle/reader';
import type { TaskContext } from './memory/task-context';

/** More pieces at once would make each one's share of a spill file tiny. */
const MAX_PIECES = 32;
const SAMPLES_PER_ROUND = 128;

interface Chunk {
  readonly batch: Batch;
  readonly keys: readonly Column[];
}

export class SpilledPasses {
  constructor(
    private readonly division: Division & { kind: 'keys' | 'order' },
    private readonly limit: number,
    private readonly task: TaskContext,
  ) {}

  async *of(sides: readonly Side[], depth = 0): AsyncGenerator<Pass> {
    const bytes = bytesOfSides(sides);
    const count = Math.min(MAX_PIECES, Math.ceil((1.5 * bytes) / this.limit));
    if (bytes > this.limit)
      yield* this.division.kind === 'keys' ? this.#byHash(sides, count, depth) : this.#byRange(sides, count);
    else if (bytes > 0) yield wholePass(sides, this.task);
  }

  async *#byHash(sides: readonly Side[], count: number, depth: number): AsyncGenerator<Pass> {
    const firsts: ({ readonly hash: number; readonly key: string; alone: boolean } | undefined)[] = [];
    const pieces = await this.#scatter(sides, count, ({ batch, keys }) =>
      hashColumns(keys, batch.length, hashInt(depth, 1)).map((hash, row) => {
        const piece = (hash >>> 0) % count;
        const first = (firsts[piece] ??= { hash, key: keyText(keys, row), alone: true });
        if (first.hash !== hash) first.alone = false;
        return piece;
      }),
    );
    for (const [i, piece] of pieces.entries()) {
      const [first, bytes] = [firsts[i], bytesOfSides(piece)];
      if (!first?.alone) yield* this.of(piece, depth + 1);
      // A piece is normally half of the task's memory. One key may have it all.
      else if (bytes <= 2 * this.limit) yield wholePass(piece, this.task);
      else throw keyTooLarge(this.task, first.key, bytes);
    }
  }

  /** Rows equal to a bound make a piece of their own, which is in order however it is cut. */
  async *#byRange(sides: readonly Side[], count: number): AsyncGenerator<Pass> {
    const bounds = await this.#bounds(sides, count);
    const pieces = await this.#scatter(sides, 2 * bounds.length + 1, ({ batch, keys }) => {
      const read = columnReader(keys[0]);
      return new Int32Array(batch.length).map((_, row) => placeAmong(bounds, read(row) as Uint8Array));
    });
    for (const [i, piece] of pieces.entries()) {
      yield* i % 2 === 1 ? rowPasses(piece, this.limit, this.task) : this.of(piece);
    }
  }

  async #bounds(sides: readonly Side[], count: number): Promise<Uint8Array[]> {
    const sample: Uint8Array[] = [];
    for (const side of sides) {
      for await (const { batch, keys } of this.#chunks(side)) {
        const [read, step] = [columnReader(keys[0]), Math.ceil(batch.length / SAMPLES_PER_ROUND)];
        for (let row = 0; row < batch.length; row += step) sample.push((read(row) as Uint8Array).slice());
      }
    }
    sample.sort(compareBytes);
    const bounds = Array.from(
      { length: count - 1 },
      (_, i) => sample[Math.floor(((i + 1) * sample.length) / count)],
    );
    return bounds.filter((bound, i) => i === 0 || compareBytes(bounds[i - 1], bound) < 0);
  }

  async #scatter(
    sides: readonly Side[],
    count: number,
    place: (chunk: Chunk) => Int32Array,
  ): Promise<Side[][]> {
    const { memory, plan } = this.task;
    const output = new BufferedOutput(plan.fileBuffer);
    const pieces = Array.from({ length: count }, () =>
      sides.map(({ relation, types }) => ({ relation, types, blocks: [] as FileBlock[] })),
    );
    for (const [s, side] of sides.entries()) {
      for await (const chunk of this.#chunks(side)) {
        const fileId = memory.newFileId();
        const run = groupRows(chunk.batch, place(chunk), count);
        const { parts, blocks } = layOutFile(fileId, side.types, [run], output);
        await memory.writeSpill(fileId, parts, 'temporary');
        blocks.forEach((block, piece) => block && pieces[piece][s].blocks.push(block));
      }
    }
    return pieces;
  }

  async *#chunks(side: Side): AsyncGenerator<Chunk> {
    const { memory } = this.task;
    for await (const round of fetchRounds(side.types, side.blocks, this.task, this.limit)) {
      const bytes = rangeBytes(round);
      await memory.take(bytes);
      const batch = concatRanges(side.types, round);
      yield { batch, keys: await this.#keysOf(batch, side, this.division.keys[side.relation]) };
      memory.release(bytes);
    }
  }

  async #keysOf(batch: Batch, side: Side, key: DivisionKey): Promise<readonly Column[]> {
    if ('columns' in key) return key.columns.map((i) => batch.columns[i]);
    const { duckdb, relations } = this.task.environment;
    await load(side, [[whole(batch)]], this.task);
    const batches: Batch[] = [];
    for await (const keys of duckdb.now.query(key.sql, key.types, () => this.task.pause()))
      batches.push(keys);
    relations.unbind();
    return concatBatches(key.types, batches).columns;
  }
}

/** Twice the number of bounds below the key, and one more if it equals a bound. */
function placeAmong(bounds: readonly Uint8Array[], key: Uint8Array): number {
  let [low, high] = [0, bounds.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = compareBytes(key, bounds[middle]);
    if (order === 0) return 2 * middle + 1;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return 2 * low;
}

function keyText(keys: readonly Column[], row: number): string {
  const texts = keys.map((column) => {
    const value = toJson(columnReader(column)(row), column.type, 'UTC');
    return value === null ? 'NULL' : JSON.stringify(value);
  });
  return texts.length === 1 ? texts[0] : `(${texts.join(', ')})`;
}
