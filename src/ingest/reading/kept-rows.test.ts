import { expect, test, vi } from 'vitest';
import { read } from '../testing/read';

const line = (user, day = '2019-07-17') => `${day},${user},s1,3,${day} 08:05:09,,,,,,,,5\n`;
const lines = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

/** The rows, and how many times over the file's bytes were read for them. */
async function readCounting(text) {
  const slice = vi.spyOn(Blob.prototype, 'slice');
  const { records } = await read(text, { table: 'user_visit_action' });
  const readings = slice.mock.calls.filter(([start, end]) => end - start === text.length).length;
  slice.mockRestore();
  return { records, readings };
}

test.each([
  ['integer ids', (i) => line(i), 1, 7999],
  ['text ids', (i) => line(`u${i}`), 1, 'u7999'],
  [
    'lines that get shorter, and so fill several batches',
    (i) => line(i < 500 ? 'u'.repeat(200) : `u${i}`),
    1,
    'u7999',
  ],
  ['a late text id', (i) => line(i === 7000 ? 'guest' : i), 2, '7999'],
])('a log with %s', async (_, make, readings, lastUser) => {
  const found = await readCounting(lines(8000, make));
  expect(found.readings).toBe(readings);
  expect(found.records).toHaveLength(8000);
  expect(found.records.at(-1)).toMatchObject({ user_id: lastUser, seq: 8000 });
});

test('rows built before the order of day and month was known are not used', async () => {
  const { records } = await readCounting(lines(8000, (i) => line(i, i < 7000 ? '01/02/2024' : '01/13/2024')));
  expect(records[0].date).toBe('2024-01-02');
});

test.each([
  ['short', (i) => `k${i}`],
  ['far longer than the first suggest', (i) => `k${i}`.repeat(i > 1100 && i < 1400 ? 600 : 1)],
])('rows that are built in shared memory keep their texts, which are %s', async (_, keyword) => {
  const text = lines(20_003, (i) => line(i).replace(',,', `,${i % 3 ? keyword(i) : ''},`));
  const { records } = await read(text, { table: 'user_visit_action', pieceBytes: 2 ** 23 });
  expect(records.map((record) => record.search_keyword)).toEqual(
    Array.from({ length: 20_003 }, (_, i) => (i % 3 ? keyword(i) : undefined)),
  );
});
