import { fileURLToPath } from 'node:url';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';
import { assemblyScript } from './scripts/assembly-script.js';
import { catalogues } from './scripts/catalogues.js';
import { pythonPack } from './scripts/python-pack.js';
import { courseTexts, STATIC_DATA, translateShipped } from './scripts/shipped-texts.js';
import { packedDuckdb, preloaded, serviceWorker, unsplitWorkers } from './scripts/site-plugins.js';

const DUCKDB_FOR_BROWSERS = fileURLToPath(
  new URL('node_modules/@duckdb/duckdb-wasm/dist/duckdb-browser-blocking.mjs', import.meta.url),
);

// DuckDB's bindings have `eval` for loading extensions, which are turned off.
const rolldownOptions = { checks: { eval: false, bundlerTimings: false } };

const WORKER_FOLDERS: Record<string, string> = {
  'browser-executor': 'executor',
  'browser-program': 'program',
  'browser-python': 'program',
  'browser-stream': 'stream',
};

export default defineConfig({
  // Relative links let the site work under any sub-path.
  base: './',
  plugins: [
    svelte(),
    catalogues((language) => ({ notebooks: translateShipped(STATIC_DATA, language).notebooks })),
    courseTexts(),
    assemblyScript(),
    pythonPack({ emits: true }),
    preloaded('app/start.ts'),
    serviceWorker(),
  ],
  resolve: {
    alias: {
      // The package's `./blocking` export points at its Node build.
      '@duckdb/duckdb-wasm/blocking': DUCKDB_FOR_BROWSERS,
      '../zip/zipToArrayBuffer.js': fileURLToPath(new URL('src/export/zip-in-place.ts', import.meta.url)),
    },
  },
  worker: {
    format: 'es',
    plugins: () => [
      assemblyScript(),
      packedDuckdb(),
      pythonPack(),
      unsplitWorkers(['browser-executor', 'browser-program', 'browser-python']),
    ],
    rolldownOptions: {
      ...rolldownOptions,
      // Hosts add up the policies of all matching paths, so a script with its own policy has its own folder.
      output: {
        entryFileNames: ({ name }) => `${WORKER_FOLDERS[name] ?? 'assets'}/[name]-[hash].js`,
      },
    },
  },
  build: {
    outDir: 'dist/site',
    target: 'es2023',
    // An inlined asset becomes a `data:` address, which the content security policies refuse.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
    rolldownOptions: {
      ...rolldownOptions,
      // Some hosts declare an encoding for `.gz`. The bytes then fail their digest, and the offline copy is incomplete.
      output: {
        assetFileNames: ({ names }) =>
          `assets/[name]-[hash]${names[0]?.endsWith('.gz') ? '.bin' : '[extname]'}`,
      },
    },
  },
  server: {
    headers: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' },
  },
});
