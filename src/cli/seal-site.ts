// Writes the list of a site's files, with their digests, into its service worker.
import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Build } from '../service-worker/build';
import { parseHeaderRules } from '../service-worker/header-rules';

/** Cloudflare Pages refuses a larger file. */
const MAX_FILE_BYTES = 25 * 2 ** 20;
/** The build's gzipped copies, which a server sends in place of their files. A site's own data may be gzipped too. */
const PRECOMPRESSED = /\.js\.gz$|^assets\/[^/]+\.(css|json)\.gz$/;
const WORKER = 'service-worker.js';
const FIRST_LINE = /^const BUILD = (.*);\n/;

function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** `onDemand` adds to the files that are kept offline only once they were used. Gives those that some hosts refuse. */
export async function sealSite(folder: string, onDemand: readonly string[] = []): Promise<string[]> {
  const rules = parseHeaderRules(await readFile(join(folder, '_headers'), 'utf8'));
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .filter(
      (path) => path !== '_headers' && path !== WORKER && !PRECOMPRESSED.test(path) && !/(^|\/)\./.test(path),
    )
    .sort();
  const files: Record<string, string> = {};
  const tooLarge: string[] = [];
  for (const path of paths) {
    const bytes = await readFile(join(folder, path));
    if (bytes.length > MAX_FILE_BYTES) tooLarge.push(path);
    files[path === 'index.html' ? '' : encodeURI(path)] = sha256(bytes);
  }
  const script = await readFile(join(folder, WORKER), 'utf8');
  const earlier = JSON.parse(FIRST_LINE.exec(script)?.[1] ?? '{}') as Partial<Build>;
  const build: Build = {
    id: sha256(JSON.stringify([files, rules])).slice(0, 16),
    files,
    onDemand: [...(earlier.onDemand ?? []), ...onDemand.map(encodeURI)],
    rules,
  };
  await writeFile(
    join(folder, WORKER),
    `const BUILD = ${JSON.stringify(build)};\n${script.replace(FIRST_LINE, '')}`,
  );
  return tooLarge;
}
