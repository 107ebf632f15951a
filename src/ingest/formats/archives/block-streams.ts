// The block streams of the Java libraries that Spark compresses with. The lz4, snappy and lzf commands write other formats.
import { snappyUncompress } from 'hyparquet';
import lz4 from 'lz4js';
import xxhash from 'xxhash-wasm';
import { phrase } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import {
  asInputError,
  damaged,
  startsWith,
  viewOf,
  type ByteChunks,
  type ReadProgress,
} from '../streams/bytes';
import { Input } from '../streams/input';
import { checkExpansion } from './expansion';

/** The most that lz4-java allows. */
const MAX_BLOCK_BYTES = 32 << 20;
const LZ4 = { headerBytes: 21, stored: 0x10, seed: 0x9747b28c, checksumMask: 0x0fffffff };
const SNAPPY_HEADER_BYTES = 16;

export type BlockCodec = 'lz4' | 'snappy' | 'lzf';

const READERS = { lz4: lz4Block, snappy: snappyBlock, lzf: lzfBlock };

export async function* readBlocks(file: SourceFile, codec: BlockCodec, onRead?: ReadProgress): ByteChunks {
  const input = new Input(file);
  let unpacked = 0;
  try {
    while (input.at < file.size) {
      const block = await READERS[codec](input);
      checkExpansion(file, input.at, (unpacked += block.length));
      onRead?.(input.at);
      yield block;
    }
  } catch (error) {
    throw asInputError(file, error);
  }
}

function checkedSize({ file }: Input, size: number): number {
  if (size < 0 || size > MAX_BLOCK_BYTES) throw damaged(file, phrase('one of its blocks is too large'));
  return size;
}

let hashes: ReturnType<typeof xxhash> | undefined;

async function lz4Block(input: Input): Promise<Uint8Array> {
  const header = await input.take(LZ4.headerBytes);
  if (!startsWith(header, 'LZ4Block'))
    throw damaged(input.file, phrase('other bytes follow one of its blocks'));
  const [packedSize, size] = [9, 13].map((at) => checkedSize(input, viewOf(header).getInt32(at, true)));
  const packed = await input.take(packedSize);
  if (size === 0) return new Uint8Array();
  const block = (header[8] & 0xf0) === LZ4.stored ? packed : new Uint8Array(size);
  if (block !== packed) lz4.decompressBlock(packed, block, 0, packedSize, 0);
  const checksum = (await (hashes ??= xxhash())).h32Raw(block, LZ4.seed) & LZ4.checksumMask;
  if (checksum !== viewOf(header).getInt32(17, true))
    throw damaged(input.file, phrase('its checksum does not match'));
  return block;
}

async function snappyBlock(input: Input): Promise<Uint8Array> {
  const start = await input.take(4);
  if (startsWith(start, '\x82SNA')) {
    await input.take(SNAPPY_HEADER_BYTES - start.length);
    return new Uint8Array();
  }
  const packed = await input.take(checkedSize(input, viewOf(start).getInt32(0)));
  const varint = packed.subarray(0, packed.subarray(0, 5).findIndex((byte) => byte < 0x80) + 1);
  const size = varint.reduceRight((value, byte) => value * 0x80 + (byte & 0x7f), 0);
  const block = new Uint8Array(checkedSize(input, size));
  snappyUncompress(packed, block);
  return block;
}

// No maintained package decodes LZF with bounds checks.
async function lzfBlock(input: Input): Promise<Uint8Array> {
  const header = await input.take(5);
  if (!startsWith(header, 'ZV\0', 'ZV\x01'))
    throw damaged(input.file, phrase('other bytes follow one of its blocks'));
  const packedSize = viewOf(header).getUint16(3);
  if (header[2] === 0) return input.take(packedSize);
  const block = new Uint8Array(viewOf(await input.take(2)).getUint16(0));
  const packed = await input.take(packedSize);
  let [from, to] = [0, 0];
  while (from < packedSize && to < block.length) {
    const control = packed[from++];
    if (control < 32) {
      block.set(packed.subarray(from, (from += control + 1)), to);
      to += control + 1;
      continue;
    }
    const length = (control >> 5) + (control >> 5 === 7 ? packed[from++] : 0) + 2;
    const distance = ((control & 31) << 8) + packed[from++] + 1;
    if (!(distance <= to)) break;
    for (const end = to + length; to < end; to++) block[to] = block[to - distance];
  }
  if (from !== packedSize || to !== block.length)
    throw damaged(input.file, phrase('one of its blocks is broken'));
  return block;
}
