// The stage that feeds an exchange, and how its tasks place their rows.
import { BIGINT, INT } from '../../core/types';
import { rowsOf } from '../../batch/values';
import { kernel, long } from '../../functions/columnar/expression';
import { Wording } from '../../planner/explain/wording';
import { chooseBounds, placeByBounds, samplingStage, sortKey } from '../../planner/stages/range-bounds';
import { typesOf } from '../../planner/stages/select-sql';
import { extraColumn, type ExtraColumn } from '../../planner/stages/stage-builder';
import type { Settings } from '../../core/settings/settings';
import type { Job } from '../scheduler/cluster';
import type { Fragment, ShuffleLayout, StageSpec } from '../../contract/stage';
import { hashInt } from '../../batch/hashing/murmur3';
import { withoutExpressionIds } from '../../contract/logged-plan';
import type { SortOrder } from '../../contract/plan/expression';
import { same } from '../../sql/plan/expression-tree';
import type { Exchange } from '../../contract/plan/physical-nodes';
import { outputOf } from '../../sql/plan/plan-tree';

const BOUND_BYTES = 1024;
const UNBOUNDED_TYPES = ['string', 'binary', 'array', 'struct'];

/**
 * Bounds are sampled, held by the driver and written into every task's statement, so they are cut short. Prefixes
 * order as their keys do, and rows that share one only share a partition.
 */
function boundingKey(orders: readonly SortOrder[]): ExtraColumn {
  const unbounded = orders.some(({ expr }) => UNBOUNDED_TYPES.includes(expr.type.kind));
  return sortKey(orders, unbounded ? BOUND_BYTES : Infinity);
}

/** `build` makes the map stage with extra columns. A range exchange first runs it once more, to sample its keys. */
export async function shuffleStage(
  exchange: Exchange,
  build: (extras: readonly ExtraColumn[]) => StageSpec<Fragment>,
  job: Job,
  settings: Settings,
): Promise<{ stage: StageSpec<Fragment>; layout: ShuffleLayout }> {
  const { partitioning } = exchange;
  const output = outputOf(exchange);
  const width = typesOf(output).length;
  if (partitioning.kind === 'single')
    return { stage: build([]), layout: { width, partitions: 1, partitioner: partitioning } };
  const { partitions } = partitioning;
  const byLastColumn = { width, partitions, partitioner: { kind: 'column', column: width } } as const;
  switch (partitioning.kind) {
    case 'hash': {
      const computed = partitioning.keys.filter((key) => !output.some((column) => same(column, key)));
      const columns = partitioning.keys.map((key) =>
        computed.includes(key)
          ? width + computed.indexOf(key)
          : output.findIndex((column) => same(column, key)),
      );
      const words = new Wording(settings.get('spark.sql.session.timeZone'));
      const keyNames = partitioning.keys.map((key) => withoutExpressionIds(words.expr(key)));
      return {
        stage: build(computed.map(extraColumn)),
        layout: { width, partitions, keyNames, partitioner: { kind: 'hash', columns } },
      };
    }
    case 'round-robin': {
      const start = (partition: number): number => hashInt(partition, 0) >>> 0;
      const next: ExtraColumn = {
        type: INT,
        sql: ({ partition }) => `(row_number() OVER () + ${start(partition)}) % ${partitions}`,
        columnar: (_, partition) =>
          kernel(
            '%',
            INT,
            kernel('+', BIGINT, kernel('row_number', BIGINT), long(start(partition))),
            long(partitions),
          ),
      };
      return { stage: build([next]), layout: byLastColumn };
    }
    case 'range': {
      const keyed = build([boundingKey(partitioning.orders)]);
      const wanted = partitions * settings.get('spark.sql.execution.rangeExchange.sampleSizePerPartition');
      const { output: batches } = await job.collect(
        samplingStage({ ...keyed, name: `${keyed.name} (sampling keys)` }, wanted),
      );
      const sample = batches.flatMap((batch) =>
        rowsOf(batch).map(([key, rows]) => ({ key: key as Uint8Array, weight: Number(rows) / batch.length })),
      );
      const bounds = chooseBounds(sample, partitions);
      return {
        stage: placeByBounds(keyed, bounds),
        layout: { ...byLastColumn, partitions: bounds.length + 1 },
      };
    }
  }
}
