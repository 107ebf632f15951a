import type { PlanOperator, RunRecords, StageRecord } from '../../engine';
import { layOutGraph, type Point } from './graph-layout';

export const NODE_WIDTH = 190;
export const NODE_HEIGHT = 68;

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

  const size = { width: NODE_WIDTH, height: NODE_HEIGHT };
  const { corners, paths, ...whole } = layOutGraph(
    new Map(stages.map(({ stageId }) => [stageId, size])),
    edges,
    'LR',
  );
  return {
    ...whole,
    nodes: stages.map((stage, i) => ({ stage, ...corners[i] })),
    edges: edges.map((edge, i) => ({ ...edge, d: paths[i] })),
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
