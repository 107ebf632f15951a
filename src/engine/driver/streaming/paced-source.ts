import { now } from '../../core/clock';
import type { Session } from '../session/api';
import type { Source, StreamPosition } from './api';

export interface Pace {
  /** Lines a second. */
  readonly rate: number;
  readonly total: number;
  /** Makes a view of the lines after the `start`th, up to the `end`th. It must give the same rows every time. */
  define(session: Session, view: string, start: number, end: number): void;
}

/** Lines that can be had again by their number, and come due at a steady rate from the moment it opens. */
export function pacedSource({ rate, total, define }: Pace, opened: StreamPosition): Source {
  const openTime = now();
  return {
    async next(from, limit) {
      const start = from.lines;
      if (start >= total) return 'ended';
      const due = Math.min(total, opened.lines + Math.floor((rate * (now() - openTime)) / 1000));
      const end = Math.min(due, start + limit);
      if (end <= start) return 'nothing yet';
      return {
        start: from,
        end: { lines: end, offset: null },
        backlog: due - end,
        gaps: [],
        define: (session, view) => define(session, view, start, end),
      };
    },
  };
}
