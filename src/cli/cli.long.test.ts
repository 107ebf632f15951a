import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { scratchFolder, shufflebook, start } from './testing/built-cli';

const ONE_EXECUTOR = ['--conf', 'spark.executor.instances=1'];
const jsonLines = (output) =>
  output
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

const ACTIONS = `\
2024-03-01,1,s1,1,2024-03-01 10:00:00,=1+1,,,,,,,0
2024-03-01,1,s1,2,2024-03-01 10:00:02,,7,70,,,,,0
2024-03-01,2,s2,2,2024-03-01 11:00:00,火锅,,,,,,,1
`;

function actionsFile() {
  const path = join(scratchFolder(), 'actions.csv');
  writeFileSync(path, ACTIONS);
  return path;
}

test('--help lists the commands', async () => {
  const { status, stdout } = await shufflebook('--help');
  expect(status).toBe(0);
  expect(stdout).toMatch(/serve[^]*run[^]*sql[^]*generate/);
});

test.each([
  [2, [], 'Usage:'],
  [2, ['serv'], 'Did you mean serve?'],
  [2, ['serve', '--port', 'abc'], 'whole number from 0 to 65535'],
  [2, ['run', 'visits', '--actions', 'LICENSE'], 'sessions'],
  [2, ['run', 'sessions'], '--actions'],
  [2, ['run', 'sessions', '--actions', 'LICENSE', '--param', '{a'], 'not JSON'],
  [2, ['run', 'sessions', '--actions', 'LICENSE', '--param', '{"startAg": 1}'], 'startAg'],
  [2, ['run', 'sessions', '--actions', 'LICENSE', '--strategy', 'fastest'], 'fastest'],
  [2, ['sql'], '-e SQL or -f FILE'],
  [2, ['sql', '-e', 'SELECT 1', '--conf', 'spark.executor.instance=1'], 'spark.executor.instances'],
  [2, ['sql', '-e', 'SELECT 1', '--table', 'LICENSE'], 'joined by "="'],
  [2, ['generate', '--actions', '5', '--skew', '2', '--out', 'LICENSE/a'], '`skew`'],
  [1, ['generate', '--actions', '5', '--out', 'LICENSE/a'], 'Cannot make the folder LICENSE/a'],
  [1, ['sql', '-f', 'absent.sql'], 'Cannot read absent.sql: no such file'],
  [1, ['run', 'sessions', '--actions', 'absent.csv'], 'Cannot read absent.csv: no such file'],
  [1, ['run', 'sessions', '--actions', 'LICENSE', ...ONE_EXECUTOR], 'LICENSE'],
])('exits with %i and no stack for %j', async (status, args, message) => {
  const result = await shufflebook(...args);
  expect(result).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

describe('sql', () => {
  test('prints a JSON line for each statement, and keeps going when asked', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'pets'));
    writeFileSync(join(folder, 'pets/a.csv'), 'name,legs\ncat,4\n');
    writeFileSync(join(folder, 'pets/b.csv'), 'name,legs\nhen,2\n');
    const script = `\ufeffCREATE TEMP VIEW v AS SELECT * FROM pets;\nSELECT wings FROM v;\nSELECT ';' AS s, sum(legs) AS legs FROM v;`;
    writeFileSync(join(folder, 'script.sql'), script);
    const { status, stdout } = await shufflebook(
      ...['sql', '-f', join(folder, 'script.sql'), '--table', `pets=${join(folder, 'pets')}`],
      ...['--keep-going', '--format', 'json', ...ONE_EXECUTOR],
    );
    expect(jsonLines(stdout)).toEqual([
      { columns: [], rows: [] },
      { error: expect.stringMatching(/^Line 2, column 8: .*wings/) },
      { columns: ['s', 'legs'], rows: [[';', 6]] },
    ]);
    expect(status).toBe(1);
  });

  test('prints tables, and stops at the first error', async () => {
    const result = await shufflebook('sql', '-e', `SELECT '火锅' AS dish; SELEC; SELECT 2`, ...ONE_EXECUTOR);
    expect(result).toEqual({
      status: 1,
      stdout: 'dish\n----\n火锅\n(1 row)\n\n',
      stderr: expect.stringMatching(/^error: Line 1, column 22: /),
    });
  });

  test('sends a large result through a pipe whole, and ends quietly when the reader leaves', async () => {
    const args = ['sql', '-e', 'SELECT id FROM range(200000)', ...ONE_EXECUTOR];
    const { stdout } = await shufflebook(...args, '--format', 'json');
    expect(JSON.parse(stdout).rows).toHaveLength(200_000);

    const temporary = scratchFolder();
    const child = start(args, { TMPDIR: temporary });
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
    expect(readdirSync(temporary)).toEqual([]);
  });

  test('removes its temporary folder on Ctrl-C', async () => {
    const temporary = scratchFolder();
    const script = 'SELECT 1; SELECT sum(hash(id)) FROM range(100000000000)';
    const child = start(
      ['sql', '-e', script, '--table', `user_visit_action=${actionsFile()}`, ...ONE_EXECUTOR],
      { TMPDIR: temporary },
    );
    await once(child.stdout, 'data');
    expect(readdirSync(temporary)).toHaveLength(1);
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
    expect(readdirSync(temporary)).toEqual([]);
  });
});

describe('run', () => {
  test('prints JSON with metrics, and writes CSV without formulas', async () => {
    const out = join(scratchFolder(), 'new/out');
    const { status, stdout } = await shufflebook(
      ...['run', 'sessions', '--actions', actionsFile(), '--metrics', '--out', out, '--format', 'json'],
    );
    const { tables, warnings, tasks } = JSON.parse(stdout);
    expect([status, warnings]).toEqual([0, []]);
    expect(tables.session_aggr_stat).toMatchObject([{ session_count: 2, '0s': 0.5, '1s_3s': 0.5 }]);
    expect(new Set(tasks.map((task) => task.status))).toEqual(new Set(['success']));
    expect(readdirSync(out).sort()).toEqual(
      Object.keys(tables)
        .map((name) => `${name}.csv`)
        .sort(),
    );
    expect(readFileSync(join(out, 'session_detail.csv'), 'utf8')).toContain(",'=1+1,");
    expect(readFileSync(join(out, 'session_aggr_stat.csv'), 'utf8')).toMatch(
      /session_count,0s,.*,30_60,60\n/,
    );
  });

  test('prints the columns of empty tables when no session matches', async () => {
    const { status, stdout } = await shufflebook(
      ...['run', 'sessions', '--actions', actionsFile(), '--param', '{"keywords": "cake"}', ...ONE_EXECUTOR],
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(/top10_category\n(task_id +)?rank +category_id.*\n[- ]+\n\(0 rows\)/);
  });
});

test('serve prints its address, serves the site, and refuses a busy port', async () => {
  const server = start(['serve', '--port', '0']);
  const [line] = await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
  expect(String(line)).toContain('http://127.0.0.1:');
  const url = new URL(/http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0]);
  const page = await fetch(url);
  expect(page.headers.get('cross-origin-embedder-policy')).toBe('require-corp');
  expect(await page.text()).toContain('Shufflebook');
  const second = await shufflebook('serve', '--port', url.port);
  expect(second).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(`Port ${url.port} is in use`),
  });
});
