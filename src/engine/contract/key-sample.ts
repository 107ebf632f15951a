import type { Batch } from '../batch/batch';
import { toJson } from '../core/values/json';
import { columnReader } from '../batch/values';
import type { KeyCount } from './events';

const MOST_SAMPLED = 256;
const MOST_REPORTED = 8;
/** A key that was drawn less often could be any key. */
const LEAST_DRAWS = 4;

/** A uniform sample of the keys that a map task writes. It thins itself out, so its cost hardly grows with the rows. */
export class KeySample {
  #keys: string[] = [];
  #rows = 0;
  #rate = 1;
  #state = 1;

  offer(rows: number, keyAt: (row: number) => string): void {
    this.#rows += rows;
    while (this.#keys.length + rows * this.#rate > MOST_SAMPLED) {
      this.#keys = this.#keys.filter(() => this.#random() < 0.5);
      this.#rate /= 2;
    }
    for (let row = this.#gap(); row < rows; row += 1 + this.#gap()) this.#keys.push(keyAt(row));
  }

  offerColumns(batch: Batch, columns: readonly number[]): void {
    let readers: ((row: number) => string)[] | undefined;
    this.offer(batch.length, (row) => {
      readers ??= columns.map((index) => {
        const [read, { type }] = [columnReader(batch.columns[index]), batch.columns[index]];
        return (at): string => JSON.stringify(toJson(read(at), type, 'UTC'));
      });
      return readers.map((read) => read(row)).join(', ');
    });
  }

  /** The most frequent keys, each with its estimated rows. */
  commonest(): KeyCount[] {
    const weight = this.#rows / this.#keys.length;
    const draws = commonestKeys(this.#keys.map((key) => ({ key, rows: 1 })));
    return draws
      .filter(({ rows }) => rows >= LEAST_DRAWS)
      .map(({ key, rows }) => ({ key, rows: Math.round(rows * weight) }));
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
