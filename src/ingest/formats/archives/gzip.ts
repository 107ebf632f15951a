import { Gunzip } from 'fflate';
import { phrase } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import {
  asInputError,
  chunksOf,
  damaged,
  readExactly,
  viewOf,
  type ByteChunks,
  type ReadProgress,
} from '../streams/bytes';
import { crc32 } from './crc32';
import { checkExpansion, inSteps } from './expansion';

const TRAILER_BYTES = 8;

interface Member {
  crc: number;
  size: number;
}

/** The content of all of a gzip file's members, each checked against its trailer. */
export async function* gunzip(file: SourceFile, onRead?: ReadProgress): ByteChunks {
  const output: Uint8Array[] = [];
  const ended: [Member, number][] = [];
  let member: Member = { crc: 0, size: 0 };
  let packed = 0;
  let unpacked = 0;
  const stream = new Gunzip((bytes) => {
    member.crc = crc32(bytes, member.crc);
    member.size += bytes.length;
    unpacked += bytes.length;
    output.push(bytes);
  });
  stream.onmember = (start) => {
    ended.push([member, start]);
    member = { crc: 0, size: 0 };
  };
  try {
    for await (const chunk of chunksOf(file)) {
      for (const step of inSteps(chunk)) {
        stream.push(step);
        checkExpansion(file, (packed += step.length), unpacked);
        onRead?.(packed);
        yield* output.splice(0);
      }
      for (const [whole, end] of ended.splice(0)) await checkTrailer(file, whole, end);
    }
    await checkTrailer(file, member, file.size);
  } catch (error) {
    throw asInputError(file, error);
  }
}

async function checkTrailer(file: SourceFile, { crc, size }: Member, end: number): Promise<void> {
  const trailer = viewOf(await readExactly(file, end - TRAILER_BYTES, TRAILER_BYTES));
  if (trailer.getUint32(0, true) !== crc || trailer.getUint32(4, true) !== size % 2 ** 32) {
    throw damaged(file, phrase('its checksum does not match'));
  }
}
