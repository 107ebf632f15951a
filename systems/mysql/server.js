// Debian's MariaDB, with a data folder and a socket of its own, and a port on loopback if one is asked for.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { onPath } from '../../scripts/chromium.js';
import { run } from '../support/install.js';
import { startService } from '../support/service.js';

/** Unlike mariadb-server, these set up no service. */
const PACKAGES = 'mariadb-server-core mariadb-client-core';

const findServer = () => onPath('mariadbd') ?? ['/usr/sbin/mariadbd'].find(existsSync);
const isInstalled = () => findServer() && onPath('mariadb') && onPath('mariadb-install-db');

async function install() {
  if (!isInstalled() && process.getuid() === 0 && onPath('apt-get')) {
    await run('sh', ['-c', `apt-get update; apt-get install -y --no-install-recommends ${PACKAGES}`], {
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
  }
  if (!isInstalled()) throw new Error(`The MySQL tests need MariaDB: sudo apt-get install ${PACKAGES}`);
}

export async function startMariaDb(folder, port) {
  await install();
  const own = ['--no-defaults', `--datadir=${join(folder, 'data')}`, `--user=${userInfo().username}`];
  const socket = `--socket=${join(folder, 'socket')}`;
  await run('mariadb-install-db', [...own, '--auth-root-authentication-method=normal', '--skip-test-db']);
  const network = port ? ['--bind-address=127.0.0.1', `--port=${port}`] : ['--skip-networking'];
  const { stop } = await startService(findServer(), [...own, socket, ...network], {
    ready: /ready for connections/,
  });

  /** Feeds a script to the ordinary client, and gives its output. Any error throws. */
  function client(input, ...args) {
    const { status, stdout, stderr } = spawnSync(
      'mariadb',
      ['--no-defaults', socket, '--user=root', '--batch', '--skip-column-names', ...args],
      { input, encoding: 'utf8', maxBuffer: 2 ** 28 },
    );
    if (status !== 0 || stderr !== '') throw new Error(stderr.match(/^ERROR.*/gm)?.join('\n') ?? stderr);
    return stdout;
  }
  return { client, stop };
}
