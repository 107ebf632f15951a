import { expect, test } from 'vitest';
import { read } from '../testing/read';

const table = 'user_visit_action';
const TIME = '2023-11-14 22:13:20';
const lines = (...all) => all.map((line) => `${line}\n`).join('');

test.each([
  ['ann,2023-11-14T22:13:20Z,/home', { user_id: 'ann', page_id: '/home' }],
  ['1700000000000|view|u7|sess-a|sku9', { user_id: 'u7', session_id: 'sess-a', click_product_id: 'sku9' }],
  [`${TIME} 10.0.0.1 /home 200`, { user_id: '10.0.0.1', page_id: '/home' }],
  [`purchase\t17\tFrance\t9.50\t${TIME}`, { user_id: 17, page_id: 'purchase' }],
  ['4,2023-11-14T22:13:20.000Z,214536502,0', { session_id: '4', click_product_id: 214536502 }],
])('a log without a header is told by its values: %s', async (line, fields) => {
  for (const named of [undefined, table]) {
    const { records } = await read(lines(line, line), { table: named });
    expect(records).toMatchObject(Array(2).fill({ ...fields, action_time: TIME }));
  }
});

test('two columns of ids are the user and the session if they behave so, and the guess is reported', async () => {
  const rows = [11, 11, 25, 25, 12, 12, 27, 27].map(
    (id, i) => `${id},${1700000000 + 60 * i},${id > 20 ? 5 : 9},/a`,
  );
  const { records, warnings } = await read(lines(...rows));
  expect(records[0]).toMatchObject({ session_id: '11', user_id: 9 });
  expect(warnings[0]).toContain('column 1 as session_id, column 2 as action_time, column 3 as user_id');
});

test('ids that cannot be told apart are asked about, and the answer completes the guess', async () => {
  const content = lines(`7,20,${TIME},view`, `8,20,${TIME},view`, `7,21,${TIME},buy`);
  await expect(read(content, { table })).rejects.toMatchObject({
    about: 'mapping',
    message: expect.stringContaining('it could be 1 ("7") or 2 ("20")'),
  });
  const { records } = await read(content, { corrections: { mapping: { user_id: '1', product_id: '2' } } });
  expect(records[2]).toMatchObject({ user_id: 7, pay_product_ids: '21' });
});

test('a first line that looks like the others is not taken for a header', async () => {
  const content = lines('a,2023-11-14T22:13:20Z,x', 'b,2023-11-14T22:14:20Z,y');
  await expect(read(content)).rejects.toMatchObject({ about: 'table' });
  await expect(read(content, { table: 'plain' })).rejects.toMatchObject({ about: 'headerLine' });
  expect((await read(content, { table: 'plain', corrections: { headerLine: 0 } })).rows).toHaveLength(2);
});
