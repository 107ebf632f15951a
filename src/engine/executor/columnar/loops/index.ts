// The steps' hot loops, as this folder's AssemblyScript has them. Nothing checks an index there.
import { Loops } from '../../../batch/loops';
import code from './all.as.ts?wasm';

type Ints = Int32Array;
type Doubles = Float64Array;

/** Work arrays lie in its memory for as long as that has room. */
export const LOOPS = new Loops(code, 160 * 2 ** 20);
const [FILLS, UPDATES] = [{ fills: 1 }, { updates: 1 }];

export const withoutInvalid = LOOPS.bind<[length: number, validity: Uint8Array, rows: Ints, present: Ints]>(
  'withoutInvalid',
  FILLS,
);
export const pickInts = LOOPS.bind<[length: number, values: Ints, positions: Ints, picked: Ints]>(
  'pickInts',
  FILLS,
);
export const pickNumbers = LOOPS.bind<[length: number, values: Doubles, positions: Ints, picked: Doubles]>(
  'pickNumbers',
  FILLS,
);
export const setAt = LOOPS.bind<[length: number, value: number, positions: Ints, target: Ints]>(
  'setAt',
  UPDATES,
);
export const listSigned = LOOPS.bind<[length: number, flip: number, codes: Ints, positions: Ints]>(
  'listSigned',
  FILLS,
);
export const hasRepeats = LOOPS.bind<[length: number, positions: Ints]>('hasRepeats');
export const listBits = LOOPS.bind<[words: number, mask: Ints, positions: Ints]>('listBits', FILLS);
export const countBits = LOOPS.bind<[words: number, mask: Ints]>('countBits');
export const markPlaces = LOOPS.bind<
  [length: number, bytes: number, places: Uint16Array | Ints, wanted: Ints, mask: Ints]
>('markPlaces', FILLS);
export const addPlaces = LOOPS.bind<
  [
    length: number,
    factor: number,
    bytes: number,
    places: Uint16Array | Ints,
    rows: Ints,
    earlier: Ints,
    target: Ints,
  ]
>('addPlaces', FILLS);
export const readWords = LOOPS.bind<
  [length: number, width: number, words: Ints, rows: Ints, numbers: Doubles]
>('readWords', FILLS);
export const writeWords = LOOPS.bind<[length: number, width: number, numbers: Doubles, words: Ints]>(
  'writeWords',
  FILLS,
);
export const summarise = LOOPS.bind<[length: number, numbers: Doubles, summary: Doubles]>('summarise', FILLS);
export const placeNumbers = LOOPS.bind<[length: number, base: number, numbers: Doubles, places: Ints]>(
  'placeNumbers',
  FILLS,
);
export const listNumbersBetween = LOOPS.bind<
  [length: number, low: number, high: number, numbers: Doubles, found: Ints]
>('listNumbersBetween', FILLS);
export const listWordsBetween = LOOPS.bind<
  [length: number, wide: number, low: number, high: number, words: Ints, rows: Ints, found: Ints]
>('listWordsBetween', FILLS);
export const listCompared = LOOPS.bind<
  [length: number, less: number, equal: number, greater: number, left: Doubles, right: Doubles, found: Ints]
>('listCompared', FILLS);
export const calculate = LOOPS.bind<
  [
    length: number,
    operator: number,
    zero: number,
    most: number,
    maskA: number,
    maskB: number,
    lefts: Doubles,
    rights: Doubles,
    results: Doubles,
  ]
>('calculate', FILLS);
export const addNumbers = LOOPS.bind<[length: number, numbers: Doubles, ids: Ints, totals: Doubles]>(
  'addNumbers',
  UPDATES,
);
export const keepExtremes = LOOPS.bind<
  [length: number, sign: number, numbers: Doubles, ids: Ints, best: Doubles]
>('keepExtremes', UPDATES);
export const listUnbeaten = LOOPS.bind<
  [length: number, sign: number, numbers: Doubles, ids: Ints, best: Doubles, found: Ints]
>('listUnbeaten', FILLS);
export const addDeviations = LOOPS.bind<
  [
    length: number,
    mask: number,
    values: Doubles,
    weights: Doubles,
    ids: Ints,
    firsts: Doubles,
    sizes: Doubles,
    totals: Doubles,
  ]
