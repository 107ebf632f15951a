import { beforeEach } from 'vitest';

/** The seed of a file's tests: `SEED` from the environment, or else its usual one. A failure prints it. */
export function testSeed(usual: number): number {
  const seed = Number(process.env.SEED || usual);
  if (!Number.isSafeInteger(seed)) throw new Error(`SEED must be a whole number, not "${process.env.SEED}".`);
  beforeEach(({ task, onTestFailed }) =>
    onTestFailed(() => console.error(`To repeat "${task.name}", run it with SEED=${seed}`)),
  );
  return seed;
}
