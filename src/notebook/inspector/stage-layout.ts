import { graphlib, layout } from '@dagrejs/dagre';
import type { PlanOperator, RunRecords, StageRecord } from '../../engine';

export const NODE_WIDTH = 190;
export const NODE_HEIGHT = 68;

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Edge {
  readonly from: number;
  readonly to: number;
  readonly broadcast: boolean;
}

export interface StageLayout {
  readonly width: number;
  readonly height: number;
  /** Each stage's top left corner. */
  readonly nodes: readonly (Point & { readonly stage: StageRecord })[];
  readonly edges: readonly (Edge & { readonly d: string })[];
}

/** A job's stages from left to right, with those of earlier jobs that it reads. */
export function layOutStages(records: RunRecords, jobId: number): StageLayout {
  const own = records.stages.filter((stage) => stage.jobId === jobId);
  const all = [
    ...own.flatMap(({ stageId, parentIds }) =>
      parentIds.map((from) => ({ from, to: stageId, broadcast: false })),
    ),
    ...broadcastEdges(records, jobId, own),
  ];
  const stages = records.stages.filter(
    (stage) => own.includes(stage) || all.some(({ from }) => from === stage.stageId),
  );
  const edges = all.filter(({ from }) => stages.some(({ stageId }) => stageId === from));
  if (stages.length === 0) return { width: 0, height: 0, nodes: [], edges: [] };

  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 14, ranksep: 40, marginx: 3, marginy: 3 });
  for (const { stageId } of stages)
    graph.setNode(String(stageId), { width: NODE_WIDTH, height: NODE_HEIGHT });
  for (const { from, to } of edges) graph.setEdge(String(from), String(to), {});
  layout(graph);
  const { width, height } = graph.graph() as { width: number; height: number };
  return {
    width,
    height,
    nodes: stages.map((stage) => {
      const { x, y } = graph.node(String(stage.stageId)) as Point;
      return { stage, x: x - NODE_WIDTH / 2, y: y - NODE_HEIGHT / 2 };
    }),
    edges: edges.map((edge) => {
      const { points } = graph.edge(String(edge.from), String(edge.to)) as { points: Point[] };
      return { ...edge, d: `M${points.map(({ x, y }) => `${x} ${y}`).join('L')}` };
    }),
  };
}

/** Only the final plan says which stage reads a broadcast: the scheduler does not record it. */
function broadcastEdges({ jobs, queries }: RunRecords, jobId: number, own: readonly StageRecord[]): Edge[] {
  const { queryId } = jobs.find((job) => job.jobId === jobId) ?? {};
  const root = queries.find((query) => query.queryId === queryId)?.planTree?.root;
  const below = ({ stage, children }: PlanOperator, to: number): Edge[] => [
    ...(stage?.kind === 'broadcast' ? [{ from: stage.stageId, to, broadcast: true }] : []),
    ...children.flatMap((child) => below(child, stage?.stageId ?? to)),
  ];
  const last = own.at(-1);
  const edges = root && last ? below(root, last.stageId) : [];
  return edges.filter(({ to }) => own.some(({ stageId }) => stageId === to));
}
