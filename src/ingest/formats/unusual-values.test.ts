import { expect, test } from 'vitest';
import { fixture, readAll } from './testing';
import { numberFormat, numberText } from './xlsx/numbers';

// pyarrow wrote maps.parquet. Its INT96 `far` was then overwritten with the year 290000, overflowed as Spark writes it.
test("a Parquet map keeps its keys' values and order, and an INT96 its year", async () => {
  const { columns, records } = await readAll(fixture('maps.parquet'));
  const byName = Object.fromEntries(columns.map((name, i) => [name, records.map(({ cells }) => cells[i])]));
  // prettier-ignore
  expect(byName).toEqual({
    by_price: [[[250n, 1], [-100n, null]], null, []],
    by_bytes: [[[Uint8Array.of(255, 0), 'a'], [Uint8Array.of(97), 'b']], null, []],
    by_number: [[[9, [['b', 1]]], [2, null], [5, []]], null, []],
    by_name: [[[['__proto__', 1], ['b', 3]], null], null, []],
    fields: [[1], null, [null]],
    at: [1709283600123456n, null, -1n],
    far: [9089380393200000000n, null, null],
  });
});

test.each([
  ['[h]:mm', '1.5', '36:00:00'],
  ['[$-409][mm]:ss', '0.0625', '01:30:00'],
  ['[hh]', '400', '9600:00:00'],
  ['m"月"', '45352', '2024-03-01'],
  ['[$-804]aaaa', '45352', '2024-03-01'],
  ['mm:ss', '0.5', '12:00:00'],
  ['0.0" [h] m"', '1.5', '1.5'],
  ['[Magenta]0.0,,M', '1.5', '1.5'],
  ['0.00E+00', '1.5', '1.5'],
])('a spreadsheet cell formatted %s that holds %s is %s', (code, stored, text) => {
  expect(numberText(stored, numberFormat(164, code), false)).toBe(text);
});
