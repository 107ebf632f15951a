// The package as another project gets it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from './testing/built-cli';

const PROGRAM = `import { createShufflebook } from 'shufflebook';
const book = await createShufflebook({ conf: { 'spark.executor.instances': '1' } });
await book.generate({ actions: 500 });
const { tables } = await book.run('sessions');
const parquet = await book.exportRows({ table: 'city_info' }, 'parquet');
console.log(Object.keys(tables).length > 0, await parquet.slice(0, 4).text());
await book.eventLogs();
await book.close();
`;

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8' });

function packed() {
  const folder = scratchFolder();
  // The build is fresh, and other tests are reading it.
  run('.', 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

test.each([
  ['npm pack', packed],
  ['the last commit', () => `git+${pathToFileURL('.')}`],
])('installed from %s, it has types, runs a module and serves the site', async (_, source) => {
  const project = scratchFolder();
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  // An install from git builds in a script, and would inherit the flag of `npm run test:long --ignore-scripts`.
  run(
    project,
    'npm',
    'install',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
    '--ignore-scripts=false',
    source(),
  );

  writeFileSync(join(project, 'main.ts'), PROGRAM);
  run(project, resolve('node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'main.ts');
  expect(run(project, process.execPath, 'main.js')).toBe('true PAR1\n');

  const server = spawn(join(project, 'node_modules/.bin/shufflebook'), ['serve', '--port', '0']);
  onTestFinished(() => void server.kill());
  const [url] = /http:\S+/.exec(String(await once(server.stdout, 'data')));
  expect(await (await fetch(url)).text()).toContain('<title>Shufflebook');
  const worker = await (await fetch(new URL('service-worker.js', url))).text();
  const [duckdb] = /assets\/duckdb-\w+\.bin/.exec(worker);
  expect((await fetch(new URL(duckdb, url), { method: 'HEAD' })).status).toBe(200);
});
