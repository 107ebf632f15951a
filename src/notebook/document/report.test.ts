import { expect, test } from 'vitest';
import type { Cell } from './notebook-file';
import { reportContents, type ReportCell } from './report';

function query(columns: string, more: Partial<Cell> = {}): ReportCell {
  const result = { columns: columns.split(', '), types: [], rows: [], truncated: false, warnings: [] };
  return { cell: { kind: 'sql', id: 'q', source: '', ...more } as Cell, result: { kind: 'rows', result } };
}

const chart = (spec: object) =>
  query('x, y', { kind: 'chart', id: 'c', source: JSON.stringify({ mark: 'bar', from: 'r', ...spec }) });
const needs = (...cells: ReportCell[]) =>
  reportContents(cells, [], () => true).leftOut.map(({ what, needs }) => `${what} ${needs}`);

test('columns that name people are raw rows, also under another name', () => {
  const people = [
    'user_id',
    'CustomerID',
    'session_id',
    'email',
    'client_ip',
    'min(user_id)',
    'collect_set(session_id)',
  ];
  const figures = [
    'users',
    'count(DISTINCT user_id)',
    'revenue_per_user',
    'actions per session',
    'product_id',
    'zip',
  ];
  expect([...people, ...figures].filter((column) => needs(query(column)).length > 0)).toEqual(people);
  expect(needs(query('who, n', { source: 'SELECT user_id AS who, count(*) n FROM t GROUP BY 1' }))).toEqual([
    'q rows',
  ]);
  expect(needs(chart({ x: 'user_id', aggregate: 'count' }))).toEqual(['c rows']);
  expect(needs(chart({ x: 'day', y: 'user_id', aggregate: 'distinct' }))).toEqual([]);
});

test('a result is intermediate if a later query reads it, or a chart draws all of it', () => {
  const named = query('day, n', { name: 'r' });
  expect(needs(named, query('m', { id: 'later', source: 'SELECT * FROM r' }))).toEqual(['r intermediate']);
  expect(needs(named, chart({ x: 'day', y: 'n' }))).toEqual(['r intermediate']);
  expect(needs(named, chart({ x: 'day', aggregate: 'count' }))).toEqual([]);
});

test('nothing that is hidden can be asked for', () => {
  const cells = [
    query('n', { hideCode: true }),
    query('n', { hideOutput: true }),
    query('n', { hideCode: true, hideOutput: true }),
  ];
  const { parts } = reportContents(cells, ['code', 'intermediate', 'rows'], () => true);
  expect(parts.map(({ showsCode, showsOutput }) => [showsCode, showsOutput])).toEqual([
    [false, true],
    [true, false],
  ]);
});
