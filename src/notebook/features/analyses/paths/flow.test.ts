import { expect, test } from 'vitest';
import { flowOf } from './flow';

test('small pages are folded, and no session is lost', () => {
  const edges: [number, string, string | null, number][] = [
    [1, 'home', 'list', 9],
    [1, 'home', null, 4],
    [1, 'home', 'help', 2],
    [1, 'home', 'null', 1],
    [2, 'list', 'home', 9],
    [2, 'help', null, 2],
    [2, 'null', null, 1],
  ];
  const { nodes, links } = flowOf(
    edges.map(([step, from_page, to_page, sessions]) => ({ step, from_page, to_page, sessions })),
    1,
  );
  const names = nodes.map((node) => `${node.column} ${node.kind === 'page' ? node.page : node.kind}`);
  expect(links.map(({ source, target, value }) => `${names[source]} > ${names[target]}: ${value}`)).toEqual([
    '0 home > 1 list: 9',
    '0 home > 1 exit: 4',
    '0 home > 1 other: 3',
    '1 list > 2 home: 9',
    '1 other > 2 exit: 3',
  ]);
  expect(nodes[2]).toEqual({ kind: 'other', column: 1, pages: 2, sessions: 3 });
});
