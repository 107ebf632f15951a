import { expect, test } from 'vitest';
import { boundAbove, upstreamFingerprint, upstreamOf } from './dependencies';
import type { Cell } from './notebook-file';
import { lastStatement, settingStatements } from './sql-text';
import { bindCompare, bindSql } from './variables';

const sql = (source: string, name?: string): Cell => ({ kind: 'sql', id: 'q', source, name });
const toggle = (target: object, value = true): Cell => ({
  kind: 'input',
  id: 'i',
  source: JSON.stringify({ type: 'toggle', label: '', value, ...target }),
});

const CELLS: Cell[] = [
  toggle({ variable: 'paid' }),
  sql('SELECT * FROM t WHERE ${paid}', 'orders'),
  sql('CREATE OR REPLACE TEMP VIEW big AS SELECT * FROM Orders'),
  sql("SELECT 'orders' -- big\nFROM later"),
  { kind: 'chart', id: 'c', source: '{"mark": "bar", "from": "big"}' },
  toggle({ setting: 'spark.sql.adaptive.enabled' }),
  { kind: 'js', id: 'j', source: 'print(paid)' },
  sql('SELECT 1', 'later'),
];

test('a cell depends on the names that it uses and on settings, and only upwards', () => {
  expect(CELLS.map((_, i) => upstreamOf(CELLS, i))).toEqual([
    [],
    [0],
    [0, 1],
    [],
    [0, 1, 2],
    [],
    [0, 5],
    [5],
  ]);
});

test('turning a knob changes the context of its dependants only, and relabelling it of none', () => {
  const changed = (cells: Cell[]) =>
    [...CELLS.keys()].filter((i) => upstreamFingerprint(cells, i) !== upstreamFingerprint(CELLS, i));
  expect(changed(CELLS.with(0, toggle({ variable: 'paid' }, false)))).toEqual([1, 2, 4, 6]);
  expect(changed(CELLS.with(0, toggle({ variable: 'paid', label: 'Paid' })))).toEqual([]);
});

test('the nearest input above counts', () => {
  const cells = [true, false, true].map((value) => toggle({ variable: 'a' }, value));
  expect([...boundAbove(cells, 2, 'variable')]).toEqual([['a', false]]);
});

const VARIABLES = new Map<string, string | number>([
  ['n', -5],
  ['s', "a'; b"],
  ['zone', 'Asia/Tokyo'],
]);

test.each([
  ['SELECT 1-${n}, ${s}', "SELECT 1- -5 , 'a\\u0027\\u003b b'"],
  ['/* /* */ ${s} */ -- ${s}\n$$`${n}`$$', '/* /* */ ${s} */ -- ${s}\n$$`${n}`$$'],
  ['SELECT /*+ REPARTITION(${n}) */ 1', 'SELECT /*+ REPARTITION(-5  ) */ 1'],
  ['SET spark.sql.session.timeZone = ${zone}', 'SET spark.sql.session.timeZone = Asia/Tokyo'],
])('binds %j', (text, bound) => {
  expect(bindSql(text, VARIABLES)).toBe(bound);
});

test.each([
  ["SELECT\n  '${s}'", /Line 2, column 4: .*outside the quotes/],
  ['SELECT ${zome}', /No input above this cell sets `zome`.*zone/],
  ['SET a.b = ${s}', /cannot be a setting's value/],
])('refuses %j', (text, message) => {
  expect(() => bindSql(text, VARIABLES)).toThrow(message);
});

test("a comparison's sections are bound by their language", () => {
  const source =
    '--- data seed=${n}\n--- variant js: A\nSET a.b = ${n};\n`${s}`\n--- variant: B\nSELECT ${n}';
  expect(bindCompare(source, VARIABLES)).toBe(
    '--- data seed=-5\n--- variant js: A\nSET a.b = -5;\nvar s = "a\'; b"; `${s}`\n--- variant: B\nSELECT -5  ',
  );
  expect(() => bindCompare('\n--- variant: ${s}', VARIABLES)).toThrow(/Line 2, .*one word/);
});

test('the last statement is found past strings and comments', () => {
  expect(lastStatement("SET a.b = 1; SELECT ';' AS `;`; -- done; really")).toBe("SELECT ';' AS `;`");
});

test('a table is found by its own name, in any database', () => {
  const cells = [
    sql('CREATE TABLE `shop`.`sales` (x INT)'),
    sql("LOAD DATA INPATH 'a.csv' INTO TABLE shop.sales"),
    sql('CREATE GLOBAL TEMP VIEW other AS FROM shop.t'),
    sql('USE shop; FROM sales'),
  ];
  expect(upstreamOf(cells, 3)).toEqual([0, 1]);
  expect(upstreamOf([cells[2], sql('FROM global_temp.other')], 1)).toEqual([0]);
  expect(settingStatements(cells[3].source)).toEqual(['USE shop']);
});
