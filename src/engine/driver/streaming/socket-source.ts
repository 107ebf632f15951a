import type { Session } from '../session/api';
import type { Source } from './api';
import { countLines, type LinePiece } from './lines';
import type { Feed } from './socket-feed';

const PIECE_BYTES = 2 ** 20;

function cut(bytes: Uint8Array, first: number): LinePiece[] {
  const pieces: LinePiece[] = [];
  for (let start = 0, after = first; start < bytes.length;) {
    const end = bytes.indexOf(10, start + PIECE_BYTES) + 1 || bytes.length;
    // A copy, since a view would take the whole buffer with it to each executor.
    const content = bytes.slice(start, end);
    const lines = countLines(content);
    pieces.push({ content, after, lines });
    start = end;
    after += lines;
  }
  return pieces;
}

export function socketSource(
  feed: Feed,
  define: (session: Session, view: string, pieces: readonly LinePiece[]) => void,
): Source {
  return {
    async next(from, limit) {
      const delivery = await feed.take(limit);
      if (!delivery) return 'nothing yet';
      const { bytes, ...slice } = delivery;
      return {
        ...slice,
        start: from,
        define: (session, view) => define(session, view, cut(bytes, from.lines)),
      };
    },
    problem: () => feed.problem(),
    close: () => feed.close(),
  };
}
