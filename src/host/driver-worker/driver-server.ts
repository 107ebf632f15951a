import { expose, type Endpoint } from 'comlink';
import type { RddLink } from '../../engine';
import type { Shufflebook, ShufflebookOptions } from '../api';
import { benchLinkOf } from '../../compare/bench';
import type { Driver, Notice, SessionId } from './driver-protocol';
import { outcomeOf } from '../facade/outcome';
import { openRddLink } from '../facade/rdd-contexts';
import { sessionsOf } from '../facade/sessions';

/** The driver worker's side: answers the page's calls with the Shufflebook that `create` makes. */
export function serveDriver(
  endpoint: Endpoint,
  create: (options: ShufflebookOptions) => Promise<Shufflebook>,
): void {
  const stoppers = new Map<number, AbortController>();
  const links: RddLink[] = [];
  let shufflebook: Shufflebook;

  function notify(notice: Notice): void {
    endpoint.postMessage(notice);
  }

  function at(session: SessionId): Shufflebook {
    return session === undefined ? shufflebook : sessionsOf(shufflebook).open(session);
  }

  const driver: Driver = {
    start: (options) =>
      outcomeOf(async () => {
        shufflebook = await create(options);
        shufflebook.subscribe((events) => notify({ notice: 'events', events }));
        return Object.fromEntries(Object.entries(shufflebook).map(([name, method]) => [name, method.length]));
      }),

    call(session, method, args, stopId) {
      if (stopId === undefined) return outcomeOf(() => Reflect.apply(at(session)[method], undefined, args));
      const stopper = new AbortController();
      stoppers.set(stopId, stopper);
      const options = { ...(args.at(-1) as object), signal: stopper.signal };
      return driver.call(session, method, args.with(-1, options)).finally(() => stoppers.delete(stopId));
    },

    stop: (stopId) => stoppers.get(stopId)?.abort(),

    openRdds: (session, options) =>
      outcomeOf(async () => links.push(await openRddLink(at(session), options)) - 1),
    rdd: (contextId, request) => outcomeOf(() => links[contextId](request)),
    bench: (session, step, args) =>
      outcomeOf(() => benchLinkOf(at(session).compare)(step, ...(args as never))),
    show: (session) => outcomeOf(() => sessionsOf(shufflebook).show(session)),
  };

  expose(driver, endpoint);
  notify({ notice: 'listening' });
}
