// Event logs that real Spark writes, and its History Server on loopback.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from '../support/install.js';
import { freePorts, startService } from '../support/service.js';
import { installSpark } from './session.js';

/**
 * Records one of the script's sets of logs into the folder, and gives their paths by name.
 * @param {'faults' | 'large'} set
 * @param {string} folder
 * @returns {Promise<Record<string, string>>}
 */
export async function recordLogs(set, folder) {
  const { python, env } = await installSpark();
  const output = await run(python, [fileURLToPath(new URL('event_logs.py', import.meta.url)), set, folder], {
    env,
  });
  return JSON.parse(/^logs (.*)$/m.exec(output)[1]);
}

/** @param {string} folder */
export async function startHistoryServer(folder) {
  const { folder: installed, env } = await installSpark();
  const [port] = await freePorts(1);
  const options = `-Dspark.history.fs.logDirectory=file:${folder} -Dspark.history.ui.port=${port} -Dspark.history.fs.update.interval=1s`;
  const service = await startService(
    join(installed, 'bin/spark-class'),
    ['org.apache.spark.deploy.history.HistoryServer'],
    {
      env: { ...env, SPARK_HISTORY_OPTS: options, SPARK_DAEMON_MEMORY: '4g' },
      ready: /Bound HistoryServer/,
    },
  );
  return {
    /** @param {string} path */
    async get(path) {
      const response = await fetch(`http://127.0.0.1:${port}/api/v1/applications${path}`);
      if (!response.ok) throw new Error(`The History Server answered ${path} with ${response.status}.`);
      return response;
    },
    stop: () => service.stop('SIGKILL'),
  };
}
