import { expect, test } from 'vitest';
import { clause, idLiteral, sql, stringLiteral } from './sql-text';

test('a string literal escapes what Spark would otherwise act on', () => {
  expect(stringLiteral("it's \\ ${env:HOME}\n$5 火")).toBe("'it\\'s \\\\ \\u0024{env:HOME}\\u000a$5 火'");
});

test('only a plain integer is a BIGINT id', () => {
  const ids = ['0', '-3', '9223372036854775807', '9223372036854775808', '007', '1 OR TRUE'];
  expect(ids.map((id) => idLiteral(id, 'BIGINT'))).toEqual([
    ...ids.slice(0, 3),
    undefined,
    undefined,
    undefined,
  ]);
  expect(idLiteral('007', 'STRING')).toBe("'007'");
});

test('SQL loses its margin and its empty clauses, and insertions are indented', () => {
  const text = sql`
    SELECT *
    FROM (
      ${'SELECT 1\nFROM t'}
      ${clause('WHERE', [])}
    )
    ${clause('WHERE', ['a', 'b'])}`;
  expect(text).toBe('SELECT *\nFROM (\n  SELECT 1\n  FROM t\n)\nWHERE a\n  AND b');
});
