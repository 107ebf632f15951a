// A session for each notebook. A WeakMap keeps them out of the public interface.
import type { Shufflebook } from '../api';

export interface Sessions {
  /**
   * The interface with settings, temporary views, functions and caches of its own, over the same tables and
   * executors. One id gives one session, until that is closed. Closing it closes nothing else.
   */
  open(id: number): Shufflebook;
  /** Lets the main interface see a session's settings, views and functions, or no session's. */
  show(id: number | undefined): Promise<void>;
}

const known = new WeakMap<Shufflebook, Sessions>();

/** `create` makes the interface of one session. */
export function withSessions(
  main: Shufflebook,
  create: (id: number) => Shufflebook,
  show: Sessions['show'],
): Shufflebook {
  const opened = new Map<number, Shufflebook>();
  function open(id: number): Shufflebook {
    const existing = opened.get(id);
    if (existing) return existing;
    const session = create(id);
    const { close } = session;
    session.close = async () => (opened.delete(id) ? close() : undefined);
    opened.set(id, session);
    return session;
  }
  known.set(main, {
    open,
    show(id) {
      if (id !== undefined) open(id);
      return show(id);
    },
  });
  return main;
}

export function sessionsOf(shufflebook: Shufflebook): Sessions {
  const sessions = known.get(shufflebook);
  if (!sessions) throw new Error('This Shufflebook has no sessions.');
  return sessions;
}
