import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STRING } from '../data/types';
import { viewOf } from '../data/layout';
import { columnFromValues } from '../data/values';
import { add, longs, multiply } from './longs';
import { wrap, xxhashBytes, xxhashColumn } from './xxhash';

function hashOf(text, seed) {
  const bytes = new TextEncoder().encode(`-${text}`);
  return xxhashBytes(viewOf(bytes), 1, bytes.length, seed);
}

test.each([
  ['', 0xef46db3751d8e999n],
  ['abc', 0x44bc2cf5ad770999n],
  ['The quick brown fox jumps over the lazy dog', 0x0b242d361fda71bcn],
])('XXH64 of "%s"', (text, hash) => expect(hashOf(text, 0n)).toBe(hash));

test('a column is hashed as its values are, and a null gives the seed', () => {
  const texts = ['a', 'a', null, 'a', '', 'b'.repeat(70), 'b'.repeat(70), `${'b'.repeat(69)}c`];
  const { values } = xxhashColumn(columnFromValues(STRING, texts));
  expect([...values].map(wrap)).toEqual(texts.map((text) => (text === null ? 42n : hashOf(text, 42n))));
});

test('registers add and multiply as BigInts do', () => {
  const long = fc.bigInt(0n, 2n ** 64n - 1n);
  fc.assert(
    fc.property(long, long, (a, b) => {
      longs.set([a, a, b], 13);
      add(13, 15);
      multiply(14, 15);
      expect([longs[13], longs[14]]).toEqual([wrap(a + b), wrap(a * b)]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
