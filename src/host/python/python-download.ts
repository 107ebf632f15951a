// Fetches the site's one file with all of Python in it, for workers that may not fetch. scripts/python-pack.js makes it.
import packName from 'virtual:python-pack';
import { reason, ShufflebookError } from '../../engine';

let download: Promise<ArrayBuffer> | undefined;

/** `site` is the way from the caller's own address to the site's. */
export function downloadPython(site: string): Promise<ArrayBuffer> {
  return (download ??= unpacked(site + packName).catch((error: unknown) => {
    download = undefined;
    const why =
      'Python could not be downloaded ({cause}). It needs the network once, and is then kept for offline use.';
    throw new ShufflebookError(
      'input',
      reason('PYTHON_NOT_LOADED', why, { cause: (error as Error).message }),
    );
  }));
}

async function unpacked(address: string): Promise<ArrayBuffer> {
  const response = await fetch(address);
  if (!response.ok || !response.body) throw new Error(`status ${response.status}`);
  return new Response(response.body.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}
