// A real runtime for tests, with executors on worker threads.
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'vite';
import { assemblyScript } from '../../../scripts/assembly-script.js';
import { Settings } from '../core/settings/settings';
import { memoize } from '../core/memoize';
import { nodePlatform } from '../platform/node';
import type { Platform } from '../driver/scheduler/platform';
import { startRuntime, type Runtime } from '../driver/execution/runtime';

const ENTRY = fileURLToPath(new URL('executor-entry.ts', import.meta.url));
const CACHE = fileURLToPath(new URL('../../../node_modules/.cache/shufflebook', import.meta.url));

/** The path of a script that a worker can run, from that of a TypeScript file. */
export const bundleOnce = memoize(bundle);

/** Two executors unless `conf` says otherwise. Their row sources are those of `sources.ts`. */
export async function startTestRuntime(conf: Readonly<Record<string, string>> = {}): Promise<Runtime> {
  return startRuntime(await testPlatform(), new Settings({ 'spark.executor.instances': '2', ...conf }));
}

/** `entry` is the path of a TypeScript file that calls `serveExecutor`. */
export async function testPlatform(entry = ENTRY): Promise<Platform> {
  const script = await bundleOnce(entry);
  return nodePlatform(() => new Worker(script, { execArgv: [] }));
}

/** Workers cannot load TypeScript. The bundle goes under node_modules, from where it finds its dependencies. */
async function bundle(entry: string): Promise<string> {
  const result = await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    plugins: [assemblyScript()],
    build: {
      ssr: entry,
      write: false,
      target: 'node20',
      rolldownOptions: { output: { codeSplitting: false } },
    },
  });
  if (!('output' in result)) throw new Error(`Bundling ${entry} gave no single output.`);
  const { code } = result.output[0];
  // Test files run at once. A name made from the content, and a rename, keep them from seeing each other's halves.
  const script = join(CACHE, `${createHash('sha256').update(code).digest('hex').slice(0, 16)}.mjs`);
  const draft = `${script}.${randomUUID()}`;
  await mkdir(CACHE, { recursive: true });
  await writeFile(draft, code);
  await rename(draft, script);
  return script;
}
