import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createShufflebook } from 'shufflebook';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startMariaDb } from './mysql/server.js';
import { run } from './support/install.js';
import { CLI, newPage, serve } from './support/page.js';

const CONF = { 'spark.executor.instances': '2', 'spark.sql.session.timeZone': 'Asia/Shanghai' };
const TEXTS = [
  '新辣道鱼火锅 🍲',
  'it\'s "so"',
  'ends with \\',
  "\\'); DROP TABLE task; -- ",
  'two\r\nlines\0\x1a\tDELIMITER x',
  'same',
  'SAME',
  'sáme',
  'same ',
  `${'长'.repeat(40_000)}1`,
  `${'长'.repeat(40_000)}2`,
];
const MODULES = ['sessions', 'page-flow', 'hot-products', 'ads', 'trends', 'funnel', 'retention', 'paths'];

const folder = mkdtempSync(join(tmpdir(), 'mysql-'));
let server;
let databases = 0;
/** Each is a task's result with its `dump`. */
const plain = [];
const awkward = [];

async function runAll(book, param, name) {
  const tasks = [];
  for (const module of MODULES) {
    const result = await book.run(module, param[module], { name });
    tasks.push({ ...result, dump: await (await book.exportMysql(result.taskId)).text() });
  }
  return tasks;
}

/** Makes the ids text, and puts the awkward texts into keys and other columns alike. */
async function importAwkward(book) {
  const list = TEXTS.map((text) => `CAST(unhex('${Buffer.from(text).toString('hex')}') AS STRING)`);
  const text = `element_at(array(${list.join(', ')}), CAST(pmod(seq, ${TEXTS.length}) AS INT) + 1)`;
  const file = (table, lines) => ({ name: `${table}.csv`, table, content: new Blob([lines.join('\n')]) });
  await book.importFiles([
    file('user_visit_action', [
      'date,user_id,session_id,page_id,action_time,click_category_id,click_product_id,city_id',
      '2024-03-09,007,s,home,2024-03-09 23:59:59.123,c,p,k',
    ]),
    file('ad_log', ['time,province,city,user_id,ad_id', '1710000000000,p,c,007,a']),
  ]);
  const seqs = '(SELECT id AS seq FROM range(2, 35))';
  await book.sql(`
    INSERT INTO user_visit_action
    SELECT DATE '2024-03-09', t, t, t, TIMESTAMP '2024-03-09 10:00:00.000001', t, t, t, NULL, NULL, NULL, NULL, t, seq
    FROM (SELECT seq, ${text} AS t FROM ${seqs});
    INSERT INTO ad_log
    SELECT TIMESTAMP '2024-03-10 00:00:00', t, if(seq > 30, NULL, t), t, t, 'click', seq
    FROM (SELECT seq, ${text} AS t FROM ${seqs})`);
}

beforeAll(async () => {
  server = await startMariaDb(folder);
  const book = await createShufflebook({ conf: CONF });
  try {
    await book.generate({ actions: 8000 });
    plain.push(
      ...(await runAll(book, {
        'page-flow': { targetPageFlow: '1,2,3' },
        ads: { blacklistThreshold: 2 },
        trends: { breakdown: 'age' },
      })),
    );
    await importAwkward(book);
    const param = {
      sessions: { perDay: true },
      'hot-products': { perDay: true },
      ads: { blacklistThreshold: 3 },
      funnel: { steps: 'click,pay', breakdown: 'search_keyword' },
    };
    awkward.push(...(await runAll(book, param, TEXTS[3])));
    await expect(book.exportMysql(99)).rejects.toThrow('There is no task 99');
    await book.sql('DROP TABLE session_detail');
    await expect(book.exportMysql(awkward[0].taskId)).rejects.toThrow('no longer in session_detail');
  } finally {
    await book.close();
  }
});

afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true, force: true });
});

function newDatabase() {
  const name = `d${++databases}`;
  server.client(`CREATE DATABASE ${name} CHARACTER SET latin1`);
  return (script, ...args) => server.client(script, ...args, name);
}

/** Through hex, so that the client's own escapes play no part. */
function select(database, columns, from) {
  const list = columns.map((column) => `hex(CAST(\`${column}\` AS CHAR CHARACTER SET utf8mb4))`);
  const lines = database(`SELECT ${list.join(', ')} FROM ${from}`)
    .split('\n')
    .slice(0, -1);
  const decode = (cell) => (cell === 'NULL' ? null : Buffer.from(cell, 'hex').toString());
  return lines.map((line) => line.split('\t').map(decode));
}

/** MySQL pads a time's fraction, and spells a double in its own way. */
function comparable(value, column) {
  if (value === null) return null;
  if (column.endsWith('_time')) return value.replace(/\.0+$|(\.\d*?[1-9])0+$/, '$1');
  return /^\d|rate$|_seconds$/.test(column) ? Number(value) : String(value);
}

function expectStored(database, { taskId, tables }) {
  for (const [table, records] of Object.entries(tables)) {
    const columns = Object.keys(records[0] ?? { task_id: taskId });
    const texts = (rows) =>
      rows.map((row) => JSON.stringify(row.map((value, i) => comparable(value, columns[i])))).sort();
    const wanted = records.map((record) =>
      columns.map((column) => (column === 'task_id' ? taskId : record[column])),
    );
    expect(texts(select(database, columns, `${table} WHERE task_id = ${taskId}`)), table).toEqual(
      texts(wanted),
    );
  }
}

