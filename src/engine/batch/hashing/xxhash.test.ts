import { expect, test } from 'vitest';
import { STRING } from '../../core/types';
import { columnFromValues } from '../values';
import { wrap, xxhashBytes, xxhashColumn } from './xxhash';

function hashOf(text, seed) {
  return xxhashBytes(new TextEncoder().encode(text), seed);
}

test.each([
  ['', 0xef46db3751d8e999n],
  ['abc', 0x44bc2cf5ad770999n],
  ['The quick brown fox jumps over the lazy dog', 0x0b242d361fda71bcn],
])('XXH64 of "%s"', (text, hash) => expect(hashOf(text, 0n)).toBe(hash));

test('a column is hashed as its values are, and a null gives the seed', () => {
  const texts = Array.from({ length: 5000 }, (_, i) => (i % 9 ? String(i).repeat(i % 20) : null));
  const { values } = xxhashColumn(columnFromValues(STRING, texts));
  expect([...values].map(wrap)).toEqual(texts.map((text) => (text === null ? 42n : hashOf(text, 42n))));
});
