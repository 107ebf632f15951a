// Fetches the site's one file with all of Python in it, for workers that may not fetch. scripts/python-pack.js makes it.
import packName from 'virtual:python-pack';
import { notDownloaded } from './load-python';

let download: Promise<ArrayBuffer> | undefined;

/** `site` is the way from the caller's own address to the site's. */
export function downloadPython(site: string): Promise<ArrayBuffer> {
  return (download ??= unpacked(site + packName).catch((error: unknown) => {
    download = undefined;
    return notDownloaded(error);
  }));
}

async function unpacked(address: string): Promise<ArrayBuffer> {
  const response = await fetch(address);
  if (!response.ok || !response.body) throw new Error(`status ${response.status}`);
  return new Response(response.body.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}
