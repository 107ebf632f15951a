import { expect, test } from 'vitest';
import { notebookLink, parseRoute } from './route';

test('the bare address is the overview, and a bare cell is one of the session notebook', () => {
  expect(['', '#', '#/'].map((hash) => parseRoute(hash))).toEqual(
    Array(3).fill({ kind: 'notebook', name: 'overview' }),
  );
  expect(parseRoute('#by-hour')).toEqual({ kind: 'notebook', name: 'sessions', cell: 'by-hour' });
});

test.each(['overview', 'sessions', 'funnel', 'lesson-shuffle'])(
  'a link to a cell of %s leads there',
  (name) => {
    expect(parseRoute(notebookLink(name, 'analysis'))).toEqual({ kind: 'notebook', name, cell: 'analysis' });
  },
);
