import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeLink, encodeLink } from './link';

const TEXT = '---\nshufflebook: 1\n---\n\n# 火锅 & more\n';
const packed = (text) => gzipSync(text).toString('base64url');

test('a link is version 1 and gzip in base64url, and gives its text back', async () => {
  const payload = await encodeLink(TEXT);
  expect(payload).toMatch(/^1\/[\w-]+$/);
  expect(await decodeLink(payload)).toBe(TEXT);
  expect(await decodeLink(`1/${packed(TEXT)}`)).toBe(TEXT);
});

test.each([
  ['cut short', `1/${packed(TEXT).slice(0, -6)}`],
  ['altered', `1/${packed(TEXT).replace(/(?<=^.{24})..../, 'AAAA')}`],
  ['empty', ''],
  ['not base64', '1/%%%'],
  ['larger than any notebook', `1/${packed(' '.repeat(2 ** 21))}`],
])('a link that is %s is called damaged', async (_, payload) => {
  await expect(decodeLink(payload)).rejects.toThrow('This link is damaged');
});

test('a newer link is refused', async () => {
  await expect(decodeLink(`2/${packed(TEXT)}`)).rejects.toThrow('format 2');
});

test('a notebook too large for a link is refused with the limit', async () => {
  const noise = createHash('shake256', { outputLength: 30_000 }).update('seed').digest('hex');
  await expect(encodeLink(noise)).rejects.toThrow('32,000 characters');
});
