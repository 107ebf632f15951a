// The Vite plugins that make the built site fit any static host.
import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join, resolve, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { build, runnerImport } from 'vite';

const DUCKDB = '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm';
/** These are fetched and kept when Python is first used. */
const ONLY_FOR_PYTHON = /[\\/](python|browser-python|gateway)-[^\\/]*\.(js|bin)$/;

const compress = promisify(gzip);
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const source = async (path) => (await runnerImport(resolve(path))).module;

/** Ships DuckDB trimmed and gzipped. A name ending in `.gz` would have some hosts declare an encoding. */
export function packedDuckdb() {
  return {
    name: 'packed-duckdb',
    apply: 'build',
    enforce: 'pre',
    load: {
      filter: { id: /duckdb-eh\.wasm\?url$/ },
      async handler() {
        const { withoutCppExports } = await source('src/engine/platform/trim-wasm.ts');
        const wasm = await readFile(createRequire(import.meta.url).resolve(DUCKDB));
        const packed = await compress(withoutCppExports(wasm));
        const fileName = `assets/duckdb-${sha256(packed).slice(0, 8)}.bin`;
        this.emitFile({ type: 'asset', fileName, source: packed });
        // Every worker's script is one folder below the site.
        return `export default ${JSON.stringify(`../${fileName}`)};`;
      },
    },
  };
}

/** Writes the service worker for the site in a folder, and a gzipped copy of each script, style sheet and catalogue for `shufflebook serve`. */
export async function finishSite(folder) {
  const paths = await readdir(folder, { recursive: true });
  const texts = paths.filter((path) => /\.(js|css|json)$/.test(path) && path !== 'service-worker.js');
  await Promise.all(
    texts.map(async (path) =>
      writeFile(join(folder, `${path}.gz`), await compress(await readFile(join(folder, path)))),
    ),
  );
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: {
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: {
        input: 'src/service-worker/main.ts',
        checks: { bundlerTimings: false },
        output: { format: 'iife', entryFileNames: 'service-worker.js' },
      },
    },
  });
  const { sealSite } = await source('src/cli/seal-site.ts');
  const [tooLarge] = await sealSite(
    folder,
    paths.filter((path) => ONLY_FOR_PYTHON.test(path)).map((path) => path.replaceAll(sep, '/')),
  );
  if (tooLarge) throw new Error(`${tooLarge} is over 25 MiB, which some hosts refuse.`);
}

export function serviceWorker() {
  return { name: 'service-worker', apply: 'build', writeBundle: ({ dir }) => finishSite(dir) };
}

/**
 * Builds each of these workers as one file. Firefox holds a worker's static imports to `worker-src`, which is 'none'
 * where users' code runs, so a chunk that two others share would not load.
 * @param {readonly string[]} entries
 * @returns {import('vite').Plugin}
 */
export function unsplitWorkers(entries) {
  let unsplit = false;
  return {
    name: 'unsplit-workers',
    options: ({ input }) => void (unsplit = entries.some((entry) => String(input).endsWith(`${entry}.ts`))),
    outputOptions: (options) => (unsplit ? { ...options, codeSplitting: false } : undefined),
  };
}

/**
 * Has the HTML ask at once for a module that the entry imports only once it knows the language, and for all that
 * it needs. The first visit would otherwise take one more round trip.
 * @returns {import('vite').Plugin}
 */
export function preloaded(module) {
  return {
    name: 'preloaded',
    apply: 'build',
    transformIndexHtml(_, { bundle }) {
      const chunks = new Set(
        Object.values(bundle).filter(({ moduleIds }) => moduleIds?.some((id) => id.endsWith(module))),
      );
      for (const { imports } of chunks) for (const name of imports) chunks.add(bundle[name]);
      const link = (attrs, file) => ({
        tag: 'link',
        injectTo: 'head',
        attrs: { ...attrs, crossorigin: true, href: `./${file}` },
      });
      const styles = [...chunks].flatMap(({ viteMetadata }) => [...viteMetadata.importedCss]);
      return [
        ...[...chunks].map(({ fileName }) => link({ rel: 'modulepreload' }, fileName)),
        ...styles.map((file) => link({ rel: 'preload', as: 'style' }, file)),
      ];
    },
  };
}
