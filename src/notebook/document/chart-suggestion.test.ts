import { expect, test } from 'vitest';
import type { Json } from '../../engine';
import { isComplete, MARKS } from './chart';
import { suggestChart } from './chart-suggestion';

const data = (columns: string, ...rows: Json[][]) => ({
  columns: columns.split(', ').map((column) => ({ name: column.split(' ')[0], type: column.split(' ')[1] })),
  rows: rows.length > 0 ? rows : undefined,
});
const grid = (a: number, b: number) =>
  Array.from({ length: a * b }, (_, i) => [`a${i % a}`, `b${Math.floor(i / a)}`, i]);

test.each([
  [data('users bigint, revenue double', [3, 1.5]), { mark: 'figures', y: ['users', 'revenue'] }],
  [
    data('day date, a int, b int, rate double', ['2024-01-01', 1, 2, 0.5], ['2024-01-02', 1, 2, 0.25]),
    { mark: 'line', x: 'day', y: ['a', 'b'] },
  ],
  [
    data('day string, os string, n int', ['2024-01-01', 'a', 1], ['2024-01-01', 'b', 2]),
    { mark: 'line', x: 'day', y: 'n', color: 'os' },
  ],
  [
    data('product_id int, name string, n int', [1, 'A long name of a product', 5], [2, 'B', 3]),
    { mark: 'horizontal bar', x: 'name', y: 'n' },
  ],
  [data('hour int, n int', [1, 5], [0, 3]), { mark: 'bar', x: 'hour', y: 'n' }],
  [data('step string, n int', ['view', 5], ['buy', 3]), { mark: 'funnel', x: 'step', y: 'n' }],
  [
    data('to_page string, from_page string, n int', ['a', 'b', 5], ['b', 'c', 3]),
    { mark: 'sankey', x: 'from_page', to: 'to_page', y: 'n' },
  ],
  [
    data('a string, b string, n int', ...grid(3, 8)),
    { mark: 'bar', x: 'b', y: 'n', color: 'a', layout: 'grouped' },
  ],
  [data('a string, b string, n int', ...grid(9, 7)), { mark: 'heatmap', x: 'a', row: 'b', y: 'n' }],
  [data('price double', [1], [2]), { mark: 'histogram', x: 'price' }],
  [data('price double, weight double', [1, 2], [2, 3]), { mark: 'dot', x: 'price', y: 'weight' }],
  [
    data('user_id bigint, at timestamp, price double'),
    { mark: 'line', x: 'at', aggregate: 'count', interval: 'day' },
  ],
  [data('city string', ['a'], ['a']), { mark: 'bar', x: 'city', aggregate: 'count' }],
])('suggestion %#', (given, expected) => expect(suggestChart(given)).toEqual(expected));

test('each mark finds columns in a result that has enough', () => {
  const given = data('a string, b string, n int', ...grid(3, 3));
  expect(MARKS.filter((mark) => !isComplete({ from: 't', ...suggestChart(given, mark) }))).toEqual([]);
});
