import { defineConfig } from 'vite';
import { assemblyScript } from './scripts/assembly-script.js';

export default defineConfig({
  publicDir: false,
  plugins: [assemblyScript()],
  // Node cannot load dt-sql-parser itself: its ES modules import folders, and files without their extension.
  ssr: { noExternal: ['dt-sql-parser', 'antlr4ng'] },
  build: {
    ssr: true,
    outDir: 'dist/node',
    target: 'node20',
    reportCompressedSize: false,
    rolldownOptions: {
      input: {
        index: 'src/index.ts',
        cli: 'src/cli/main.ts',
        executor: 'src/host/executor/node-executor.ts',
        python: 'src/host/python/node-python.ts',
      },
      checks: { bundlerTimings: false },
      // One flat folder, so that any chunk finds the executor and the site at the same relative address.
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
});
