import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { headersFor, parseHeaderRules } from '../service-worker/header-rules';
import { CommandError } from './failure';

/** The folder of the site that this command was built with. */
export function builtSite(): string {
  const site = fileURLToPath(new URL(/* @vite-ignore */ '../site', import.meta.url));
  if (existsSync(join(site, 'index.html'))) return site;
  throw new CommandError(`There is no built site in ${site}. Run \`npm run build\` first.`);
}

/** A server, not yet listening, for a built site. It sends the headers that the site's `_headers` lists. */
export async function createSiteServer(folder: string): Promise<Server> {
  const rules = parseHeaderRules(await readFile(join(folder, '_headers'), 'utf8'));
  // In `dev` mode files are looked up afresh, so one that a rebuild has removed is a 404 and not a crash.
  const sendFile = sirv(folder, { dev: true, etag: true, gzip: true });
  // Each file has one address. Another spelling of it would slip past its header rules.
  const files = await readdir(folder, { recursive: true });
  const paths = new Set(['/', ...files.map((file) => encodeURI(`/${file.replaceAll(sep, '/')}`))]);

  return createServer((request, response) => {
    function refuse(status: number, message: string): void {
      response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${message}\n`);
    }
    const [path] = (request.url ?? '/').split('?');
    for (const [name, value] of headersFor(rules, path)) response.appendHeader(name, value);
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      response.setHeader('Allow', 'GET, HEAD');
      refuse(405, 'Method not allowed');
    } else if (paths.has(path)) sendFile(request, response, () => refuse(404, 'Not found'));
    else refuse(404, 'Not found');
  });
}
