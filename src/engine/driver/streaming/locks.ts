import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type { StreamLock } from './api';

/** For a store that no other engine can open, as in Node. */
export const SOLE_OWNER: StreamLock = {
  takeIfFree: async () => () => undefined,
  take: async () => () => undefined,
  isTaken: async () => false,
};

/** The browser lets go of a Web Lock when its tab closes or crashes. */
export function webLock(name: string): StreamLock {
  function request(options: LockOptions): Promise<(() => void) | undefined> {
    return new Promise((settle, refuse) => {
      if (!navigator.locks) {
        throw new ShufflebookError(
          'unsupported',
          reason('WEB_LOCKS_MISSING', 'A stream needs Web Locks. Open the page over https or on localhost.'),
        );
      }
      navigator.locks
        .request(name, options, (lock) =>
          lock ? new Promise<void>((release) => settle(release)) : settle(undefined),
        )
        .catch(refuse);
    });
  }
  return {
    takeIfFree: () => request({ ifAvailable: true }),
    take: (signal) => request({ signal }) as Promise<() => void>,
    isTaken: async () => (await navigator.locks?.query())?.held?.some((lock) => lock.name === name) ?? false,
  };
}
