import WebSocket from 'ws';
import { ShufflebookError, SocketFeed, SOLE_OWNER, type Socket, reason } from '../../engine';
import type { StreamHost } from '../../modules/ad-stream/ad-stream';

/** Node 20 has no WebSocket of its own. */
export const NODE_STREAM_HOST: StreamHost = {
  lock: SOLE_OWNER,
  openFeed: (url, from) => new SocketFeed(() => new WebSocket(url) as unknown as Socket, from),
  bridgeUrl() {
    throw new ShufflebookError(
      'parameter',
      reason(
        'UNSUPPORTED_SOURCE',
        "The kafka source is for a page that the bridge serves. In Node, use the websocket source with the bridge's address, such as ws://127.0.0.1:4141/kafka.",
      ),
    );
  },
};
