import { expect, test } from 'vitest';
import { splitStatements } from '../../sql/parser';
import { startTestEngine, total } from '../../testing/engine';

const { engine, run, rows, explain } = await startTestEngine({ 'spark.sql.shuffle.partitions': 3 });

const define = (head, body, kind = '') =>
  run(`CREATE OR REPLACE TEMPORARY ${kind} FUNCTION ${head} LANGUAGE JAVASCRIPT AS $js$${body}$js$`);

await define(
  'joined(x STRING) RETURNS STRING',
  `return {
    zero: () => ({ seen: [], merges: 0 }),
    reduce: (b, x) => (b.seen.push(x ?? '-'), b),
    merge: (a, b) => ({ seen: [...a.seen, ...b.seen], merges: a.merges + b.merges + 1 }),
    finish: (b) => b.seen.sort().join('') + '/' + b.merges,
  }`,
  'AGGREGATE',
);

test('a body is not read as SQL', async () => {
  const script = `CREATE TEMP FUNCTION odd(s STRING) RETURNS STRING LANGUAGE JAVASCRIPT AS $$
    let n = 1; n--; // it's 🙂 /* open
    return s + "';{}\\\\" + n; $$; SELECT odd(NULL), ODD('é')`;
  const [create, select, ...rest] = splitStatements(script);
  expect([select.position.line, rest]).toEqual([3, []]);
  await run(create.text);
  expect(await rows(select.text)).toEqual([["null';{}\\0", "é';{}\\0"]]);
  expect(await explain('SELECT odd(string(id)) FROM range(2)')).toContain('odd(');
  expect(await rows("SHOW USER FUNCTIONS LIKE 'od*|abs'")).toEqual([['odd']]);
  await expect(engine.session.newSession().sql("SELECT odd('')")).rejects.toThrow('no function');
  await expect(run("CREATE VIEW kept AS SELECT odd('')")).rejects.toThrow('temporary function');
  await run('DROP TEMPORARY FUNCTION odd');
  await expect(run("SELECT odd('')")).rejects.toThrow('no function');
});

test.each([
  ['BIGINT', '9007199254740993', 'BigInt'],
  ['DECIMAL(5, 2)', '-1.25', 'Number'],
  ['DATE', "DATE '1969-07-20'", 'Date'],
  ['TIMESTAMP', "TIMESTAMP '2020-01-02 03:04:05.678'", 'Date'],
  ['BINARY', "X'00FF'", 'Uint8Array'],
  ['MAP<STRING, ARRAY<INT>>', "map('a''[', array(1, NULL))", 'Map'],
  ['STRUCT<a: INT, b: STRING>', "named_struct('a', 1, 'b', 'x')", 'Object'],
])('%s goes there and back', async (type, value, name) => {
  await define(
    `same(x ${type}) RETURNS STRUCT<x: ${type}, c: STRING>`,
    'return { x, c: x.constructor.name }',
  );
  expect(await rows(`SELECT string(same(v).x) = string(v), same(v).c FROM VALUES (${value}) t(v)`)).toEqual([
    [true, name],
  ]);
});

test('an aggregate reduces in each task, and merges after the shuffle', async () => {
  const result = await run('SELECT id % 2, joined(id) FROM range(0, 8, 1, 4) GROUP BY 1 ORDER BY 1');
  expect(result.rows).toEqual([
    [0, '0246/3'],
    [1, '1357/3'],
  ]);
  expect(result.plan).toContain('partial_joined(');
  expect(total((await run('SELECT joined(id) FROM range(0, 100, 1, 4)')).tasks, 'shuffleWriteRows')).toBe(4);
});

test('an aggregate takes DISTINCT, FILTER, windows, nulls and no rows', async () => {
  const [row] = await rows(
    'SELECT joined(DISTINCT id % 3), joined(nullif(id, 7)) FILTER (WHERE id > 5), joined(id) FILTER (WHERE id > 9) FROM range(0, 8, 1, 4)',
  );
  expect(row.map((text) => String(text).split('/')[0])).toEqual(['012', '-6', '']);
  expect(await rows('SELECT joined(id) FROM range(0)')).toEqual([['/0']]);
  expect(
    await rows('SELECT joined(id) OVER (ORDER BY id ROWS 1 PRECEDING) FROM range(3) ORDER BY id'),
  ).toEqual([['0/0'], ['01/0'], ['12/0']]);
});

test('only a deterministic function is folded', async () => {
  await define('draw() RETURNS DOUBLE NOT DETERMINISTIC', 'return Math.random()');
  expect(await rows('SELECT count(DISTINCT d) FROM (SELECT draw() d FROM range(50))')).toEqual([[50]]);
  await define('draw() RETURNS INT', 'return 41 + 1');
  expect(await explain('SELECT draw() d FROM range(2)')).toContain('42 AS d');
});

test('a cache follows a function that is replaced', async () => {
  await define('version_of(x INT) RETURNS INT', 'return 1');
  await run('CACHE TABLE versions AS SELECT version_of(id) FROM range(1)');
  await define('version_of(x INT) RETURNS INT', 'return 2');
  expect(await rows('SELECT * FROM versions')).toEqual([[2]]);
});

test.each([
  ['throw new RangeError("no " + x)', /`bad` failed: RangeError: no 0/],
  ['return "1"', /`bad` gave a wrong result: the string "1" does not fit INT/],
  ['return 2 ** 31', /2147483648 does not fit INT/],
  ['return x + rate', /`bad` failed: ReferenceError: rate is not defined. A function sees only/],
  ['return Promise.reject(1)', /`bad` failed: it is async/],
])('%s is reported', async (body, message) => {
  await define('bad(x INT) RETURNS INT', body);
  await expect(run('SELECT bad(id) FROM range(1)')).rejects.toThrow(message);
});

test('a wrong definition is refused when it is made', async () => {
  await expect(define('f() RETURNS INT', 'return (')).rejects.toThrow(/`f` cannot be defined: SyntaxError/);
  await expect(define('f(x INT) RETURNS INT', 'return { zero() {} }', 'AGGREGATE')).rejects.toThrow(
    'lacks reduce, merge, finish',
  );
  await expect(define('max() RETURNS INT', '')).rejects.toThrow('built-in');
  await expect(define('f(x) RETURNS INT', '')).rejects.toThrow('Expected a type');
  await expect(run('SELECT f()')).rejects.toThrow('no function');
});

test('functions are taken as source text, methods included', async () => {
  const sources = {
    zero: 'zero() { return new Set() }',
    reduce: '(s, a, b) => s.add(a + b)',
    merge: '(a, b) => new Set([...a, ...b])',
    finish: 'function (s) { return s.size }',
  };
  await engine.session.defineFunction({
    name: 'Sums',
    kind: 'aggregate',
    sources,
    returns: 'int',
    deterministic: true,
  });
  expect(await rows('SELECT sums(id % 2, id % 3) FROM range(0, 20, 1, 3)')).toEqual([[4]]);
});

test('Stop ends an endless loop, and the next query runs', async () => {
  await define('spin(x INT) RETURNS INT', 'for (;;);');
  const stop = new AbortController();
  const unsubscribe = engine.log.subscribe(
    ({ kind }) => kind === 'task' && setTimeout(() => stop.abort(), 200),
  );
  await expect(
    engine.session.sql('SELECT spin(id) FROM range(0, 2, 1, 2)', { signal: stop.signal }),
  ).rejects.toMatchObject({ kind: 'cancelled' });
  unsubscribe();
  expect(await rows('SELECT joined(id) FROM range(0, 2, 1, 2)')).toEqual([['01/1']]);
});
