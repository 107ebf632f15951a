import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../support/install.js';
import { cli, exported, newFolder, records, tablesIn, writeFiles } from './jobs.js';

const NOTEBOOK = String.raw`---
shufflebook: 1
---

~~~input cell=word
{ "type": "text", "label": "Word", "variable": "word", "value": "\"\"\" ' \\ $* 火锅" }
~~~

~~~sql cell=busy name=busy_users
SET spark.sql.autoBroadcastJoinThreshold = 1k;
SET shufflebook.sql.countRows = false;
CREATE OR REPLACE TABLE counts AS SELECT user_id, count(*) AS actions FROM user_visit_action GROUP BY user_id;
SELECT * FROM counts WHERE actions > 20 ORDER BY user_id
~~~

~~~js cell=script
await sql('CREATE TEMPORARY VIEW from_script AS SELECT 1 AS one');
~~~

~~~sql cell=after-script
SELECT * FROM from_script
~~~

~~~sql cell=by-sex
SELECT sex, sum(actions) AS actions, #{word} AS word, '"""\\' AS quotes, '#{env:HOME}' AS kept
FROM busy_users JOIN user_info USING (user_id) GROUP BY sex ORDER BY sex
~~~

~~~python cell=helpers
from pyspark.sql import functions as F
tagged = F.udf(lambda user: f"""{word}{user % 2}""")
~~~

~~~python cell=tags
spark.table("busy_users").groupBy(tagged("user_id").alias("tag")).count().orderBy("tag")
~~~
`.replaceAll('#{', '${');

const fileOf = (bench, table) => join(bench.shop, `${table}.csv`);

/** This starts a JVM of its own, and leaves the shared session alone. */
export function submitTests(bench) {
  test('spark-submit runs what export-spark wrote, and leaves only the tables of `run`', async () => {
    const folder = newFolder(bench);
    const task = [
      'page-flow',
      '--actions',
      fileOf(bench, 'user_visit_action'),
      '--param',
      '{"targetPageFlow": "1,2,3"}',
    ];
    await cli('export-spark', ...task, '--out', folder);
    const [printed] = await Promise.all([
      cli('run', ...task, '--format', 'json'),
      bench.spark.submit(join(folder, 'job.py'), ['--out', join(folder, 'out')]),
    ]);
    expect(tablesIn(join(folder, 'out'))).toEqual(JSON.parse(printed).tables);
  });
}

export function commandTests(bench) {
  test.each([{ module: 'funnel' }, { cells: [{ sql: 'SELECT 1' }], tables: [] }])(
    'on an old Spark, the job for %j says so at once',
    async (request) => {
      const { job } = await exported(bench, bench.shufflebook, request);
      // A script's own folder is the first that Python imports from.
      writeFiles(join(job, '..'), { 'pyspark/__init__.py': '__version__ = "3.3.4"' });
      await expect(run('python3', [job, '--out', 'out'])).rejects.toThrow(
        /needs Spark 4.* with Spark 3\.3\.4/,
      );
      const parse = 'import ast, sys; ast.parse(open(sys.argv[1], "rb").read(), feature_version=(3, 8))';
      await run('python3', ['-c', parse, job]);
      expect(readFileSync(job, 'utf8')).toMatch(
        /^"""[^]*?"""\s+from __future__.*\s+(#.*\n)+(PARAMETERS|CELLS) = /,
      );
    },
  );

  test('a job reads the users only for a filter on them, and names the table if it has none', async () => {
    const [withUsers, without] = [newFolder(bench), newFolder(bench)];
    const task = ['paths', '--actions', fileOf(bench, 'user_visit_action')];
    const users = ['--users', fileOf(bench, 'user_info')];
    const param = ['--param', '{"sex": "female"}'];
    await cli('export-spark', ...task, ...users, '--out', withUsers);
    await cli('export-spark', ...task, '--out', without);
    const runIn = (folder) =>
      bench.spark.call('run', join(folder, 'job.py'), ['--out', join(folder, 'out'), ...param]);
    await expect(runIn(without)).rejects.toThrow('sex needs the table user_info');
    const [printed] = await Promise.all([
      cli('run', ...task, ...users, ...param, '--format', 'json'),
      runIn(withUsers),
    ]);
    expect(tablesIn(join(withUsers, 'out'))).toEqual(JSON.parse(printed).tables);
  });

  test("a notebook's SQL and Python cells give the same rows, without those that need JavaScript", async () => {
    const folder = newFolder(bench);
    writeFiles(folder, { 'notebook.md': NOTEBOOK });
    const tables = ['user_visit_action', 'user_info'].flatMap((table) => [
      '--table',
      `${table}=${fileOf(bench, table)}`,
    ]);
    const call = [join(folder, 'notebook.md'), ...tables, '--conf', 'spark.sql.shuffle.partitions=2'];
    await cli('export-spark', ...call, '--out', folder);
    const [printed] = await Promise.all([
      cli('notebook', ...call, '--format', 'json'),
      bench.spark.call('run', join(folder, 'job.py'), ['--out', join(folder, 'out')]),
    ]);
    const cells = printed
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const rowsOf = (id) => records(cells.find(({ cell }) => cell === id));
    expect(rowsOf('by-sex')).not.toEqual([]);
    expect(tablesIn(join(folder, 'out'))).toEqual({
      busy_users: rowsOf('busy'),
      'by-sex': rowsOf('by-sex'),
      tags: rowsOf('tags'),
    });
  });
}
