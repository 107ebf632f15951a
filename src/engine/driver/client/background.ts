interface Failure {
  readonly error: unknown;
  readonly attention: { awaited: boolean };
}

/**
 * Runs what a program does for its effect, such as `show` or a command, in the order asked, whether or not the program
 * awaits it. The failure of one that it did not await goes to whatever it asks for next.
 */
export class Background {
  #last: Promise<void> = Promise.resolve();
  readonly #failures: Failure[] = [];

  add<T>(work: () => Promise<T>): Promise<T> {
    const attention = { awaited: false };
    const result = this.#last.then(() => (this.#throwUnheard(), work()));
    this.#last = result.then(
      () => undefined,
      (error: unknown) => void this.#failures.push({ error, attention }),
    );
    const heard = (): Promise<T> => ((attention.awaited = true), result);
    return {
      [Symbol.toStringTag]: 'Promise',
      then: (done, failed) => heard().then(done, failed),
      catch: (failed) => heard().catch(failed),
      finally: (ended) => heard().finally(ended),
    };
  }

  async settled(): Promise<void> {
    await this.#last;
    this.#throwUnheard();
  }

  #throwUnheard(): void {
    const unheard = this.#failures.splice(0).find(({ attention }) => !attention.awaited);
    if (unheard) throw unheard.error;
  }
}
