// Apache Spark in local[2], running the jobs that `export-spark` writes.
import { join } from 'node:path';
import { CONF, startSpark as startSession } from '../../systems/spark/session.js';
import { INPUTS } from '../sql/load';
import { ROOT, scratchFolder } from '../support/cache';
import { cli, orderedLog, type DataSet } from '../support/data';
import { digestSql, MODULES, nthFilter, taskParameters, type Filter } from '../workload';
import type { Contender } from './contender';

const SAMPLE_ACTIONS = 2000;

const SETTINGS = {
  ...CONF,
  'spark.driver.extraJavaOptions': '-XX:+UseParallelGC -XX:ReservedCodeCacheSize=512m',
  'spark.driver.memory': '4g',
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.shuffle.partitions': '2',
  // With one partition for each core there is nothing to adapt, and planning each stage again costs time.
  'spark.sql.adaptive.enabled': 'false',
  // The cached layout keeps its buckets and their order.
  'spark.sql.sources.bucketing.autoBucketedScan.enabled': 'false',
  'spark.sql.legacy.bucketedTableScan.outputOrdering': 'true',
  'spark.sql.inMemoryColumnarStorage.compressed': 'false',
  // The default of 100 classes is less than one run generates.
  'spark.sql.codegen.cache.maxEntries': '5000',
  'spark.locality.wait': '0',
};

let exported: Promise<Record<string, string>> | undefined;

/** As a user would: from a sample of the log. */
async function exportJobs(): Promise<Record<string, string>> {
  const { files } = await orderedLog('uniform', SAMPLE_ACTIONS);
  const inputs = ['--actions', '--users', '--products', '--cities'].flatMap((flag, i) => [flag, files[i]]);
  const scripts = MODULES.map(async (module) => {
    const out = scratchFolder(module);
    const param = JSON.stringify(taskParameters(module, nthFilter(0)));
    await cli('export-spark', module, ...inputs, '--param', param, '--out', out);
    return [module, join(out, 'job.py')];
  });
  return Object.fromEntries(await Promise.all(scripts));
}

function parameters(filter: Filter): object {
  return Object.fromEntries(MODULES.map((module) => [module, taskParameters(module, filter)]));
}

export async function startSpark({ files }: DataSet): Promise<Contender> {
  const scripts = await (exported ??= exportJobs());
  const script = join(ROOT, 'bench/contenders/spark.py');
  const { call, stop } = await startSession(scratchFolder('spark'), { script, conf: SETTINGS });
  return {
    load: () => call('load', scripts, Object.fromEntries(INPUTS.map((table, i) => [table, [files[i]]]))),
    run: (filter) => call('run', parameters(filter)),
    takeTables: () => call('take_tables', digestSql('spark', 'session_detail')),
    close: stop,
  };
}
