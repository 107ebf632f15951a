// Decides what a cache of limited size keeps. Evicting the least recently used alone would keep nothing of a scan that
// repeats over more than fits. So, as in LIRS, a newcomer displaces only what has not been used since it last was itself.
import { total } from '../../core/total';

/** The last uses of so many absent items are remembered. */
const MAX_REMEMBERED = 100_000;

interface Item {
  readonly bytes: number;
  readonly evict: () => void;
  lastUse: number;
}

export class Admission {
  /** Least recently used first. */
  readonly #kept = new Map<string, Item>();
  /** Evicted at the end of the round. */
  readonly #passing = new Map<string, Item>();
  readonly #lastUses = new Map<string, number>();
  #bytes = 0;
  #round = 0;

  constructor(private readonly limit: number) {}

  /** What is used in a round stays until it ends. */
  use(name: string): void {
    const item = this.#kept.get(name);
    if (!item) return;
    item.lastUse = this.#round;
    this.#kept.delete(name);
    this.#kept.set(name, item);
  }

  /**
   * Adds an item, and gives whether it may stay beyond this round. One that `insists` always may, and displaces
   * anything that the round has not used.
   */
  add(name: string, bytes: number, evict: () => void, insists = false): boolean {
    const lastUse = insists ? this.#round : (this.#lastUses.get(name) ?? -1);
    const victims = this.#victims(bytes, lastUse);
    const stays = insists || this.#bytes - total(victims.map(([, item]) => item.bytes)) + bytes <= this.limit;
    if (stays) {
      for (const [victim] of victims) this.evict(victim);
      this.#bytes += bytes;
    }
    (stays ? this.#kept : this.#passing).set(name, { bytes, evict, lastUse: this.#round });
    return stays;
  }

  evict(name: string): void {
    const item = this.#kept.get(name) ?? this.#passing.get(name);
    if (!item) return;
    if (this.#kept.delete(name)) this.#bytes -= item.bytes;
    this.#passing.delete(name);
    if (this.#lastUses.size >= MAX_REMEMBERED) this.#lastUses.clear();
    this.#lastUses.set(name, item.lastUse);
    item.evict();
  }

  endRound(): void {
    for (const name of this.#passing.keys()) this.evict(name);
    for (const [name] of this.#victims(0, ++this.#round)) this.evict(name);
  }

  /** Those that would have to go for so many more bytes, as far as they were last used before that round. */
  #victims(bytes: number, round: number): [string, Item][] {
    const victims: [string, Item][] = [];
    let excess = this.#bytes + bytes - this.limit;
    for (const entry of this.#kept) {
      if (excess <= 0 || entry[1].lastUse >= round) break;
      victims.push(entry);
      excess -= entry[1].bytes;
    }
    return victims;
  }
}
