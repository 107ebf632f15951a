import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createShufflebook } from 'shufflebook';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder, shufflebook } from './testing/built-cli';

const TABLES = ['ad_log', 'city_info', 'product_info', 'user_info', 'user_visit_action'];
const ZONE = 'Asia/Shanghai';

test.each([
  { actions: 25_000, seed: 3, skew: 0.2 },
  { actions: 10_500, weeks: 8 },
])('the files of %j import back to what three executors generate', async (settings) => {
  const out = scratchFolder();
  const { status, stdout } = await shufflebook(
    ...['generate', '--out', out],
    ...Object.entries(settings).flatMap(([key, value]) => [`--${key}`, String(value)]),
    ...['--conf', `spark.sql.session.timeZone=${ZONE}`],
  );
  expect([status, stdout]).toEqual([0, '']);
  const files = readdirSync(out).sort();
  expect(files).toEqual(TABLES.map((table) => `${table}.csv`));

  const book = await createShufflebook({
    conf: { 'spark.executor.instances': '3', 'spark.sql.session.timeZone': ZONE },
  });
  onTestFinished(() => book.close());
  async function contents() {
    const tables = {};
    for (const table of TABLES) {
      const { columns, types, rows } = await book.sql(`SELECT * FROM ${table}`);
      tables[table] = [[columns, types], ...rows.map((row) => JSON.stringify(row)).sort()];
    }
    const result = await book.run('sessions', { startAge: 20, sampleSize: 20 });
    const results = Object.values(result.tables).map((rows) => rows.map(({ task_id, ...row }) => row));
    return { tables, results };
  }

  await book.generate(settings);
  const generated = await contents();
  expect(generated.tables.user_visit_action).toHaveLength(settings.actions + 1);

  const report = await book.importFiles(files.map((name) => ({ name, content: { path: join(out, name) } })));
  expect(report.warnings).toEqual([]);
  expect(report.tables.map(({ name }) => name).sort()).toEqual(TABLES);
  expect(await contents()).toEqual(generated);
});