>('addDeviations', { updates: 3 });
export const addSquares = LOOPS.bind<
  [
    length: number,
    mask: number,
    values: Doubles,
    weights: Doubles,
    ids: Ints,
    means: Doubles,
    squares: Doubles,
  ]
>('addSquares', UPDATES);
export const spanOf = LOOPS.bind<
  [length: number, wide: number, words: Ints, rows: Ints, least: BigInt64Array]
>('spanOf', FILLS);
export const offsetsFrom = LOOPS.bind<
  [
    length: number,
    wide: number,
    span: number,
    ofNull: number,
    least: BigInt64Array,
    words: Ints,
    rows: Ints,
    codes: Ints,
  ]
>('offsetsFrom', FILLS);
export const rankOffsets = LOOPS.bind<[length: number, size: number, codes: Ints, table: Ints]>(
  'rankOffsets',
  UPDATES,
);
export const replaceByRanks = LOOPS.bind<[length: number, table: Ints, codes: Ints]>(
  'replaceByRanks',
  UPDATES,
);
export const lookUpPairs = LOOPS.bind<
  [length: number, mask: number, adds: number, high: Ints, low: Ints, table: Ints, codes: Ints]
>('lookUpPairs', { updates: 2 });
export const hashStrings = LOOPS.bind<
  [length: number, offsets: Ints, bytes: Uint8Array, rows: Ints, hashes: Ints]
>('hashStrings', FILLS);
export const lookUpStrings = LOOPS.bind<
  [
    length: number,
    mask: number,
    adds: number,
    ofNull: number,
    offsets: Ints,
    bytes: Uint8Array,
    rows: Ints,
    ownOffsets: Ints,
    ownBytes: Uint8Array,
    slots: Ints,
    examples: Ints,
    codes: Ints,
  ]
>('lookUpStrings', { updates: 3 });
export const pairCodes = LOOPS.bind<[length: number, factor: number, a: Ints, b: Ints, target: Ints]>(
  'pairCodes',
  FILLS,
);
export const numberCodes = LOOPS.bind<[length: number, idOfCode: Ints, ids: Ints, firstRows: Ints]>(
  'numberCodes',
  { updates: 2 },
);
export const listFirstRows = LOOPS.bind<[length: number, codes: Ints, firstRows: Ints]>(
  'listFirstRows',
  UPDATES,
);
export const countMatches = LOOPS.bind<[length: number, found: Ints, starts: Ints]>('countMatches');
export const listMatches = LOOPS.bind<
  [length: number, backwards: number, found: Ints, starts: Ints, rows: Ints, probing: Ints, matching: Ints]
>('listMatches', { fills: 2 });
export const tally = LOOPS.bind<[length: number, codes: Ints, totals: Ints]>('tally', UPDATES);
export const orderByCode = LOOPS.bind<[length: number, codes: Ints, next: Ints, rows: Ints]>('orderByCode', {
  updates: 2,
});
export const areInts = LOOPS.bind<[length: number, numbers: Doubles]>('areInts');
export const nearestMarked = LOOPS.bind<
  [partitions: number, direction: number, starts: Ints, sorted: Ints, marks: Ints, others: Ints]
>('nearestMarked', FILLS);
export const sortSmallGroups = LOOPS.bind<
  [groups: number, most: number, starts: Ints, keys: Doubles, rows: Ints]
>('sortSmallGroups', { updates: 2 });
export const direct = LOOPS.bind<
  [length: number, sign: number, ofNull: number, numbers: Doubles, keys: Doubles]
>('direct', FILLS);
export const compareNumbers = LOOPS.bind<
  [length: number, answers: Doubles, left: Doubles, right: Doubles, results: Doubles]
>('compareNumbers', FILLS);
export const setNumberAt = LOOPS.bind<[length: number, value: number, positions: Ints, target: Doubles]>(
  'setNumberAt',
  UPDATES,
);
export const numberAt = LOOPS.bind<
  [length: number, first: number, step: number, positions: Ints, target: Ints]
>('numberAt', UPDATES);
export const numberPairs = LOOPS.bind<
  [length: number, ids: Ints, codes: Ints, latest: Ints, pairs: Ints, firstRows: Ints]
>('numberPairs', { fills: 2 });
