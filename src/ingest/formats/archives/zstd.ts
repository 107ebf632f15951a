// The frames of RFC 8878. fzstd decodes their blocks, but neither bounds its memory nor verifies checksums.
import { Decompress } from 'fzstd';
import xxhash from 'xxhash-wasm';
import { phrase, reason } from '../../../engine';
import { inputError, type SourceFile } from '../../contract/source-file';
import { asInputError, damaged, joinBytes, type ByteChunks, type ReadProgress } from '../streams/bytes';
import { Input } from '../streams/input';
import { checkExpansion } from './expansion';

const FRAME_MAGIC = 0xfd2fb528;
/** With any value in its lowest four bits. */
const SKIPPABLE_MAGIC = 0x184d2a50;
const BLOCK_HEADER_BYTES = 3;
const CHECKSUM_BYTES = 4;
const RUN_LENGTH_BLOCK = 1;
const MAX_BLOCK_BYTES = 128 << 10;
/** The zstd command has the same limit. */
const MAX_WINDOW_BYTES = 128 << 20;

/** The content of all of a file's frames, a block at a time. */
export async function* unzstd(file: SourceFile, onRead?: ReadProgress): ByteChunks {
  const hashes = await xxhash();
  const input = new Input(file);
  let unpacked = 0;
  try {
    while (input.at < file.size) {
      const magic = await input.take(4);
      if (numberIn(magic) >>> 4 === SKIPPABLE_MAGIC >>> 4) {
        input.skip(numberIn(await input.take(4)));
        continue;
      }
      if (numberIn(magic) !== FRAME_MAGIC)
        throw damaged(file, phrase('other bytes follow one of its frames'));
      for await (const bytes of readFrame(input, magic, hashes.create64())) {
        checkExpansion(file, input.at, (unpacked += bytes.length));
        onRead?.(input.at);
        yield bytes;
      }
    }
  } catch (error) {
    throw asInputError(file, error);
  }
}

async function* readFrame(
  input: Input,
  magic: Uint8Array,
  hash: { update(bytes: Uint8Array): unknown; digest(): bigint },
): ByteChunks {
  const { file } = input;
  const { header, checksummed, contentSize } = await readFrameHeader(input);
  const output: Uint8Array[] = [];
  const stream = new Decompress((bytes) => output.push(bytes));
  let next = await input.take(BLOCK_HEADER_BYTES);
  stream.push(joinBytes([magic, header, next]));
  let size = 0;
  for (let last = false; !last;) {
    const block = numberIn(next);
    last = (block & 1) === 1;
    if (block >> 3 > MAX_BLOCK_BYTES) throw damaged(file, phrase('one of its blocks is too large'));
    const length = ((block >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : block >> 3;
    // Each block goes with what follows it: the next one's header, or the checksum.
    const bytes = await input.take(
      length + (last ? Number(checksummed) * CHECKSUM_BYTES : BLOCK_HEADER_BYTES),
    );
    next = bytes.subarray(length);
    stream.push(bytes, last);
    for (const decoded of output.splice(0)) {
      if (checksummed) hash.update(decoded);
      size += decoded.length;
      yield decoded;
    }
  }
  if (size !== (contentSize ?? size)) throw damaged(file, phrase('its size does not match'));
  if (checksummed && numberIn(next) !== Number(BigInt.asUintN(32, hash.digest())))
    throw damaged(file, phrase('its checksum does not match'));
}

async function readFrameHeader(
  input: Input,
): Promise<{ header: Uint8Array; checksummed: boolean; contentSize?: number }> {
  const [flags] = await input.take(1);
  const windowBytes = flags & 0x20 ? 0 : 1;
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  const sizeBytes = [1 - windowBytes, 2, 4, 8][flags >> 6];
  const rest = await input.take(windowBytes + dictionaryBytes + sizeBytes);
  const stated = numberIn(rest.subarray(windowBytes + dictionaryBytes)) + (sizeBytes === 2 ? 256 : 0);
  const window = windowBytes ? 2 ** (10 + (rest[0] >> 3)) * (1 + (rest[0] & 7) / 8) : stated;
  const hasDictionary = numberIn(rest.subarray(windowBytes, windowBytes + dictionaryBytes)) !== 0;
  if (hasDictionary || window > MAX_WINDOW_BYTES) {
    throw inputError(
      input.file.name,
      reason('UNSUPPORTED_FILE_FORMAT', 'it is compressed with zstd and {what}. Unpack it first.', {
        what: hasDictionary ? phrase('a dictionary') : phrase('a window of more than 128 MiB'),
      }),
    );
  }
  return {
    header: Uint8Array.of(flags, ...rest),
    checksummed: (flags & 4) !== 0,
    contentSize: sizeBytes > 0 ? stated : undefined,
  };
}

/** Little-endian. */
function numberIn(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}
