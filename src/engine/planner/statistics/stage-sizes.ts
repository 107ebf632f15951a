import type { Plan } from '../../contract/plan/nodes';
import type { Exchange, QueryStage, ReadSpec } from '../../contract/plan/physical-nodes';

export type ShuffleStage = QueryStage & { readonly exchange: Exchange };

export function isShuffleStage(plan: Plan): plan is ShuffleStage {
  return plan.kind === 'stage' && plan.exchange.kind === 'exchange';
}

/** Spark keeps a block's size in one byte, as a power of 1.1, and its adaptive rules see that. */
export function reportedSize(bytes: number): number {
  return bytes <= 1 ? bytes : Math.floor(1.1 ** Math.ceil(Math.log(bytes) / Math.log(1.1)));
}

export function blockSizes({ blockBytes }: QueryStage, reducer: number): number[] {
  return blockBytes.map((map) => reportedSize(map[reducer]));
}

export function partitionSizes(stage: QueryStage): number[] {
  return Array.from({ length: stage.blockBytes[0]?.length ?? 0 }, (_, reducer) =>
    sum(blockSizes(stage, reducer)),
  );
}

/** What the stage's readers read: a partition each, unless an adaptive rule has said otherwise. */
export function specsOf({ read, blockBytes }: QueryStage): readonly ReadSpec[] {
  return (
    read?.specs ??
    Array.from(blockBytes[0], (_, i) => ({ maps: [0, blockBytes.length], reducers: [i, i + 1] }))
  );
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
