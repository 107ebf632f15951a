import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, shufflebook } from './testing/built-cli';

async function run(cells: [fence: string, source: string | object][], ...flags: string[]) {
  const file = join(scratchFolder(), 'notebook.md');
  const fences = cells.map(
    ([fence, source]) => `~~~${fence}\n${typeof source === 'string' ? source : JSON.stringify(source)}\n~~~`,
  );
  writeFileSync(file, ['---\nshufflebook: 1\n---', '# Title', ...fences].join('\n\n'));
  const done = await shufflebook(
    'notebook',
    file,
    '--format',
    'json',
    '--conf',
    'spark.executor.instances=1',
    ...flags,
  );
  return {
    ...done,
    lines: done.stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

test('every kind of cell runs, with inputs as values, and expected failures exit with 0', async () => {
  const name = 'O\'Neil\\"; -- ${n} */\n火';
  const { status, lines, stderr } = await run(
    [
      [
        'input cell=n',
        {
          type: 'slider',
          label: 'N',
          variable: 'n',
          setting: 'spark.sql.shuffle.partitions',
          min: 1,
          max: 9,
          step: 1,
          value: 3,
        },
      ],
      ['input cell=who', { type: 'select', label: 'Who', variable: 'who', options: [name], value: name }],
      ['sql cell=a name=few', 'SELECT id, ${who} AS who FROM range(${n}) ORDER BY id -- all'],
      ['chart cell=b', { mark: 'bar', from: 'few', x: 'who', y: 'id', aggregate: 'sum' }],
      [
        'js cell=c',
        "print(who); (await sql('SET spark.sql.shuffle.partitions')).rows[0][1] + await sc.sql('SELECT * FROM few').count()",
      ],
      ['sql cell=d fails', 'SELECT nothing FROM few'],
      [
        'compare cell=e',
        '--- runs repeats=1 warmups=0\n--- variant: A\nSELECT count(*) FROM few\n--- variant: B\nSELECT count(*) FROM range(${n})\n--- variant fails: C\nSELECT nothing',
      ],
      ['sql cell=f', 'SELECT count(*) FROM user_visit_action'],
    ],
    '--demo-actions',
    '300',
  );
  expect(stderr).not.toContain('error');
  expect(lines).toMatchObject([
    { cell: 'a', columns: ['id', 'who'], rows: [0, 1, 2].map((id) => [id, name]) },
    { cell: 'b', rows: [[name, 3]] },
    { cell: 'c', output: [name, '33'] },
    { cell: 'd', expectedToFail: true, error: expect.stringContaining('nothing') },
    {
      cell: 'e',
      variants: [
        { name: 'A', ms: expect.any(Number), sameResult: true },
        {
          name: 'B',
          sameResult: true,
          tasks: expect.arrayContaining([expect.objectContaining({ status: 'success' })]),
        },
        { name: 'C', ms: null, error: expect.stringContaining('nothing') },
      ],
    },
    { cell: 'f', rows: [[300]] },
  ]);
  expect(lines.filter((line) => 'error' in line)).toHaveLength(1);
  expect(status).toBe(0);
});

test('a cell that does not do as expected exits with 1', async () => {
  const cells: [string, string][] = [
    ['sql cell=a fails', 'SELECT 1'],
    ['js cell=b', 'null.x'],
  ];
  const { status, lines, stderr } = await run(cells, '--keep-going');
  expect(stderr).toMatch(/Cell a: It is marked to fail.*\n.*Cell b: Line 1, .*TypeError/);
  expect(lines.map((line) => 'error' in line)).toEqual([false, true]);
  expect(status).toBe(1);
});

test('a bad file is refused with its line', async () => {
  expect(await run([['scala cell=a', '1']])).toMatchObject({
    status: 1,
    lines: [],
    stderr: expect.stringContaining('line 7'),
  });
});
