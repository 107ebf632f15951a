import { expect, test } from 'vitest';
import { cellsIn, slidesOf } from './blocks';

const KINDS = { '#': 'markdown', p: 'markdown', i: 'input', c: 'compare', s: 'sql' };

test.each([
  [
    ['# T', 'i1', 'i2', 's', '## U\n\ntext'],
    [['# T', 'i1', 'i2', 's'], ['## U\n\ntext']],
  ],
  [
    ['## U\n\ntext', 'i1', 'p', 'i2', 'c', 'p'],
    [['## U\n\ntext', 'i1', 'p'], ['i2', 'c'], ['p']],
  ],
  [
    ['# T', '## Run it', 'i', 'c1', 'c2'],
    [['# T'], ['i', 'c1'], ['c2']],
  ],
])('%j has the slides %j', (sources, expected) => {
  const slides = slidesOf(sources.map((source) => ({ kind: KINDS[source[0]], source })));
  expect(slides.map(({ blocks }) => blocks.flatMap(cellsIn).map(({ source }) => source))).toEqual(expected);
});
