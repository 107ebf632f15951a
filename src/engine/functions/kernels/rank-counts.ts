/** A count for each rank, in a segment tree that keeps the sum and the maximum of each range. */
export class RankCounts {
  readonly #leaves: number;
  readonly #sums: Float64Array;
  readonly #maxima: Float64Array;

  constructor(ranks: number) {
    this.#leaves = 2 ** Math.ceil(Math.log2(Math.max(ranks, 1)));
    this.#sums = new Float64Array(2 * this.#leaves);
    this.#maxima = new Float64Array(2 * this.#leaves);
  }

  get total(): number {
    return this.#sums[1];
  }

  add(rank: number, count: number): void {
    let node = this.#leaves + rank;
    this.#maxima[node] = this.#sums[node] += count;
    for (node >>= 1; node > 0; node >>= 1) {
      this.#sums[node] += count;
      this.#maxima[node] = Math.max(this.#maxima[2 * node], this.#maxima[2 * node + 1]);
    }
  }

  /** The rank of the value that has `index` values before it. */
  rankAt(index: number): number {
    let [node, left] = [1, index];
    while (node < this.#leaves) {
      node *= 2;
      if (left >= this.#sums[node]) left -= this.#sums[node++];
    }
    return node - this.#leaves;
  }

  /** The lowest rank with the greatest count. */
  mostFrequent(): number {
    let node = 1;
    while (node < this.#leaves) node = 2 * node + Number(this.#maxima[2 * node] < this.#maxima[node]);
    return node - this.#leaves;
  }
}
