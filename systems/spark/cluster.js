// A standalone master and two workers on loopback. Each worker has one core.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { mavenJars } from '../support/install.js';
import { freePorts, startService, tethered } from '../support/service.js';
import { CONF, installSpark } from './session.js';

const QUICK_START = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';

export async function startCluster(folder) {
  const { folder: spark, env: base } = await installSpark();
  const jars = await mavenJars('spark-connectors', new URL('pom.xml', import.meta.url));
  const env = {
    ...base,
    SPARK_DAEMON_MEMORY: '256m',
    SPARK_DAEMON_JAVA_OPTS: `${QUICK_START} -Dspark.master.rest.enabled=false`,
  };
  const [port] = await freePorts(1);
  const url = `spark://127.0.0.1:${port}`;
  const daemon = (name, args, ready) =>
    startService(
      join(spark, 'bin/spark-class'),
      [`org.apache.spark.deploy.${name}`, '--host', '127.0.0.1', '--webui-port', '0', ...args],
      { env, ready },
    );
  const master = await daemon('master.Master', ['--port', String(port)], /elected leader/);
  const workers = await Promise.all(
    [0, 1].map((n) =>
      daemon(
        'worker.Worker',
        ['--cores', '1', '--memory', '1g', '--work-dir', join(folder, `worker-${n}`), url],
        /Successfully registered/,
      ),
    ),
  );
  const events = join(folder, 'events');
  mkdirSync(events);
  const conf = {
    ...CONF,
    'spark.master': url,
    'spark.executor.memory': '768m',
    'spark.executor.extraJavaOptions': QUICK_START,
    'spark.jars': readdirSync(jars)
      .filter((name) => name.endsWith('.jar'))
      .map((name) => join(jars, name))
      .join(),
    'spark.eventLog.enabled': 'true',
    'spark.eventLog.compress': 'false',
    'spark.eventLog.dir': events,
  };
  const flags = Object.entries(conf).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
  return {
    events,
    workers,
    /** `ended` gives its exit status. `kill` leaves the driver no time to clean up. */
    submit(job, args, more = {}) {
      const child = spawn(...tethered(join(spark, 'bin/spark-submit'), [...flags, job, ...args]), {
        detached: true,
        cwd: folder,
        env: { ...env, ...more },
      });
      let output = '';
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
      const ended = once(child, 'close').then(([status]) => status);
      return {
        ended,
        output: () => output,
        running: () => child.exitCode === null,
        kill: () => (child.stdin.end(), ended),
      };
    },
    stop: () => Promise.all([master, ...workers].map((service) => service.stop('SIGKILL'))),
  };
}
