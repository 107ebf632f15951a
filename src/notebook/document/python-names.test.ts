import { expect, test } from 'vitest';
import { upstreamOf } from './dependencies';
import { parseNotebook, serializeNotebook } from './notebook-file';
import { looksLikePython } from './python-names';

const cells = (...sources) => sources.map(([kind, source], i) => ({ kind, id: `c${i}`, source }));

test.each([
  ['a, (b, 总) = f()', 'print(总)', true],
  ['n: int = 1', 'n', true],
  ['for row in rows:\n    seen[row] = 1', 'seen', true],
  ['def shout(text): pass', 'shout("a")', true],
  ['from pyspark.sql import (\n  Row,\n  functions as F)', 'F.lit(1)', true],
  ['from pyspark.sql.functions import *', 'lit(1)', true],
  ['spark.conf.set("a", 1)', 'x', true],
  ['df.show()', 'df.count()', false],
  ['print(df == 1)', 'df', false],
  ['Total = 1', 'total', false],
])('after `%s`, whether `%s` depends on it is %s', (above, below, depends) => {
  expect(upstreamOf(cells(['python', above], ['python', below]), 1)).toEqual(depends ? [0] : []);
});

test("SQL depends on a Python cell's views, but not on its variables", () => {
  const python = ['python', 'count = 1\ndf.createOrReplaceTempView("people")'];
  expect(upstreamOf(cells(python, ['sql', 'SELECT count(*) FROM other']), 1)).toEqual([]);
  expect(upstreamOf(cells(python, ['sql', 'SELECT * FROM people']), 1)).toEqual([0]);
});

test('a notebook with Python is of version 2, and reads back', () => {
  const notebook = { cells: [{ kind: 'python', id: 'a', name: 'result', source: 'spark.range(1)' }] };
  expect(serializeNotebook(notebook)).toContain('shufflebook: 2');
  expect(parseNotebook(serializeNotebook(notebook), [])).toEqual(notebook);
});

test('mistaken SQL is not taken for Python', () => {
  expect(
    ['SELECT a\nFROM t WHERE', 'SET x = spark.sql', 'df = spark.read.csv("a")'].map(looksLikePython),
  ).toEqual([false, false, true]);
});
