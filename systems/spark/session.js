// Apache Spark from PyPI, in local mode on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { installed, need, pythonWith, run } from '../support/install.js';

const VERSION = '4.3.0';

export const CONF = {
  'spark.master': 'local[2]',
  'spark.ui.enabled': 'false',
  'spark.ui.showConsoleProgress': 'false',
  'spark.driver.host': '127.0.0.1',
  'spark.driver.bindAddress': '127.0.0.1',
  // On so few rows, compiling costs more than all else.
  'spark.driver.extraJavaOptions': '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=512m',
  'spark.sql.ui.explainMode': 'simple',
  'spark.shuffle.compress': 'false',
  'spark.broadcast.compress': 'false',
  'spark.python.sql.dataFrameDebugging.enabled': 'false',
};

const INTERPRETED = {
  'spark.sql.codegen.wholeStage': 'false',
  'spark.sql.codegen.factoryMode': 'NO_CODEGEN',
};

export async function installSpark() {
  const isRecent = (output) => Number(/\d+/.exec(output)) >= 17;
  await need('Java 17 or later', 'default-jre-headless', 'java', ['--version'], isRecent);
  const { folder, python } = await pythonWith('pyspark', VERSION);
  // Another Spark on this machine must not stand in for this one.
  const inherited = Object.entries(process.env).filter(([key]) => !/^(PY)?SPARK_|^HADOOP_/.test(key));
  const own = {
    PATH: `${join(folder, 'bin')}:${process.env.PATH}`,
    PYSPARK_PYTHON: python,
    SPARK_LOCAL_IP: '127.0.0.1',
  };
  return { folder, python, env: { ...Object.fromEntries(inherited), ...own } };
}

/** A folder of pinned packages, to put on the path of Spark's Python. */
export async function pythonPackages(pins) {
  const { python } = await installSpark();
  const folder = await installed(pins.join('_').replaceAll('==', '-'), (into) =>
    run(python, ['-m', 'pip', 'install', '--target', into, ...pins]),
  );
  return { python, folder };
}

const TESTS = {
  script: fileURLToPath(new URL('session.py', import.meta.url)),
  conf: { ...CONF, ...INTERPRETED, 'spark.driver.memory': '2g', 'spark.sql.session.timeZone': 'UTC' },
};

/**
 * `call` runs a function of the script. Python and its JVM end when their input closes, however the tests end.
 * @param {string} workFolder
 * @param {{ script: string, conf: Record<string, string> }} session
 */
export async function startSpark(workFolder, { script, conf } = TESTS) {
  const { folder, python, env } = await installSpark();
  const child = spawn(python, [script, JSON.stringify(conf)], { env, cwd: workFolder });
  const closed = once(child, 'close');
  const waiting = [];
  createInterface(child.stdout).on('line', (line) => {
    const reply = line.startsWith('reply ') && JSON.parse(line.slice('reply '.length));
    if (reply) waiting[reply.id](reply);
  });
  let log = '';
  child.stderr.on('data', (text) => (log = `${log}${text}`.slice(-5000)));
  child.stdin.on('error', () => undefined);
  return {
    async call(call, ...args) {
      const replied = new Promise((resolve) => waiting.push(resolve));
      child.stdin.write(`${JSON.stringify({ id: waiting.length - 1, call, args })}\n`);
      const ended = closed.then(() => ({ error: `Spark ended:\n${log}` }));
      const { value, error } = await Promise.race([replied, ended]);
      if (error !== undefined) throw new Error(error);
      return value;
    },
    submit(job, args) {
      const flags = Object.entries(CONF).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
      return run(join(folder, 'bin/spark-submit'), [...flags, job, ...args], { env, cwd: workFolder });
    },
    async stop() {
      child.stdin.end();
      await closed;
    },
  };
}
