// The Vite plugin that packs Pyodide and src/python as one file, which src/host/python/browser-distribution.ts reads.
import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

const MODULE = 'virtual:python-pack';
const SOURCES = 'src/python';
const BINARIES = ['pyodide.asm.wasm', 'python_stdlib.zip'];

async function makePack() {
  const folder = dirname(createRequire(import.meta.url).resolve('pyodide/package.json'));
  const text = (name) => readFile(join(folder, name), 'utf8');
  const paths = (await readdir(SOURCES, { recursive: true })).filter((path) => path.endsWith('.py')).sort();
  const sources = await Promise.all(
    paths.map(async (path) => [path.replaceAll(sep, '/'), await readFile(join(SOURCES, path), 'utf8')]),
  );
  const binaries = await Promise.all(BINARIES.map((name) => readFile(join(folder, name))));
  const contents = {
    loader: await text('pyodide.js'),
    // The module becomes a function's body.
    runtime: `'use strict';${await text('pyodide.asm.mjs')}`
      .replaceAll('import.meta.url', 'location.href')
      .replace(/export default (\w+);?\s*$/, 'return $1;'),
    // No further package can be loaded, so the list of them is left out.
    lock: JSON.stringify({ ...JSON.parse(await text('pyodide-lock.json')), packages: {} }),
    sources: Object.fromEntries(sources),
    sizes: Object.fromEntries(BINARIES.map((name, i) => [name, binaries[i].length])),
  };
  const source = await promisify(gzip)(
    Buffer.concat([Buffer.from(`${JSON.stringify(contents)}\n`), ...binaries]),
  );
  return {
    fileName: `assets/python-${createHash('sha256').update(source).digest('hex').slice(0, 8)}.bin`,
    source,
  };
}

let pack;

/**
 * The page's build emits the file, and a worker's only needs its name.
 * @returns {import('vite').Plugin}
 */
export function pythonPack({ emits = false } = {}) {
  const packed = () => (pack ??= makePack());
  return {
    name: 'python-pack',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: async (id) =>
      id === `\0${MODULE}` ? `export default ${JSON.stringify((await packed()).fileName)};` : undefined,
    async generateBundle() {
      if (emits) this.emitFile({ type: 'asset', ...(await packed()) });
    },
    configureServer(server) {
      server.middlewares.use(async (request, response, next) =>
        /\/python-\w+\.bin$/.test(request.url) ? response.end((await packed()).source) : next(),
      );
    },
  };
}
