// `npm run bench`. Node 20 cannot run TypeScript, so Vite loads the benchmark.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

/** Reading the lessons imports the engine. It runs only in the browser, so its kernels need not be compiled here. */
const withoutKernels = {
  name: 'without-kernels',
  enforce: 'pre',
  load: { filter: { id: /\.as\.ts\?wasm$/ }, handler: () => "export default '';" },
};

const { module } = await runnerImport(fileURLToPath(new URL('command.ts', import.meta.url)), {
  logLevel: 'error',
  plugins: [withoutKernels],
  // Node cannot load dt-sql-parser, whose imports have no file extensions.
  environments: { inline: { resolve: { noExternal: ['dt-sql-parser'] } } },
});
await module.main();
