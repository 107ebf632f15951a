/** Work that is shared once it has succeeded. If the job doing it is stopped or fails, the next one tries. */
export class Once<T> {
  #attempt?: Promise<T>;

  async get(work: () => Promise<T>): Promise<T> {
    while (this.#attempt) {
      const outcome = await this.#attempt.then(
        (value) => ({ value }),
        () => undefined,
      );
      if (outcome) return outcome.value;
    }
    return (this.#attempt = work().catch((error: unknown) => {
      this.#attempt = undefined;
      throw error;
    }));
  }
}

/** What one RDD or broadcast keeps on the cluster. */
export class ClusterResources {
  readonly #releases: (() => void)[] = [];
  #released = false;

  add(release: () => void): void {
    if (this.#released) release();
    else this.#releases.push(release);
  }

  release(): void {
    this.#released = true;
    for (const release of this.#releases.splice(0)) release();
  }
}
