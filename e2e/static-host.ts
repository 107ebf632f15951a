import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';

const BASE = '/courses/spark/';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

export interface StaticHost {
  readonly url: string;
  folder: string;
  readonly requests: string[];
  bytesSent: number;
  close(): void;
}

/** A host like GitHub Pages: a sub-path, gzipped text, any origin allowed, and none of the site's headers. */
export async function startStaticHost(folder = 'dist/site'): Promise<StaticHost> {
  const server = createServer(async ({ url = '' }, response) => {
    const { pathname } = new URL(url, host.url);
    host.requests.push(pathname);
    const name = decodeURI(pathname.slice(BASE.length)) || 'index.html';
    const gzipped = existsSync(join(host.folder, `${name}.gz`));
    const body = await readFile(join(host.folder, gzipped ? `${name}.gz` : name)).catch(() => undefined);
    if (!body || !pathname.startsWith(BASE)) return response.writeHead(404).end();
    host.bytesSent += body.length;
    response.writeHead(200, {
      'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream',
      'Access-Control-Allow-Origin': '*',
      'Cache-Control': 'max-age=600',
      ...(gzipped && { 'Content-Encoding': 'gzip' }),
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host: StaticHost = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`,
    folder,
    requests: [],
    bytesSent: 0,
    close: () => server.close().closeAllConnections(),
  };
  return host;
}
