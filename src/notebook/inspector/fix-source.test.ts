import { expect, test } from 'vitest';
import { parseCompare } from '../../compare/source';
import { fixComparison } from './fix-source';

const compared = (advice, source) => parseCompare(fixComparison(advice, { kind: 'sql', source }).source);
const textOf = (variant) => variant.work.parts.map(({ text }) => text.trim()).join('\n');
const FEWER = { fixes: [{ name: 'Fewer', settings: { 'spark.sql.shuffle.partitions': '6' } }] };

function salting(statement, hotKeys) {
  const keys = [{ columns: [['k'], ['k']], type: { kind: 'string' }, nullSafe: false }];
  const rewrite = { kind: 'salt', statement, keys, scans: [[], []], side: 0, hotKeys, repeatable: true };
  return { fixes: [{ name: 'Salt', settings: {}, rewrite }] };
}

test('the original comes first, the fixes are marked, and there are runs enough to rank them', () => {
  const { variants, repeats } = compared(FEWER, 'SELECT 1');
  expect(variants.map(({ name, fix }) => [name, fix])).toEqual([
    ['As it ran', false],
    ['Fewer', true],
  ]);
  expect(repeats).toBeGreaterThan(1);
});

test("the cell's own SET does not undo the fix", () => {
  const set = 'SET spark.sql.shuffle.partitions = 900;';
  const { setups, variants } = compared(FEWER, `${set}\nSELECT 1 -- one\n;\n${set}\nSELECT 2;\nRESET`);
  expect(setups[0].text.trim()).toBe(set);
  expect(variants.map((variant) => [variant.settings.text.trim(), textOf(variant)])).toEqual([
    ['', `SELECT 1 -- one\n;\n${set}\nSELECT 2`],
    ['SET spark.sql.shuffle.partitions = 6;', 'SELECT 1 -- one\n;\nSELECT 2'],
  ]);
});

test('a table that the cell filled is not filled again', () => {
  const { setups, variants } = compared(
    FEWER,
    'CREATE TABLE t (n INT); INSERT INTO t VALUES (1); SELECT * FROM t',
  );
  expect([setups, textOf(variants[0])]).toEqual([[], 'SELECT * FROM t']);
});

test('a view is cached after its definition', () => {
  const rewrite = { kind: 'cache', statements: ['SELECT * FROM v'], stored: [] };
  const { setups, variants } = compared(
    { fixes: [{ name: 'Cache', settings: {}, rewrite }] },
    "CREATE TEMP VIEW v AS SELECT ';';\nSELECT * FROM v",
  );
  expect(setups[0].text.trim()).toBe("CREATE OR REPLACE TEMP VIEW v AS SELECT ';';");
  expect(textOf(variants[1])).toBe('CACHE TABLE v;\nSELECT * FROM v');
});

test('a hot key stays a value, and the lines that need no change have none', () => {
  const query = "SELECT '🍲', x\nFROM a\nJOIN b ON a.k = b.k\nWHERE x > 1";
  const salted = textOf(compared(salting(query, [["'\n--- setup ${x}"]]), query).variants[1]);
  expect(salted).toContain("a.k = '\\u0027\\u000a--- setup \\u0024{x}'");
  expect(salted.split('\n')).toEqual(expect.arrayContaining(["SELECT '🍲', x", 'WHERE x > 1']));
});

test('a character of two code units does not shift an edit', () => {
  const query = "SELECT '🍲' FROM a JOIN b ON a.k = b.k";
  expect(textOf(compared(salting(query, [['bot']]), query).variants[1])).toContain('  FROM a\n) a JOIN (');
});

test.each([
  'SELECT * FROM joined_elsewhere',
  'SELECT * FROM a NATURAL JOIN b',
  'SELECT * FROM a JOIN b ON a.k = b.k OR a.x = b.x',
  'SELECT * FROM a JOIN b ON a.k = b.k UNION ALL SELECT * FROM c JOIN d ON c.k = d.k',
  'SELECT * FROM a RIGHT JOIN b ON a.k = b.k FULL JOIN c ON b.x = c.x',
])('no fix is offered for %s', (source) => {
  expect(fixComparison(salting(source, [['bot']]), { kind: 'sql', source }).fixes).toEqual([]);
});

test("a module's strategies keep its parameters", () => {
  const subject = { kind: 'module', module: 'sessions', strategy: 'baseline', param: { startAge: 20 } };
  const { variants } = parseCompare(fixComparison({ kind: 'skew', fixes: [] }, subject).source);
  expect(variants.map(({ work }) => [work.strategy, work.param.startAge])).toEqual([
    ['baseline', 20],
    ['two-phase', 20],
    ['tuned', 20],
  ]);
});
