// From path_edge to the nodes and links of a Sankey diagram.
import { valueText } from '../../../common/format';
import { groupBy } from '../../../../engine';
import type { FlowLink } from '../../../widgets/sankey-graph';
import type { Row } from '../shared/rows';

/** A place in the paths. `column` is 0 for their first page. */
export type PathNode = { readonly column: number; readonly sessions: number } & (
  | { readonly kind: 'page'; readonly page: string }
  | { readonly kind: 'other'; readonly pages: number }
  | { readonly kind: 'exit' }
);

export interface Flow {
  readonly nodes: readonly PathNode[];
  readonly links: readonly FlowLink[];
}

function pageOf(row: Row, side: string): string | null {
  return row[side] === null ? null : valueText(row[side]);
}

/** Each column keeps its `kept` busiest pages. A session is on one page in each, so the others can be added up. */
export function flowOf(rows: readonly Row[], kept: number): Flow {
  const steps = [...groupBy(rows, ({ step }) => Number(step))]
    .sort(([a], [b]) => a - b)
    .map(([, edges]) => edges);
  const nodes: PathNode[] = [];

  /** Adds a column's nodes, and gives each of its pages' node. */
  function addColumn(column: number, edges: readonly Row[], side: string): Map<string | null, number> {
    const traffic = new Map<string | null, number>();
    for (const edge of edges) {
      const page = pageOf(edge, side);
      traffic.set(page, (traffic.get(page) ?? 0) + Number(edge.sessions));
    }
    const pages = [...traffic].flatMap(([page, sessions]) => (page === null ? [] : { page, sessions }));
    pages.sort((a, b) => b.sessions - a.sessions);
    // Folding a single page would only hide its name.
    const folded = pages.length > kept + 1 ? pages.splice(kept) : [];
    const places = new Map<string | null, number>();
    for (const { page, sessions } of pages)
      places.set(page, nodes.push({ kind: 'page', column, page, sessions }) - 1);
    if (folded.length > 0) {
      for (const { page } of folded) places.set(page, nodes.length);
      const sessions = folded.reduce((sum, page) => sum + page.sessions, 0);
      nodes.push({ kind: 'other', column, pages: folded.length, sessions });
    }
    const exits = traffic.get(null);
    if (exits) places.set(null, nodes.push({ kind: 'exit', column, sessions: exits }) - 1);
    return places;
  }

  const columns = [
    addColumn(0, steps[0] ?? [], 'from_page'),
    ...steps.map((edges, i) => addColumn(i + 1, edges, 'to_page')),
  ];
  const links = steps.flatMap((edges, i) => {
    const placed = edges.map((edge) => ({
      source: columns[i].get(pageOf(edge, 'from_page')) ?? 0,
      target: columns[i + 1].get(pageOf(edge, 'to_page')) ?? 0,
      value: Number(edge.sessions),
    }));
    return [...groupBy(placed, ({ source, target }) => `${source} ${target}`).values()].map((same) => ({
      ...same[0],
      value: same.reduce((sum, { value }) => sum + value, 0),
    }));
  });
  return { nodes, links };
}

/** The pages that have nodes, the busiest first. */
export function busiestPages({ nodes }: Flow): string[] {
  const traffic = new Map<string, number>();
  for (const node of nodes) {
    if (node.kind === 'page') traffic.set(node.page, (traffic.get(node.page) ?? 0) + node.sessions);
  }
  return [...traffic].sort((a, b) => b[1] - a[1]).map(([page]) => page);
}
