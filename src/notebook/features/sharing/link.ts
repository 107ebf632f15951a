// A link's payload is `VERSION/TEXT`. In version 1, TEXT is the notebook's file, gzipped, in base64url.
// Gzip's checksum is what reveals a link that was cut or altered on its way.
import { ShufflebookError, reason } from '../../../engine';
import { formatCount } from '../../common/format';

const VERSION = 1;
const MAX_UNPACKED_BYTES = 2 ** 20;
export const MAX_LINK_LENGTH = 32_000;

/** Stops at the limit, since a short link can unpack to a thousand times its size. */
async function transform(input: Blob, stream: GenericTransformStream): Promise<Uint8Array<ArrayBuffer>> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output): void {
      if ((size += chunk.length) > MAX_UNPACKED_BYTES) output.error(new RangeError());
      else output.enqueue(chunk);
    },
  });
  return new Uint8Array(
    await new Response(input.stream().pipeThrough(stream).pipeThrough(limit)).arrayBuffer(),
  );
}

export async function encodeLink(text: string): Promise<string> {
  const file = new Blob([text]);
  if (file.size <= MAX_UNPACKED_BYTES) {
    const bytes = await transform(file, new CompressionStream('gzip'));
    const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
    const payload = `${VERSION}/${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
    if (payload.length <= MAX_LINK_LENGTH) return payload;
  }
  throw new ShufflebookError(
    'input',
    reason(
      'LINK_TOO_LONG',
      'This notebook does not fit in a link, which holds {limit} characters. Send it as a Markdown file or a bundle.',
      { limit: formatCount(MAX_LINK_LENGTH) },
    ),
  );
}

export async function decodeLink(payload: string): Promise<string> {
  const [, version, packed = ''] = /^([1-9]\d*)\/(.*)$/.exec(payload) ?? [];
  if (Number(version) > VERSION) {
    throw new ShufflebookError(
      'input',
      reason(
        'NEWER_FORMAT',
        'This link has format {version}, and this Shufflebook reads up to {otherVersion}. Open it in a newer Shufflebook.',
        { version, otherVersion: VERSION },
      ),
    );
  }
  try {
    const binary = atob(packed.replaceAll('-', '+').replaceAll('_', '/'));
    const file = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    const text = new TextDecoder().decode(await transform(file, new DecompressionStream('gzip')));
    if (text) return text;
  } catch {
    // Each browser words this failure in its own way, and none of them helps the reader.
  }
  throw new ShufflebookError(
    'input',
    reason(
      'DAMAGED_LINK',
      'This link is damaged. It may have been cut short on its way: copy all of it, or ask the sender for the notebook as a file.',
    ),
  );
}