test.each([
  ['integer ids first', () => [...plain, ...awkward]],
  ['text ids first', () => [...awkward, ...plain]],
])('the dumps of all modules load side by side, twice, and read back equal: %s', (_, order) => {
  const database = newDatabase();
  for (const { dump } of [...order(), ...order()])
    expect(database(dump, '--show-warnings')).not.toMatch(/^Warning/m);
  for (const task of order()) expectStored(database, task);
  const tables = order().flatMap((task) => Object.entries(task.tables));
  const filled = tables.filter(([, rows]) => rows.length > 0);
  expect(new Set(filled.map(([name]) => name))).toEqual(new Set(tables.map(([name]) => name)));
  expect(select(database, ['task_id', 'task_type', 'task_status'], 'task ORDER BY task_id')).toEqual(
    [...plain, ...awkward].map(({ taskId, module }) => [String(taskId), module, 'finished']),
  );
  expect(select(database, ['task_name', 'task_param'], `task WHERE task_id = ${awkward[0].taskId}`)).toEqual([
    [TEXTS[3].trim(), '{"perDay":true}'],
  ]);
});

test('every table has a primary key that begins with the task, and integer ids stay integers', () => {
  const database = newDatabase();
  for (const { dump } of plain) database(dump);
  const tables = plain.flatMap(({ tables }) => Object.entries(tables));
  const keys = `information_schema.statistics WHERE table_schema = database() AND index_name = 'PRIMARY' AND seq_in_index = 1`;
  expect(select(database, ['table_name', 'column_name'], keys).sort()).toEqual(
    ['task', ...tables.map(([name]) => name)].map((name) => [name, 'task_id']).sort(),
  );
  expect(database('SHOW COLUMNS FROM top10_category')).toMatch(/^category_id\tbigint/m);
  expect(database('EXPLAIN SELECT * FROM session_detail WHERE user_id = 5')).toMatch(/\tref\tuser_id\t/);
});

test('texts that differ in case, accent or a trailing space stay apart', () => {
  const database = newDatabase();
  database(awkward[0].dump);
  const found = select(database, ['search_keyword'], 'session_detail').flat();
  expect(new Set(found)).toEqual(new Set([...TEXTS, null]));
  const distinct =
    '(SELECT DISTINCT session_id FROM session_detail WHERE char_length(session_id) IN (4, 5)) AS ids';
  expect(select(database, ['session_id'], distinct).flat().sort()).toEqual(['SAME', 'same', 'same ', 'sáme']);
});

test.each([
  ['', 'latin1'],
  ['NO_BACKSLASH_ESCAPES,ANSI_QUOTES,EMPTY_STRING_IS_NULL', 'gbk'],
  ['ORACLE,TRADITIONAL', 'utf8mb3'],
])('with sql_mode %j and a %s client it loads the same, and the mode is put back', (mode, charset) => {
  const database = newDatabase();
  const output = database(
    `SET sql_mode = '${mode}'; SET @before = @@sql_mode;\n${awkward[0].dump}\nSELECT @before = @@sql_mode;`,
    `--default-character-set=${charset}`,
  );
  expect(output).toBe('1\n');
  expectStored(database, awkward[0]);
});

test('a dump that is cut short, or is of another task with the same id, changes no rows', () => {
  const database = newDatabase();
  const [first] = plain;
  database(first.dump);
  database(first.dump.slice(0, first.dump.indexOf('INSERT INTO `session_detail`')));
  const rival = awkward[0].dump.replace(/@task_id = \d+;/, `@task_id = ${first.taskId};`);
  expect(() => database(rival)).toThrow('Duplicate entry');
  expect(() => database(rival, '--force')).toThrow('Duplicate entry');
  expectStored(database, first);
});

test('two runs of the command line load side by side', async () => {
  const database = newDatabase();
  const [log, dump] = ['ads.log', 'out/ads.sql'].map((name) => join(folder, name));
  const results = [];
  for (const [user, ...flags] of [['9007199254740993'], ['8'], ['9', '--task-id', '42']]) {
    writeFileSync(log, `1710000000000 北京 O'Hare\\ ${user} 1\n1710000000001 北京 海淀 ${user} 2\n`);
    const args = ['run', 'ads', '--ads', log, '--mysql', dump, '--format', 'json', ...flags];
    results.push(
      JSON.parse(await run(process.execPath, [CLI, ...args, '--conf', 'spark.executor.instances=1'])),
    );
    database(readFileSync(dump));
  }
  const ids = select(database, ['task_id'], 'task ORDER BY create_time').flat();
  expect(ids).toEqual([expect.any(String), expect.any(String), '42']);
  results.forEach(({ tables }, i) => expectStored(database, { taskId: ids[i], tables }));
});

test("the page downloads a cell's task, and a task of the history", async () => {
  const database = newDatabase();
  const page = await newPage();
  async function download() {
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'MySQL', exact: true }).click(),
    ]);
    const [, id] = /task-(\d+).*\.sql$/.exec(file.suggestedFilename());
    database(readFileSync(await file.path()));
    const result = await page.evaluate((id) => globalThis.shufflebook.taskResult(id), Number(id));
    expectStored(database, result);
    return result.module;
  }
  const { url } = await serve('--port', '0');
  await page.goto(`${url}#/notebooks/ads`);
  expect(await download()).toBe('ads');
  await page.goto(`${url}#/notebooks/hot-products`);
  await page.getByRole('region', { name: 'Hot products' }).first().waitFor();
  expect(await download()).toBe('hot-products');
  const { taskId } = await page.evaluate(() =>
    globalThis.shufflebook.run('page-flow', {}, { detail: false }),
  );
  await page.goto(`${url}#/tasks/${taskId}`);
  await page.getByRole('article', { name: `Task ${taskId}` }).waitFor();
  expect(await download()).toBe('page-flow');
});
