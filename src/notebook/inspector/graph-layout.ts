import { graphlib, layout } from '@dagrejs/dagre';

export interface Point {
  readonly x: number;
  readonly y: number;
}

interface Size {
  readonly width: number;
  readonly height: number;
}

export interface GraphLayout extends Size {
  /** Each node's top left corner, and each edge as an SVG path, in the order in which they were given. */
  readonly corners: readonly Point[];
  readonly paths: readonly string[];
}

export function layOutGraph(
  nodes: ReadonlyMap<number, Size>,
  edges: readonly { readonly from: number; readonly to: number }[],
  direction: 'LR' | 'TB',
): GraphLayout {
  const graph = new graphlib.Graph();
  graph.setGraph({
    rankdir: direction,
    nodesep: 14,
    ranksep: direction === 'LR' ? 40 : 20,
    marginx: 3,
    marginy: 3,
  });
  for (const [id, size] of nodes) graph.setNode(String(id), { ...size });
  for (const { from, to } of edges) graph.setEdge(String(from), String(to), {});
  layout(graph);
  const { width, height } = graph.graph() as Size;
  return {
    width,
    height,
    corners: [...nodes].map(([id, size]) => {
      const { x, y } = graph.node(String(id)) as Point;
      return { x: x - size.width / 2, y: y - size.height / 2 };
    }),
    paths: edges.map(({ from, to }) => {
      const { points } = graph.edge(String(from), String(to)) as { points: Point[] };
      return `M${points.map(({ x, y }) => `${x} ${y}`).join('L')}`;
    }),
  };
}
