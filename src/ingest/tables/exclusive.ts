import { stoppedError, type Engine } from '../../engine';

const queues = new WeakMap<object, Promise<unknown>>();

/**
 * Runs work that reads and replaces several tables, after all such work that was asked for earlier.
 */
export function exclusively<T>(
  engine: Engine,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  return runInQueue(engine, signal, work);
}

/**
 * Runs work after all earlier work of the queue. Aborting ends the wait. Once started, the work must check the signal
 * itself.
 */
export function runInQueue<T>(
  queue: object,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(stoppedError());
    if (signal?.aborted) return giveUp();
    signal?.addEventListener('abort', giveUp);
    const start = async (): Promise<void> => {
      signal?.removeEventListener('abort', giveUp);
      if (!signal?.aborted) resolve(await work());
    };
    queues.set(queue, (queues.get(queue) ?? Promise.resolve()).then(start).catch(reject));
  });
}
