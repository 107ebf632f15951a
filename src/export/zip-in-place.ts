// The site's build puts this in place of write-excel-file's own packer. That one starts workers from blobs, which the
// content security policy refuses.
import { zipSync } from 'fflate';

export default async function zipInPlace(files: Record<string, Uint8Array>): Promise<ArrayBufferLike> {
  return zipSync(files).buffer;
}
