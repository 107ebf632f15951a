// Servers that a test starts, and that cannot outlive it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';

// The server gets a process group of its own, with a watcher that kills the group when our end of its standard input
// closes. That happens however the test ends, even by Ctrl-C or SIGKILL, when no hook of ours would run.
const TETHER = 'exec 3<&0; (cat <&3; kill -KILL 0) >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';

/** Different ports that are free on loopback. */
export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** The command and arguments that run a program on that tether. Spawn them detached. */
export function tethered(command, args) {
  return ['sh', ['-c', TETHER, 'sh', command, ...args]];
}

/** Starts a server and waits until its output matches `ready`. */
export async function startService(command, args, { ready, ...options }) {
  const child = spawn(...tethered(command, args), { detached: true, ...options });
  const closed = once(child, 'close');
  let output = '';
  const match = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        output += text;
        const found = ready.exec(output);
        if (found) resolve(found);
      });
    }
    closed.then(() => reject(new Error(`${command} ended before it was ready:\n${output}`)), reject);
  });
  return {
    match,
    output: () => output,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      await closed;
    },
  };
}
