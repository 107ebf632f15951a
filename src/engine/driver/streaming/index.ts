export type * from './api';
export { cutIntoPieces, linesOf, type LinePiece } from './lines';
export { SOLE_OWNER, webLock } from './locks';
export { pacedSource } from './paced-source';
export { SocketFeed, type Feed, type OpenFeed, type Socket } from './socket-feed';
export { socketSource } from './socket-source';
export { appended, emptyTable, partitionOf, type StateTable } from './state-table';
export { StreamingQuery } from './streaming-query';
