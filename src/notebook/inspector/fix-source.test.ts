import { expect, test } from 'vitest';
import { parseCompare } from '../../compare/source';
import { fixSource } from './fix-source';

const sql = (source) => ({ kind: 'sql', source });
const textOf = (variant) => variant.work.parts.map(({ text }) => text).join('\n');

test("the cell's own SET does not undo the fix", () => {
  const fixes = [{ kind: 'settings', name: 'Fewer', settings: { 'spark.sql.shuffle.partitions': '6' } }];
  const { variants } = parseCompare(
    fixSource({ fixes }, sql('SET spark.sql.shuffle.partitions = 900;\nSELECT 1')),
  );
  expect(variants.map((variant) => [variant.settings.text.trim(), textOf(variant)])).toEqual([
    ['SET spark.sql.shuffle.partitions = 900;', 'SELECT 1'],
    ['SET spark.sql.shuffle.partitions = 6;', 'SELECT 1'],
  ]);
});

test('a view is cached after its definition', () => {
  const fixes = [{ kind: 'cache', name: 'Cache v', view: 'v' }];
  const { variants } = parseCompare(
    fixSource({ fixes }, sql("CREATE TEMP VIEW v AS SELECT ';';\nSELECT * FROM v")),
  );
  expect(textOf(variants[1])).toBe(
    "CREATE OR REPLACE TEMP VIEW v AS SELECT ';';\nCACHE TABLE v;\nSELECT * FROM v",
  );
});

test('a hot key stays a value', () => {
  const fixes = [
    { kind: 'drop-key', name: 'Without', table: 't', column: 'k', key: JSON.stringify("'\n--- setup ${x}") },
  ];
  expect(fixSource({ fixes }, sql('SELECT 1'))).toContain("<=> '\\u0027\\u000a--- setup \\u0024{x}')");
});

test("a module's strategies keep its parameters", () => {
  const subject = { kind: 'module', module: 'sessions', strategy: 'baseline', param: { startAge: 20 } };
  const { variants } = parseCompare(fixSource({ kind: 'skew', fixes: [] }, subject));
  expect(variants.map(({ work }) => [work.strategy, work.param.startAge])).toEqual([
    ['baseline', 20],
    ['two-phase', 20],
    ['tuned', 20],
  ]);
});
