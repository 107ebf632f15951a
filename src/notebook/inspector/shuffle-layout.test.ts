import { expect, test } from 'vitest';
import { hotTaskColors, keyColors } from './hot-keys';
import { layOutFlow } from './shuffle-layout';

const flow = {
  sources: [0, 1].map((map) => ({ stageId: 1, maps: [map, map + 1] })),
  taskStep: 1,
  bytes: [
    [400, 100, 0],
    [400, 100, 0],
  ],
  hotKeys: [
    {
      key: '7',
      bytes: [
        [300, 0, 0],
        [400, 0, 0],
      ],
    },
  ],
};

test('heights go by bytes on a shared scale, and an empty reducer is still drawn', () => {
  const own = layOutFlow(flow, 300, 200, 0);
  const shared = layOutFlow(flow, 300, 200, 2000);
  expect(own.targets[0].height).toBeCloseTo(4 * own.targets[1].height);
  expect(shared.targets[0].height).toBeCloseTo(own.targets[0].height / 2);
  expect(own.targets[2].height).toBeGreaterThan(0);
  for (const nodes of [own.sources, own.targets]) {
    const edges = [0, ...nodes.flatMap(({ y, height }) => [y, y + height]), 200];
    expect(edges).toEqual(edges.toSorted((a, b) => a - b));
  }
});

test('a block has a band for its hot key and one for the rest, if it has any', () => {
  const bands = layOutFlow(flow, 300, 200, 0).bands.map(({ source, target, key }) => [source, target, key]);
  expect(bands).toEqual([
    [0, 0, 0],
    [1, 0, 0],
    [0, 0, -1],
    [0, 1, -1],
    [1, 1, -1],
  ]);
});

test("only a task that reads mostly a hot key, and did not fail, takes the key's colour", () => {
  const stage = { stageId: 2, flow };
  const colors = keyColors([undefined, stage]);
  const tasks = [
    [2, 0, 'failed'],
    [2, 0, 'success'],
    [2, 1, 'success'],
    [1, 0, 'success'],
  ].map(([stageId, partitionId, status], taskId) => ({ taskId, stageId, partitionId, status }));
  expect([...hotTaskColors(stage, tasks, colors)]).toEqual([[1, colors.get('7')]]);
});
