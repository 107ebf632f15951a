// The graph of a chart cell's Sankey diagram.
import type { FlowLink, FlowNode } from '../../widgets/sankey-graph';
import { seriesColor } from './chart-colors';
import type { ChartData } from './chart-data';

const MOST_LINKS = 60;

export interface Flows {
  readonly nodes: readonly FlowNode[];
  readonly links: readonly FlowLink[];
  /** The number of nodes in each column. */
  readonly columns: readonly number[];
  /** Flows that are too small to draw, or not positive. */
  readonly leftOut: number;
}

/** Each node's column, or nothing if the links form a cycle. */
function depthsOf(count: number, links: readonly FlowLink[]): number[] | undefined {
  const depths = Array<number>(count).fill(0);
  for (let pass = 0; pass <= count; pass++) {
    const behind = links.filter(({ source, target }) => depths[target] <= depths[source]);
    if (behind.length === 0) return depths;
    for (const { source, target } of behind) depths[target] = depths[source] + 1;
  }
  return undefined;
}

/** Flows chain where one ends and another starts. If they go round in a circle, starts and ends get a column each. */
export function flowsOf(
  { points, x, series }: Pick<ChartData, 'points' | 'x' | 'series'>,
  chained = true,
): Flows {
  const all = points.filter(({ measure }) => measure === 0);
  const drawn = all
    .filter(({ y }) => (y ?? 0) > 0)
    .sort((a, b) => (b.y ?? 0) - (a.y ?? 0))
    .slice(0, MOST_LINKS);
  const colors = [...new Set(drawn.flatMap((point) => [point.x, point.series]))];
  const places = new Map<string, number>();
  const nodes: FlowNode[] = [];
  function node(key: string, end: boolean): number {
    const id = `${!chained && end} ${key}`;
    if (!places.has(id)) {
      const label = (end ? series : x)?.label(key) ?? key;
      places.set(id, nodes.push({ label, color: seriesColor(colors.indexOf(key)) }) - 1);
    }
    return places.get(id) ?? 0;
  }
  const links = drawn.map((point) => ({
    source: node(point.x, false),
    target: node(point.series, true),
    value: point.y ?? 0,
  }));
  const depths = depthsOf(nodes.length, links);
  if (!depths) return flowsOf({ points, x, series }, false);
  const columns = Array.from(
    { length: Math.max(0, ...depths) + 1 },
    (_, c) => depths.filter((depth) => depth === c).length,
  );
  return { nodes, links, columns, leftOut: all.length - drawn.length };
}
