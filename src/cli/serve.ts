import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { CommandError, isSystemError, WRONG_CALL } from './failure';
import { readSecurity, type SecurityFlags } from './kafka-flags';
import { attachBridge } from './kafka/bridge';
import { print, tell, warn } from './terminal/output';
import { builtSite, createSiteServer } from './site-server';

const HOST = '127.0.0.1';
export const DEFAULT_PORT = 4141;
const PORTS_TRIED = 16;

/** The port that it now listens on, or nothing if the port is busy. */
async function listen(server: Server, port: number): Promise<number | undefined> {
  try {
    await once(server.listen(port, HOST), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (isSystemError(error) && error.code === 'EADDRINUSE') return undefined;
    throw error;
  }
}

interface ServeOptions extends SecurityFlags {
  readonly port?: number;
  readonly site?: string;
  readonly kafka?: readonly string[];
  readonly topic?: string;
}

async function bridgeKafka(server: Server, options: ServeOptions): Promise<void> {
  const { kafka, topic, kafkaTls, kafkaCa, kafkaSasl } = options;
  if ([kafka, topic, kafkaTls, kafkaCa, kafkaSasl].every((flag) => flag === undefined)) return;
  if (kafka === undefined || topic === undefined) {
    throw new CommandError('Give both --kafka <brokers> and --topic <name>.', WRONG_CALL);
  }
  const address = { brokers: kafka, topic, ...(await readSecurity(options)) };
  // Loading the client takes a while, and nothing else needs it.
  const { checkTopic, followTopic } = await import('./kafka/follow');
  attachBridge(server, topic, (offset, signal) => followTopic(address, offset, signal));
  server.once('listening', async () => {
    const trouble = await checkTopic(address);
    if (trouble) warn(trouble);
    else tell(`To read ${topic}, open the Ads notebook and start its live stream.`);
  });
}

export async function serve(options: ServeOptions): Promise<void> {
  if (options.site !== undefined && !existsSync(join(options.site, '_headers')))
    throw new CommandError(`${options.site} is not a site that \`shufflebook site\` built.`);
  const server = await createSiteServer(options.site ?? builtSite());
  await bridgeKafka(server, options);
  const first = options.port ?? DEFAULT_PORT;
  const last = options.port ?? DEFAULT_PORT + PORTS_TRIED - 1;
  for (let candidate = first; candidate <= last; candidate++) {
    const port = await listen(server, candidate);
    if (port === undefined) continue;
    if (candidate !== first) {
      warn(`Port ${first} is in use. A browser keeps each port's tables apart, so ${port} has its own.`);
    }
    return print(`Shufflebook is at http://${HOST}:${port}/`);
  }
  throw new CommandError(
    `Port ${first} is in use. Choose another with --port, or any free one with --port 0.`,
  );
}
