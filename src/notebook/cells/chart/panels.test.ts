import { expect, test } from 'vitest';
import type { Json } from '../../../engine';
import { guessFormat } from '../../../export/value-format';
import type { ChartSpec } from '../../document/chart';
import { chartData } from './chart-data';
import { flowsOf } from './flows';
import { headlinesOf } from './headlines';
import { panelsOf } from './panels';

function dataOf(spec: Partial<ChartSpec>, types: string, rows: Json[][], ordered = false) {
  const result = { columns: [], types: types.split(' '), rows, truncated: false, warnings: [] };
  return chartData({ mark: 'bar', x: 'x', y: 'y', ...spec }, result, guessFormat, ordered);
}

test('an axis is sorted, unless the query has ranked its rows', () => {
  const keys = (type: string, rows: Json[][], ordered: boolean) =>
    dataOf({}, `${type} int`, rows, ordered).x?.keys;
  expect(
    keys(
      'int',
      [
        [10, 1],
        [9, 5],
        [2, 3],
      ],
      true,
    ),
  ).toEqual(['2', '9', '10']);
  expect(
    keys(
      'int',
      [
        [10, 5],
        [2, 3],
        [9, 1],
      ],
      true,
    ),
  ).toEqual(['10', '2', '9']);
  expect(
    keys(
      'int',
      [
        [10, 5],
        [2, 3],
        [9, 1],
      ],
      false,
    ),
  ).toEqual(['2', '9', '10']);
  expect(
    keys(
      'string',
      [
        ['a', 1],
        ['b', 5],
      ],
      false,
    ),
  ).toEqual(['b', 'a']);
  expect(
    keys(
      'string',
      [
        ['a', 1],
        ['b', 5],
      ],
      true,
    ),
  ).toEqual(['a', 'b']);
});

test('bars stack, stand side by side, or fill the whole', () => {
  const extents = (layout: ChartSpec['layout'], second = 1) =>
    panelsOf(
      dataOf({ color: 'c', layout }, 'string int string', [
        ['a', 3, 'p'],
        ['a', second, 'q'],
      ]),
    ).panels[0].marks.map(({ from, to }) => [from, to]);
  expect(extents(undefined)).toEqual([
    [0, 3],
    [3, 4],
  ]);
  expect(extents(undefined, -1)).toEqual([
    [0, 3],
    [0, -1],
  ]);
  expect(extents('grouped')).toEqual([
    [0, 3],
    [0, 1],
  ]);
  expect(extents('percent')).toEqual([
    [0, 0.75],
    [0.75, 1],
  ]);
  expect(extents('percent', -1)).toEqual([
    [0, 3],
    [0, -1],
  ]);
});

test('small multiples share a scale, and measures of different kinds do not', () => {
  const domains = (data: ReturnType<typeof dataOf>) => panelsOf(data).panels.map(({ domain }) => domain);
  expect(
    domains(
      dataOf({ facet: 'f' }, 'string int string', [
        ['a', 3, 'p'],
        ['a', 9, 'q'],
      ]),
    ),
  ).toEqual([
    [0, 9],
    [0, 9],
  ]);
  expect(domains(dataOf({ y: ['users', 'rate'] }, 'string int double', [['a', 3, 0.5]]))).toEqual([
    [0, 3],
    [0, 0.5],
  ]);
  expect(domains(dataOf({ y: ['users', 'buyers'] }, 'string int int', [['a', 3, 2]]))).toEqual([[0, 3]]);
});

test('a numeric colour is a scale', () => {
  const rows = Array.from({ length: 101 }, (_, i) => [i, i, i]);
  const { legend, notes } = panelsOf(dataOf({ mark: 'dot', color: 'age' }, 'int int int', rows));
  expect(legend.map(({ label }) => label)).toEqual(['0', '25', '50', '75', '100']);
  expect(notes).toEqual([]);
});

test('flows chain, and a circle is drawn in two columns', () => {
  const columns = (...rows: Json[][]) =>
    flowsOf(dataOf({ mark: 'sankey', to: 't' }, 'string int string', rows)).columns;
  expect(columns(['a', 2, 'b'], ['b', 1, 'c'])).toEqual([1, 1, 1]);
  expect(columns(['a', 2, 'b'], ['b', 1, 'a'], ['a', 1, 'a'])).toEqual([2, 2]);
});

test('a headline over time is the latest, against the one before', () => {
  const data = dataOf({ mark: 'figures', y: 'users' }, 'date int', [
    ['2024-01-08', 150],
    ['2024-01-01', 100],
  ]);
  expect(headlinesOf(data)).toMatchObject({
    'users, 2024-01-08': { value: '150', change: { text: '▲ 50.0%' } },
  });
});
