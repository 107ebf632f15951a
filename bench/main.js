// `npm run bench`. Node 20 cannot run TypeScript, so Vite loads the benchmark.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { assemblyScript } from '../scripts/assembly-script.js';

const { module } = await runnerImport(fileURLToPath(new URL('command.ts', import.meta.url)), {
  logLevel: 'error',
  // The engine's own code reads the lessons.
  plugins: [assemblyScript()],
  // Node cannot load dt-sql-parser, whose imports have no file extensions.
  environments: { inline: { resolve: { noExternal: ['dt-sql-parser'] } } },
});
await module.main();
