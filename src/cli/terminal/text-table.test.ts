import { expect, test } from 'vitest';
import { tableLines } from './text-table';

test('aligns wide characters, and numbers to the right', () => {
  const rows = [
    ['火锅', 7, null],
    ['cake!', '120.50', ['a']],
  ];
  expect(tableLines({ columns: ['word', 'n', 'list'], rows })).toEqual([
    'word        n  list',
    '-----  ------  -----',
    '火锅        7  NULL',
    'cake!  120.50  ["a"]',
  ]);
});

test('spells out control characters', () => {
  const lines = tableLines({ columns: ['a\tb'], rows: [['\x1b[2J'], ['x\ny']] });
  expect(lines).toEqual(['a\\tb', '-------', '\\x1b[2J', 'x\\ny']);
});

test('keeps the lines of a plan', () => {
  expect(tableLines({ columns: ['plan'], rows: [['Sort\n+- Range\n']] })).toEqual(['Sort', '+- Range']);
});

test('turns a single wide row on its side', () => {
  const columns = Array.from({ length: 20 }, (_, i) => `column_${i}`);
  const lines = tableLines({ columns, rows: [columns.map((_, i) => i)] });
  expect([lines.length, lines[0], lines[21]]).toEqual([22, 'column     value', 'column_19     19']);
});
