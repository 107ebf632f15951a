// A built checkout, reached only as its users reach it.
import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

export const cliOf = (checkout) => resolve(checkout, 'dist/node/cli.js');
export const typesOf = (checkout) => resolve(checkout, 'dist/types/index.d.ts');
export const packageOf = (checkout) => import(pathToFileURL(resolve(checkout, 'dist/node/index.js')).href);

export function runCli(checkout, args, cwd) {
  return new Promise((done) =>
    execFile(process.execPath, [cliOf(checkout), ...args], { cwd }, (error, stdout, stderr) =>
      done({ exitCode: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

/** Gives `use` an engine in Node, with the `evaluate` of a Playwright handle, so that one script drives both. */
export async function inNode(checkout, use) {
  const engine = await (await packageOf(checkout)).createShufflebook();
  try {
    return await use({ evaluate: (work, argument) => work(engine, argument) });
  } finally {
    await engine.close();
  }
}

export async function inPage(page) {
  await page.waitForFunction(() => globalThis.shufflebook);
  return page.evaluateHandle(() => globalThis.shufflebook);
}

export async function backUp(shufflebook) {
  const bytes = await shufflebook.evaluate(async (engine) => [
    ...new Uint8Array(await (await engine.backUp()).arrayBuffer()),
  ]);
  return Buffer.from(bytes);
}

export function restore(shufflebook, backup) {
  return shufflebook.evaluate(
    (engine, text) => engine.restore(new Blob([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))])),
    backup.toString('base64'),
  );
}
