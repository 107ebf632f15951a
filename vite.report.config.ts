// Builds the page's report for the command line: Svelte's client code, with each component's styles inside it.
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';
import { assemblyScript } from './scripts/assembly-script.js';

export default defineConfig({
  publicDir: false,
  plugins: [svelte({ emitCss: false }), assemblyScript()],
  build: {
    outDir: 'dist/node/report',
    target: 'node20',
    minify: false,
    reportCompressedSize: false,
    lib: { entry: 'src/notebook/app/node-report.ts', formats: ['es'], fileName: 'index' },
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
});
