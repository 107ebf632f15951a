import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import readWorkbook from 'read-excel-file/node';
import { expect, onTestFinished, test } from 'vitest';
import { main } from '../../package.json';
import type { Shufflebook } from '../host/api';
import { chartQuery } from '../notebook/document/chart';
import { scratchFolder, shufflebook } from './testing/built-cli';

const notebookOf = (...cells: string[]) => ['---\nshufflebook: 2\n---', ...cells].join('\n\n');
const ORDERS = '~~~data cell=orders\n{"table": "orders", "file": "data/orders.csv"}\n~~~';

function folderWith(files: Record<string, string>): string {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

async function startEngine(): Promise<Shufflebook> {
  const { createShufflebook } = await import(/* @vite-ignore */ pathToFileURL(main).href);
  const engine = await createShufflebook({ conf: { 'spark.executor.instances': '1' } });
  onTestFinished(() => engine.close());
  return engine;
}

test('a report has prose, images, charts and analyses, and no hidden cell or raw row', async () => {
  const folder = folderWith({
    'data/orders.csv': 'day,user_id,price\n2024-03-04,u-1771,2.5\n2024-03-09,u-1772,1000\n',
    'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
    'week.md': notebookOf(
      '# Week <script>alert(1)</script>\n\n![Logo](logo.svg) ![Pixel](https://example.com/p.png)',
      ORDERS,
      '~~~sql cell=daily name=daily\nSELECT day, sum(price) AS revenue FROM orders GROUP BY day\n~~~',
      '~~~chart cell=revenue\n{"from": "daily", "mark": "bar", "x": "day", "y": "revenue"}\n~~~',
      '~~~sql cell=raw\nSELECT * FROM orders\n~~~',
      "~~~sql cell=own hide-code hide-output\nSELECT 'my secret'\n~~~",
      '~~~task cell=flow module=page-flow\n{"excludeBots": true}\n~~~',
    ),
  });
  const report = async (...flags: string[]) => {
    const out = join(folder, 'out/week.html');
    const done = await shufflebook(
      'notebook',
      join(folder, 'week.md'),
      '--report',
      out,
      '--demo-actions',
      '3000',
      ...flags,
    );
    expect(done, done.stderr).toMatchObject({ status: 0, stdout: '' });
    return readFileSync(out, 'utf8');
  };
  const html = await report();
  for (const part of [
    'Revenue by day',
    'revenue: 1,000.00',
    '4 March 2024 to 9 March 2024',
    'Leave out bots',
    'src="data:image/svg+xml',
    'finish it',
  ])
    expect(html).toContain(part);
  expect(html).not.toMatch(/u-177|my secret|SELECT|<script|example\.com|<input|<select/);
  const full = await report('--include', 'code,rows');
  expect(full).toMatch(/SELECT \* FROM orders[^]*u-1771/);
  expect(full).not.toContain('my secret');
});

test('a failed cell writes no report', async () => {
  const folder = folderWith({ 'a.md': notebookOf(ORDERS) });
  const { status, stderr } = await shufflebook(
    'notebook',
    join(folder, 'a.md'),
    '--report',
    join(folder, 'a.html'),
  );
  expect([status, existsSync(join(folder, 'a.html'))]).toEqual([1, false]);
  expect(stderr).toContain('orders.csv: no such file');
});

test('a site is built again in place, and never over other files', async () => {
  const course = folderWith({
    'data/orders.csv': 'a\n1\n',
    '10 Last.md': notebookOf('# Last'),
    '2-first.md': notebookOf('# First', ORDERS),
  });
  const out = join(scratchFolder(), 'site');
  const build = (to: string) =>
    shufflebook('site', '--notebooks', course, '--out', to, '--title', 'A "<b>" $& course');
  expect((await build(out)).status).toBe(0);
  expect(readFileSync(join(out, 'notebooks/index.md'), 'utf8')).toMatch(
    /#\/site\/2-first[^]*#\/site\/10-last/,
  );
  expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain(
    '<title>A &#34;&#60;b&#62;&#34; $&#38; course</title>',
  );

  writeFileSync(join(out, 'CNAME'), 'mine');
  writeFileSync(join(course, '2-first.md'), notebookOf('# First'));
  expect((await build(out)).status).toBe(0);
  expect(['CNAME', 'data/orders.csv'].map((file) => existsSync(join(out, file)))).toEqual([true, false]);

  for (const taken of [course, folderWith({ 'thesis.txt': '' })]) expect((await build(taken)).status).toBe(2);
  writeFileSync(join(course, '2-first.md'), notebookOf(ORDERS.replace('data/', '../')));
  expect((await build(out)).stderr).toMatch(/2-first\.md: .*Give a path on this site/);
  expect(existsSync(join(out, 'notebooks/2-first.md'))).toBe(true);
});

test('a bundle adds its tables, and a damaged or newer one changes nothing', async () => {
  const [author, reader] = [await startEngine(), await startEngine()];
  await author.generate({ actions: 2000, weeks: 2 });
  await author.sql(
    'CREATE TABLE t PARTITIONED BY (p) AS SELECT id, array(id) AS list, id % 2 AS p FROM range(5)',
  );
  await reader.sql("CREATE TABLE t AS SELECT 'mine' AS a; CREATE TABLE other AS SELECT 1 AS a");
  const text = notebookOf('~~~sql cell=q\nSELECT sum(list[0]) FROM t\n~~~');
  const names = ['t', 'user_visit_action'];
  const bundle = await author.bundle(text, names);
  const bytes = new Uint8Array(await bundle.arrayBuffer());

  const before = await reader.tables();
  const flipped = (at: number) => new Blob([bytes.with(at, bytes[at] ^ 0xff)]);
  const damaged = [
    bundle.slice(0, 40),
    bundle.slice(0, -1),
    new Blob([bundle, 'x']),
    flipped(60),
    flipped(bytes.length - 100),
  ];
  for (const file of damaged)
    await expect(reader.addBundle(file, ['t'])).rejects.toThrow(/damaged.*Nothing was changed/);
  await expect(reader.addBundle(new Blob(['Shufflebook bundle 2\n']), [])).rejects.toThrow(
    'format 2, from a newer',
  );
  await expect(reader.readBundle(await author.backUp())).rejects.toThrow('not a Shufflebook bundle');
  expect(await reader.tables()).toEqual(before);

  await reader.addBundle(bundle, names);
  expect((await reader.sql('SELECT sum(list[0]), max(a) FROM t, other WHERE p = 1')).rows).toEqual([[4, 1]]);
  const [theirs, mine] = await Promise.all([author, reader].map((engine) => engine.run('trends')));
  expect(mine.tables).toEqual(theirs.tables);

  const file = join(scratchFolder(), 'week.shufflebook');
  writeFileSync(file, bytes);
  expect(JSON.parse((await shufflebook('notebook', file, '--format', 'json')).stdout).rows).toEqual([[10]]);
});

test('a workbook holds a whole task, with its filters', async () => {
  const engine = await startEngine();
  await engine.generate({ actions: 2000 });
  const { taskId, tables } = await engine.run('sessions', { startAge: 30, sampleSize: 20 });
  const sheets = await readWorkbook(
    Buffer.from(await (await engine.exportTask(taskId, 'xlsx')).arrayBuffer()),
  );
  expect(sheets.map(({ sheet, data }) => [sheet, data.length - 1]).slice(0, -1)).toEqual(
    Object.entries(tables).map(([name, rows]) => [name, rows.length]),
  );
  expect(sheets.at(-1)?.data).toContainEqual(['startAge', '30']);
  const csv = await (await engine.exportTask(taskId, 'csv', { table: 'session_detail' })).text();
  expect(csv.trim().split('\n')).toHaveLength(tables.session_detail.length + 1);
  await expect(engine.exportRows({ query: 'SELECT id FROM range(1048576)' }, 'xlsx')).rejects.toThrow(
    'Download CSV',
  );
});

test('a histogram bins every finite value, at round edges', async () => {
  const engine = await startEngine();
  const bins = async (values: string, count?: number) => {
    await engine.sql(`CREATE OR REPLACE TEMPORARY VIEW v AS SELECT ${values} AS x`);
    const { rows } = await engine.sql(chartQuery({ mark: 'histogram', from: 'v', x: 'x', bins: count }));
    return rows.map(([start, rows]) => [Number(Number(start).toFixed(9)), rows]);
  };
  expect(await bins('explode(sequence(0, 9999))', 2)).toEqual([
    [0, 5000],
    [5000, 5000],
  ]);
  expect(await bins("explode(array(0D, 0.3D, 0.9D, NULL, double('NaN'), double('-inf')))", 10)).toEqual([
    [0, 1],
    [0.3, 1],
    [0.9, 1],
  ]);
  expect(await bins('explode(array(-1, 2, 2))')).toEqual([
    [-1, 1],
    [2, 2],
  ]);
  expect(await bins('7.5')).toEqual([[7, 1]]);
  expect(await bins('int(NULL)')).toEqual([]);
});
