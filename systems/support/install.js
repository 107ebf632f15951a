// Installs what the systems tests need, with the ordinary package clients.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const CACHE = fileURLToPath(new URL('../../.systems', import.meta.url));

/** Runs a command to its end and gives its output. A failure carries all that the command said. */
export async function run(command, args, options = {}) {
  try {
    return (await promisify(execFile)(command, args, { maxBuffer: 2 ** 28, ...options })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ''}`, { cause: error });
  }
}

/** The cache's folder `name`, which `install(folder)` fills the first time. An install that was cut short is redone. */
export async function installed(name, install) {
  const folder = join(CACHE, name);
  const done = join(folder, '.installed');
  if (!existsSync(done)) {
    console.log(`Installing ${name} into ${folder}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await install(folder);
    writeFileSync(done, '');
  }
  return folder;
}

/** A folder with the jars that a pom.xml depends on. */
export function mavenJars(name, pom) {
  const version = createHash('sha256').update(readFileSync(pom)).digest('hex').slice(0, 8);
  return installed(`${name}-${version}`, (folder) =>
    run('mvn', [
      '-B',
      '-q',
      '-f',
      fileURLToPath(pom),
      'dependency:copy-dependencies',
      `-DoutputDirectory=${folder}`,
    ]),
  );
}

export async function need(what, debianPackage, command, args, fits = () => true) {
  if (await run(command, args).then(fits, () => false)) return;
  throw new Error(`This needs ${what}. On Debian: apt-get install ${debianPackage}`);
}

/** A virtual environment with one package from PyPI. */
export async function pythonWith(name, version) {
  const folder = await installed(`${name}-${version}`, async (into) => {
    const check = 'import ensurepip, sys; assert sys.version_info >= (3, 10)';
    await need('Python 3.10 or later, with venv', 'python3-venv', 'python3', ['-c', check]);
    await run('python3', ['-m', 'venv', into]);
    await run(join(into, 'bin/python'), ['-m', 'pip', 'install', `${name}==${version}`]);
  });
  return { folder, python: join(folder, 'bin/python') };
}
