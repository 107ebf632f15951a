import { expect, test } from 'vitest';
import { NO_RECORDS } from '../../state/run-log';
import { codeOf, columnsOf } from './columns';
import { contrastOf, measuresOf } from './run-measures';

const result = (name, ms) => ({ name, ms, events: [] });
const CODE = codeOf(
  '--- variant: a\nFROM t\nON k\n\n--- variant: ${n} salts\n  FROM t\nON k, salt\n--- variant: c\nFROM t\nON k',
);

test('lines are marked against the first variant, whatever their indent', () => {
  expect(CODE.variants.map(({ differing }) => differing)).toEqual([[2], [2], []]);
});

test('while it runs again, a column is fresh, live or outdated', () => {
  const earlier = [result('a', 9), result('4 salts', 8), result('c', 7)];
  const progress = { names: ['a', '8 salts', 'c'], provisional: [result('a', 1)] };
  const columns = columnsOf(CODE, earlier, progress, { variant: '8 salts', records: NO_RECORDS, now: 5 });
  expect(columns.map(({ name, result, now, outdated }) => [name, result?.ms, now, outdated])).toEqual([
    ['a', 1, undefined, false],
    ['8 salts', undefined, 5, false],
    ['c', 7, undefined, true],
  ]);
});

test("a module's strategies have columns once they are named", () => {
  const code = codeOf('--- strategies module=ads');
  expect(columnsOf(code, [])).toEqual([]);
  expect(columnsOf(code, [result('tuned', 1)])).toMatchObject([{ name: 'tuned', code: undefined }]);
});

test('the contrast names only what the faster run did clearly less of', () => {
  const run = (lengths, shuffleWriteRows) =>
    measuresOf({
      ...NO_RECORDS,
      tasks: lengths.map((endTime) => ({
        status: 'success',
        startTime: 0,
        endTime,
        metrics: { shuffleWriteRows, inputRows: 5, spillBytes: 0 },
      })),
    });
  expect(contrastOf(run([300, 300], 20), run([900, 10], 10))).toBe(
    'Its longest task took 300 ms, against 900 ms.',
  );
  expect(contrastOf(run([80, 80], 1), run([90, 90], 500))).toBe('It shuffled 2 rows, against 1,000.');
  expect(contrastOf(run([80, 80], 9), run([90, 90], 10))).toBe('');
});
