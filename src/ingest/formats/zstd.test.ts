import { expect, test } from 'vitest';
import { formats } from '.';
import { read } from '../testing/read';
import { fileWith, fixture, tarOf } from './testing';

/** What the zstd command packed into teas.zst: three blocks and a checksum. */
const TEAS = Array.from({ length: 20_000 }, (_, i) => `${i % 97},tea number ${i % 13}\n`).join('');
const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
const SKIPPABLE = Buffer.from([0x5e, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7]);
const packed = Buffer.from(fixture('teas.zst'));

const blockHeader = (size, type, last) => [(size << 3) | (type << 1) | last, size >> 5, size >> 13];
const stored = (bytes) => Buffer.from([...MAGIC, 0, 0x38, ...blockHeader(bytes.length, 0, 1), ...bytes]);

async function unpacked(...parts) {
  const [{ name, content }] = await formats.unpack(fileWith(Buffer.concat(parts), 'teas.csv.zst'), undefined);
  expect(name).toBe('teas.csv');
  return content.text();
}

test('joins frames of any size, and passes over skippable ones', async () => {
  const parts = [SKIPPABLE, packed, stored(Buffer.from('x')), stored([]), SKIPPABLE, packed, SKIPPABLE];
  expect(await unpacked(...parts)).toBe(`${TEAS}x${TEAS}`);
});

test('reads a tar file inside', async () => {
  const content = stored(tarOf({ 'a.csv': 'n,tea\n1,green\n' }));
  expect((await read(content, { name: 'a.tar.zst', table: 't' })).rows).toEqual([[1, 'green']]);
});

test('a file that is cut short or changed is never read as something else', async () => {
  for (let at = 6; at < packed.length; at += at > packed.length - 8 ? 1 : 101) {
    await expect(unpacked(packed.subarray(0, at))).rejects.toThrow('damaged or cut short');
    const changed = Buffer.from(packed);
    changed[at] ^= 0x10;
    const outcome = await unpacked(changed).then(
      (text) => text === TEAS,
      ({ kind }) => kind === 'input',
    );
    expect(outcome).toBe(true);
  }
});

test('bounds its memory and its output', async () => {
  await expect(unpacked(Buffer.from([...MAGIC, 0, 0xa0, 1, 0, 0]))).rejects.toThrow(
    'window of more than 128 MiB',
  );
  await expect(unpacked(Buffer.from([...MAGIC, 1, 0, 9, 1, 0, 0]))).rejects.toThrow('a dictionary');
  const runs = Array(2000)
    .fill([...blockHeader(128 << 10, 1, 0), 0x61])
    .flat();
  await expect(unpacked(Buffer.from([...MAGIC, 0, 0x38, ...runs]))).rejects.toThrow('500 times its size');
});
