// The loops of moves.as.ts. Each gets a copy of all of its source, so they are for many rows of it.
import { Loops } from './loops';
import code from './moves.as.ts?wasm';

type Ints = Int32Array;

const loops = new Loops(code);
const [FILLS, UPDATES] = [{ fills: 1 }, { updates: 1 }];

export const hashWords = loops.bind<[length: number, width: number, words: Ints, hashes: Ints]>(
  'hashWords',
  UPDATES,
);
export const hashTexts = loops.bind<[length: number, offsets: Ints, bytes: Uint8Array, hashes: Ints]>(
  'hashTexts',
  UPDATES,
);
export const placeHashes = loops.bind<[length: number, partitions: number, hashes: Ints]>(
  'placeHashes',
  UPDATES,
);
export const tallyCodes = loops.bind<[length: number, codes: Ints, totals: Ints]>('tally', UPDATES);
/** `next` gives where each code's rows start. Only its copy advances. */
export const orderByCode = loops.bind<[length: number, codes: Ints, next: Ints, rows: Ints]>(
  'orderByCode',
  FILLS,
);
export const takeManyWords = loops.bind<
  [length: number, width: number, source: Ints, rows: Ints, target: Ints]
>('takeWords', FILLS);
export const takeManyOffsets = loops.bind<[length: number, source: Ints, rows: Ints, offsets: Ints]>(
  'takeOffsets',
  FILLS,
);
export const takeManyBytes = loops.bind<
  [length: number, offsets: Ints, source: Uint8Array, rows: Ints, target: Uint8Array]
>('takeBytes', FILLS);
