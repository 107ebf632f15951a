import type { Batch } from '../batch/batch';
import { allocateFresh } from '../batch/arena';
import { hashPartitions } from '../batch/hashing/hash-partitioner';
import { scatterColumn } from '../batch/reorder';
import { toJson } from '../core/values/json';
import { columnReader } from '../batch/values';
import type { KeyCount } from './events';

const MOST_SAMPLED = 256;
const MOST_REPORTED = 8;
/** A key that was drawn less often could be any key. */
const LEAST_DRAWS = 4;
const MAX_KEY_LENGTH = 200;

/** A sampled row. */
export interface Draw {
  readonly key: string;
  /** The key's columns, or the elements of a key that is an array. */
  readonly parts: readonly string[];
  readonly reducer: number;
}

/** Draws by column, which is quicker to send to the driver. */
export interface Draws {
  readonly parts: readonly (readonly string[])[];
  readonly reducers: readonly number[];
}

/** A uniform sample of the keys that a map task writes. It thins itself out, so its cost hardly grows with the rows. */
export class KeySample {
  #draws: Draw[] = [];
  #rows = 0;
  #rate = 1;
  #state = 1;

  /** `draw` is given the chosen ones of the next `rows` rows, if there are any. */
  offer(rows: number, draw: (chosen: number[]) => Draw[]): void {
    this.#rows += rows;
    while (this.#draws.length + rows * this.#rate > MOST_SAMPLED) {
      this.#draws = this.#draws.filter(() => this.#random() < 0.5);
      this.#rate /= 2;
    }
    const chosen: number[] = [];
    for (let row = this.#gap(); row < rows; row += 1 + this.#gap()) chosen.push(row);
    if (chosen.length > 0) this.#draws.push(...draw(chosen));
  }

  /** For rows that are placed by the hash of these columns. */
  offerColumns(batch: Batch, columns: readonly number[], partitions: number): void {
    this.offer(batch.length, (chosen) => {
      const rows = Int32Array.from(chosen);
      const keys = columns
        .map((index) => batch.columns[index])
        .map((column) => scatterColumn(column.type, [{ column, rows }], allocateFresh));
      const readers = keys.map((column) => columnReader(column));
      return Array.from(hashPartitions(keys, rows.length, partitions), (reducer, row) => {
        const parts = readers.map((read, i) => JSON.stringify(toJson(read(row), keys[i].type, 'UTC')));
        return { key: parts.join(', '), parts, reducer };
      });
    });
  }

  /** The most frequent keys, each with its estimated rows. */
  commonest(): KeyCount[] {
    const weight = this.#rows / this.#draws.length;
    return commonestKeys(this.#draws.map(({ key }) => ({ key, rows: 1 })))
      .filter(({ rows }) => rows >= LEAST_DRAWS)
      .map(({ key, rows }) => ({ key, rows: Math.round(rows * weight) }));
  }

  draws(): Draws {
    const length = Math.max(0, ...this.#draws.map(({ parts }) => parts.length));
    return {
      parts: Array.from({ length }, (_, i) => this.#draws.map(({ parts }) => shortKey(parts[i] ?? ''))),
      reducers: this.#draws.map(({ reducer }) => reducer),
    };
  }

  /** The rows to pass over. It is random, since a fixed stride would fall in step with periodic data. */
  #gap(): number {
    return Math.floor(Math.log(this.#random()) / Math.log(1 - this.#rate));
  }

  /** Lehmer's generator, between 0 and 1 and never either. */
  #random(): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state / 2_147_483_647;
  }
}

export function commonestKeys(counts: readonly KeyCount[]): KeyCount[] {
  const totals = new Map<string, number>();
  for (const { key, rows } of counts) totals.set(key, (totals.get(key) ?? 0) + rows);
  return [...totals]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_REPORTED)
    .map(([key, rows]) => ({ key, rows }));
}

export function shortKey(key: string): string {
  return key.length > MAX_KEY_LENGTH ? `${key.slice(0, MAX_KEY_LENGTH)}…` : key;
}
