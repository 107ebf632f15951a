import type { Column } from '../batch';
import { bytesOf, childrenOf, contentOf, getBit, offsetsOf, viewOf, wordsOf } from '../layout';
import { hashTexts, hashWords } from '../moves';
import { sortsAsWords } from '../sort';
import { columnReader } from '../values';
import { hashBytes, hashDouble, hashFloat, hashInt, hashLong, hashValue, SPARK_SEED } from './murmur3';

type RowHasher = (row: number, seed: number) => number;

/** Spark's `hash(columns)` for every row, straight from the typed arrays. */
export function hashColumns(columns: readonly Column[], length: number, seed = SPARK_SEED): Int32Array {
  const hashes = new Int32Array(length).fill(seed);
  for (const column of columns) {
    const { type, validity, values } = column;
    // The commonest keys have loops of their own, which call no closure.
    if (!validity && type.kind === 'string')
      hashTexts(length, offsetsOf(column).subarray(0, length + 1), contentOf(column), hashes);
    else if (!validity && sortsAsWords(type)) {
      const width = values instanceof Int32Array ? 1 : 2;
      hashWords(length, width, wordsOf(column).subarray(0, width * length), hashes);
    } else addRows(hashes, hasherOf(column));
  }
  return hashes;
}

function addRows(hashes: Int32Array, hash: RowHasher): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = hash(row, hashes[row]);
}

function hasherOf(column: Column): RowHasher {
  const hash = presentHasher(column);
  const { validity } = column;
  return validity ? (row, seed) => (getBit(validity, row) ? hash(row, seed) : seed) : hash;
}

function presentHasher(column: Column): RowHasher {
  const { type } = column;
  const numbers = column.values as ArrayLike<number>;
  const offsets = offsetsOf(column);
  switch (type.kind) {
    case 'void':
    case 'boolean': {
      const bits = bytesOf(column);
      return (row, seed) => hashInt(Number(getBit(bits, row)), seed);
    }
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'date':
    case 'year-month-interval':
      return (row, seed) => hashInt(numbers[row], seed);
    case 'float':
      return (row, seed) => hashFloat(numbers[row], seed);
    case 'double':
      return (row, seed) => hashDouble(numbers[row], seed);
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day-time-interval':
      return longHasher(wordsOf(column), 2);
    case 'decimal': {
      if (type.precision <= 18) return longHasher(wordsOf(column), 4);
      const read = columnReader(column);
      return (row, seed) => hashValue(read(row), type, seed);
    }
    case 'string':
    case 'binary': {
      const view = viewOf(bytesOf(column));
      return (row, seed) => hashBytes(view, offsets[row], offsets[row + 1], seed);
    }
    case 'array':
    case 'map': {
      const hash = hasherOf(childrenOf(column)[0]);
      return (row, seed) => {
        let state = seed;
        for (let element = offsets[row]; element < offsets[row + 1]; element++) state = hash(element, state);
        return state;
      };
    }
    case 'struct': {
      const fields = childrenOf(column).map(hasherOf);
      return (row, seed) => fields.reduce((state, hash) => hash(row, state), seed);
    }
  }
}

function longHasher(words: Int32Array, stride: number): RowHasher {
  return (row, seed) => hashLong(words[row * stride], words[row * stride + 1], seed);
}
