// Spark's rule CoalesceShufflePartitions: one task reads a range of neighbouring shuffle partitions that are too small
// to be worth a task each. Both sides of a join get the same ranges, so that equal keys stay together.
import type { Plan } from '../../contract/plan/nodes';
import type { ReadSpec } from '../../contract/plan/physical-nodes';
import { childrenOf, transformUp } from '../../sql/plan/plan-tree';
import { defaultParallelism, type PlanContext } from '../context';
import { isShuffled } from '../physical/join-selection';
import { isShuffleStage, partitionSizes, specsOf, sum, type ShuffleStage } from '../statistics/stage-sizes';

/** The ranges of partitions to merge. A range with no bytes at all is left out. */
export function coalescedRanges(
  sizes: readonly number[],
  target: number,
  minSize: number,
): [number, number][] {
  const ranges: [number, number][] = [];
  let [start, size, previousSize] = [0, 0, 0];
  const close = (end: number): void => {
    if (size > 0) ranges.push([start, end]);
  };
  sizes.forEach((next, i) => {
    if (i === start || size + next <= target) size += next;
    else if (size >= minSize) {
      // The range is full, and the next one starts here.
      close(i);
      [start, previousSize, size] = [i, size, next];
    } else if (previousSize > 0 && previousSize < next) {
      // The range is too small to stand alone, and joins the smaller of its neighbours.
      ranges[ranges.length - 1][1] = i;
      [start, previousSize, size] = [i, previousSize + size, next];
    } else size += next;
  });
  if (size < minSize && previousSize > 0) ranges[ranges.length - 1][1] = sizes.length;
  else close(sizes.length);
  return ranges;
}

export function targetSize(total: number, parallelism: number, advisory: number, minSize: number): number {
  return Math.max(minSize, Math.min(advisory, Math.ceil(total / parallelism)));
}

/** Shuffles that the same tasks read, and that must be coalesced alike. */
interface CoalesceGroup {
  readonly stages: readonly ShuffleStage[];
  /** Its tasks also read something whose partitions cannot change, such as buckets. */
  readonly fixed: boolean;
  /** Below a join that multiplies rows, where small inputs can still be much work. */
  readonly explodes: boolean;
}

function groupsOf(plan: Plan): CoalesceGroup[] {
  if (isShuffleStage(plan)) {
    const { origin, partitioning } = plan.exchange;
    return [
      {
        stages: [plan],
        fixed: origin === 'REPARTITION_BY_NUM' || partitioning.kind === 'single',
        explodes: false,
      },
    ];
  }
  if (plan.kind === 'stage') return [];
  if (childrenOf(plan).length === 0) return [{ stages: [], fixed: true, explodes: false }];
  const groups = childrenOf(plan).flatMap(groupsOf);
  if (plan.kind !== 'join' || plan.strategy?.name === 'BroadcastHashJoin') return groups;
  if (!isShuffled(plan)) return groups.map((group) => ({ ...group, explodes: true }));
  const stages = groups.flatMap((group) => group.stages);
  const uneven = stages.some((stage) => specsOf(stage).length !== specsOf(stages[0]).length);
  return [{ stages, fixed: uneven || groups.some((group) => group.fixed), explodes: false }];
}

export function coalescePartitions(plan: Plan, context: PlanContext): Plan {
  const { settings } = context;
  const minSize = settings.get('spark.sql.adaptive.coalescePartitions.minPartitionSize');
  const parallelism = settings.get('spark.sql.adaptive.coalescePartitions.parallelismFirst')
    ? defaultParallelism(context)
    : 1;
  const groups = groupsOf(plan).filter((group) => !group.fixed);
  const totals = groups.map((group) => sum(group.stages.flatMap(partitionSizes)));
  const coalesced = new Map<Plan, Plan>();
  groups.forEach(({ stages, explodes }, g) => {
    const share = Math.max(1, Math.round((parallelism * totals[g]) / Math.max(1, sum(totals))));
    const advisory = explodes ? minSize : settings.get('spark.sql.adaptive.advisoryPartitionSizeInBytes');
    const ranges = taskRanges(stages, targetSize(totals[g], share, advisory, minSize), minSize);
    if (ranges.length === specsOf(stages[0]).length) return;
    for (const stage of stages) {
      const before = specsOf(stage);
      const specs = ranges.map(([from, to]): ReadSpec => ({
        ...before[from],
        reducers: [before[from].reducers[0], before[to - 1].reducers[1]],
      }));
      coalesced.set(stage, { ...stage, read: { ...stage.read, specs, coalesced: true } });
    }
  });
  return transformUp(plan, (node) => coalesced.get(node) ?? node);
}

/** Ranges of the stages' tasks. The splits of a skewed partition are never merged. */
function taskRanges(stages: readonly ShuffleStage[], target: number, minSize: number): [number, number][] {
  const [specs, sizes] = [stages.map(specsOf), stages.map(partitionSizes)];
  const count = specs[0].length;
  const ranges: [number, number][] = [];
  let unsplit: number[] = [];
  for (let task = 0; task <= count; task++) {
    if (task < count && !specs.some((own) => own[task].split)) {
      unsplit.push(sum(sizes.map((own, s) => own[specs[s][task].reducers[0]])));
      continue;
    }
    const first = task - unsplit.length;
    ranges.push(
      ...coalescedRanges(unsplit, target, minSize).map(([from, to]): [number, number] => [
        first + from,
        first + to,
      ]),
    );
    if (task < count) ranges.push([task, task + 1]);
    unsplit = [];
  }
  return ranges.length > 0 ? ranges : [[0, count]];
}
