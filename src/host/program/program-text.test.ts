import { expect, test } from 'vitest';
import { runProgramText } from './program-text';

async function printed(source) {
  const lines = [];
  await runProgramText(
    source,
    { rdd: () => Promise.resolve(), sql: () => Promise.resolve() },
    { two: 2 },
    (line) => lines.push(line),
  );
  return lines;
}

test('a cell shows what it prints, and then its last expression', async () => {
  expect(
    await printed("print('a', [1n, 'b'])\nconsole.log(new Map([[1, { two }]]))\nPromise.resolve(two) // end"),
  ).toEqual(['a [1n, "b"]', 'Map {1 => {two: 2}}', '2']);
  expect(await printed('const print = 1;')).toEqual([]);
});

test('printing has a limit, which the result is not under', async () => {
  const lines = await printed('for (let i = 0; i < 5000; i++) print(i);\ntwo');
  expect(lines.slice(999)).toEqual(['999', 'Only the first 1,000 prints are shown.', '2']);
});

test.each([
  ['1;\nlet = = 2', 'Line 2, column 7: Unexpected token.'],
  ['await 1;\nprint(1); print(three)', 'Line 2, column 17: ReferenceError: three is not defined'],
  ['throw null', 'The cell threw null'],
])('an error has its place: %s', async (source, message) => {
  await expect(printed(source)).rejects.toThrow(message);
});
