/** Comlink leaves the calls to a dead worker pending for ever. This rejects them, and all later ones. */
export class WorkerConnection {
  readonly #pending = new Set<(error: Error) => void>();
  #ended: Error | undefined;

  constructor(private readonly worker: { terminate(): void }) {}

  request<T>(send: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw this.#ended;
      this.#pending.add(reject);
      send()
        .then(resolve, reject)
        .finally(() => this.#pending.delete(reject));
    });
  }

  end(error: Error): void {
    this.#ended ??= error;
    this.worker.terminate();
    for (const reject of this.#pending) reject(this.#ended);
    this.#pending.clear();
  }
}
