const SIZE = 624;
const SHIFT = 397;

/** MT19937, seeded and drawn from as in Apache Commons Math, which Spark uses for `uuid` and `shuffle`. */
export class MersenneTwister {
  private readonly state = new Int32Array(SIZE);
  private at = 0;

  constructor(seed: bigint) {
    const { state } = this;
    const key = [seed >> 32n, seed].map((half) => Number(BigInt.asIntN(32, half)));
    const spread = (i: number, factor: number): number =>
      Math.imul(state[i - 1] ^ (state[i - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let i = 1; i < SIZE; i++) state[i] = spread(i, 1812433253) + i;
    for (let step = 0, i = 1; step < 2 * SIZE - 1; step++) {
      state[i] =
        step < SIZE
          ? (state[i] ^ spread(i, 1664525)) + key[step % 2] + (step % 2)
          : (state[i] ^ spread(i, 1566083941)) - i;
      if (++i === SIZE) [state[0], i] = [state[SIZE - 1], 1];
    }
    state[0] = 0x80000000;
  }

  /** 32 bits, without a sign. */
  next(): number {
    const { state, at } = this;
    this.at = (at + 1) % SIZE;
    const joined = (state[at] & 0x80000000) | (state[this.at] & 0x7fffffff);
    let y = (state[at] = state[(at + SHIFT) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0));
    y ^= y >>> 11;
    y ^= (y << 7) & 0x9d2c5680;
    y ^= (y << 15) & 0xefc60000;
    return (y ^ (y >>> 18)) >>> 0;
  }

  /** From 0 up to, and without, `bound`. */
  below(bound: number): number {
    for (;;) {
      const bits = this.next() >>> 1;
      if ((bound & -bound) === bound) return Math.floor(bits / (2 ** 31 / bound));
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }
}
