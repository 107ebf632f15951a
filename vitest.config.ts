import { availableParallelism } from 'node:os';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';
import { assemblyScript } from './scripts/assembly-script.js';
import { pythonPack } from './scripts/python-pack.js';
import { courseTexts } from './scripts/shipped-texts.js';

const LONG_TESTS = 'src/**/*.long.test.ts';

const SYSTEMS = {
  include: ['systems/*.test.js'],
  // Each file starts a server that wants every core, and on a new machine its hooks download it first.
  maxWorkers: 1,
  testTimeout: 900_000,
  hookTimeout: 1_800_000,
};

export default defineConfig(({ mode }) => ({
  plugins: [svelte(), assemblyScript(), pythonPack(), courseTexts()],
  test: {
    include: mode === 'long' ? [LONG_TESTS] : ['src/**/*.test.ts', '{scripts,bench}/**/*.test.js'],
    exclude: mode === 'long' ? [] : [LONG_TESTS],
    // Starting a DuckDB takes seconds on a busy machine. These limits are only there to end a hang.
    testTimeout: mode === 'long' ? 900_000 : 300_000,
    hookTimeout: 120_000,
    // Much of a test's time is one thread's work, or waiting, so two cores take two files at once.
    maxWorkers: Math.max(2, availableParallelism() >> 1),
    // Files that share a process share DuckDB's compiled code and the parser's tables, which take seconds to warm up.
    isolate: false,
    // Node cannot load dt-sql-parser itself: its ES modules import folders, and files without their extension.
    server: { deps: { inline: ['dt-sql-parser'] } },
    ...(mode === 'systems' && SYSTEMS),
  },
}));
