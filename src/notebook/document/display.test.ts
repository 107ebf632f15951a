import { expect, test } from 'vitest';
import { parseRoute } from '../common/route';
import { isSitePath } from './data-file';
import { formatsAt } from './display';
import { imageLabel, withImages, withoutImages } from './images';
import { parseNotebook, serializeNotebook, type Cell } from './notebook-file';

const again = (cells: Cell[]) => parseNotebook(serializeNotebook({ cells }), ['trends']).cells;
const version = (cell: Cell) => serializeNotebook({ cells: [cell] }).split('\n')[1];

test('what is hidden, formatted or chosen is kept in the file, which then has version 2', () => {
  const cells: Cell[] = [
    { kind: 'markdown', source: 'A note to myself', hideOutput: true },
    {
      kind: 'sql',
      id: 'a',
      source: 'SELECT 1',
      hideCode: true,
      formats: { '% of `all` = \\n&amp;': 'percent:2' },
    },
    { kind: 'task', id: 'b', module: 'trends', source: '{}', choices: { segment: '"北京 ~~~"' } },
    { kind: 'data', id: 'c', source: '{"table": "t", "file": "data/t.csv"}' },
    { kind: 'chart', id: 'd', source: '{"mark": "heatmap"}' },
  ];
  expect(again(cells)).toEqual(cells);
  expect(new Set(cells.map(version))).toEqual(new Set(['shufflebook: 2']));
  expect(version({ kind: 'chart', id: 'd', source: '{"mark": "dot", "color": "c"}' })).toBe('shufflebook: 1');
  expect(() => parseNotebook('---\nshufflebook: 2\n---\n```sql cell=a format.x=euro\n```', [])).toThrow(
    'line 4: "euro" is not a format',
  );
});

test('a chart takes the formats of its result, and a rate that was multiplied by 100 is no share', () => {
  const cells = (source: string): Cell[] => [
    { kind: 'sql', id: 'a', name: 'r', source, formats: { n: 'money' } },
    { kind: 'chart', id: 'b', source: '{"mark": "bar", "from": "r"}' },
  ];
  expect(formatsAt(cells('SELECT 1'), 1)('n', [1])).toEqual({ kind: 'money' });
  expect(formatsAt(cells('SELECT a / b AS rate'), 1)('rate', [0.8])).toEqual({ kind: 'percent' });
  expect(formatsAt(cells('SELECT 100.0 * a / b AS rate'), 1)('rate', [0.8])).toEqual({ kind: 'number' });
});

test('an editor gets the text without the images, exactly as it was typed', () => {
  const address = 'data:image/png;base64,AAAA';
  const images = new Map([
    [imageLabel(address), address],
    ['image-unused', address],
  ]);
  for (const ending of ['', '\n', '\n\n', ' ']) {
    const text = `![a][${imageLabel(address)}]${ending}`;
    expect(withoutImages(withImages(text, images))).toEqual({
      text,
      images: new Map([...images].slice(0, 1)),
    });
  }
});

test('a data file cannot be outside the site', () => {
  const outside = [
    'https://a.test/x',
    '//a.test/x',
    '/x',
    '../x',
    'a/../../x',
    '%2e%2e/x',
    'a\\..\\x',
    ' //a.test',
    '\t/x',
    'a//b',
    '.env',
    '',
  ];
  expect(outside.filter(isSitePath)).toEqual([]);
  expect(['data/a b.csv.gz', '数据.csv'].every(isSitePath)).toBe(true);
});

test("a view goes before any notebook's link", () => {
  expect(parseRoute('#/read/notebooks/trends')).toEqual({ kind: 'notebook', name: 'trends', view: 'read' });
  expect(parseRoute('#/embed/shared/1/abc/chart')).toEqual({
    kind: 'shared',
    payload: '1/abc',
    cell: 'chart',
    view: 'embed',
  });
  expect(parseRoute('#read')).toEqual({ kind: 'notebook', name: 'sessions', cell: 'read' });
});
