// Advice that comes from the plans, with the sizes that their stages turned out to have.
import {
  figure,
  settingsFix,
  size,
  sumOf,
  taskTime,
  type Advice,
  type RunFacts,
  type StageFacts,
} from './advisor-facts';
import type { PlanStep } from './plan-steps';

/** Spark's default threshold. */
const SMALL_BYTES = 10 * 2 ** 20;
const LEAST_ROWS = 10_000;
const FACTOR = 10;
const LEAST_RDD_MS = 100;
const SHUFFLE_HINT = /\/\*\+[^*]*\b(?:MERGE|MERGEJOIN|SHUFFLE_MERGE|SHUFFLE_HASH)\b/i;

export function missedBroadcasts({ plans, stages }: RunFacts): Advice[] {
  const stageBelow = (step: PlanStep): StageFacts | undefined =>
    step.name === 'Sort' || step.name === 'AQEShuffleRead'
      ? step.children.map(stageBelow).at(0)
      : stages.find(({ stageId }) => stageId === step.stageId);
  return plans.flatMap(({ query, steps }) =>
    steps.flatMap(({ name, detail, children }): Advice[] => {
      if (name !== 'SortMergeJoin' && name !== 'ShuffledHashJoin') return [];
      const sides = children.map(stageBelow);
      // The side whose unmatched rows are kept cannot be the one that is copied.
      const builds = [/\], (?:Inner|RightOuter)\b/, /\], (?:Inner|Left|Existence)/].map((type) =>
        type.test(detail),
      );
      return sides.flatMap((side, i): Advice[] => {
        const [small, large] = [side?.shuffle, sides[1 - i]?.shuffle];
        if (!side || !small || !large || !builds[i] || small.bytes > SMALL_BYTES) return [];
        if (large.rows < LEAST_ROWS || large.bytes < FACTOR * small.bytes) return [];
        const hinted = SHUFFLE_HINT.test(query.sql);
        const stageId =
          stages.find(({ parentIds }) => parentIds.includes(side.stageId))?.stageId ?? side.stageId;
        const raised = settingsFix('Broadcast the small side', {
          'spark.sql.autoBroadcastJoinThreshold': '100m',
        });
        return [
          {
            kind: 'broadcast',
            stageId,
            title: `The join in stage ${stageId} could be a broadcast`,
            evidence: `It shuffled ${figure(large.rows)} rows (${size(large.bytes)}) to meet only ${figure(small.rows)} (${size(small.bytes)}) from stage ${side.stageId}, ${side.name}.`,
            remedy: `Send the small side to every executor, so that the large one stays where it is: ${hinted ? 'change the hint to BROADCAST' : 'raise the threshold, or add a BROADCAST hint'}.`,
            fixes: hinted ? [] : [raised],
          },
        ];
      });
    }),
  );
}

export function repeatedQueries({ plans, stages }: RunFacts): Advice[] {
  const twins = new Map<string, Set<StageFacts>>();
  for (const step of plans.flatMap(({ steps }) => steps)) {
    const stage =
      step.stageId === undefined ? undefined : stages.find(({ stageId }) => stageId === step.stageId);
    // Where a cache is read, the costly part is behind it already.
    if (!stage || sumOf(stage, 'inputRows') < LEAST_ROWS || stage.name.includes('Scan cached')) continue;
    const work = outline(step);
    twins.set(work, (twins.get(work) ?? new Set()).add(stage));
  }
  return [...twins.values()].flatMap((set): Advice[] => {
    const [first, ...again] = [...set];
    if (again.length === 0) return [];
    const view = sharedView([...set]);
    return [
      {
        ...repetition(first, again),
        evidence: `The same operators gave the same row counts ${set.size} times: ${first.name}, over ${figure(sumOf(first, 'inputRows'))} rows.`,
        remedy: view
          ? `Cache ${view}, so that it is computed once.`
          : 'Make the shared part a view, and cache it.',
        fixes: view ? [{ kind: 'cache', name: `Cache ${view}`, view }] : [],
      },
    ];
  });
}

export function repeatedRdds({ stages }: RunFacts): Advice[] {
  const costly = stages.filter((stage) => stage.uncachedRdds?.length && taskTime(stage) >= LEAST_RDD_MS);
  for (const first of costly) {
    for (const rdd of first.uncachedRdds ?? []) {
      const again = costly.filter(
        (other) =>
          other.jobId > first.jobId &&
          other.taskCount === first.taskCount &&
          other.uncachedRdds?.includes(rdd),
      );
      if (again.length === 0) continue;
      const evidence = `${again.length + 1} stages each computed all ${figure(first.taskCount)} partitions of the RDD ${rdd}.`;
      return [
        {
          ...repetition(first, again),
          evidence,
          remedy: 'Call cache() on it before its first action.',
          fixes: [],
        },
      ];
    }
  }
  return [];
}

function repetition(
  first: StageFacts,
  [{ stageId }]: readonly StageFacts[],
): Pick<Advice, 'kind' | 'stageId' | 'title'> {
  return { kind: 'repeated', stageId, title: `Stage ${stageId} repeats the work of stage ${first.stageId}` };
}

function outline({ name, detail, rows, stageId, children }: PlanStep): string {
  return `${name}${stageId === undefined ? detail : ''} ${rows} (${children.map(outline).join()})`;
}

/** A name that all the statements read, and that is neither a stored table nor their own. */
function sharedView(stages: readonly StageFacts[]): string | undefined {
  const [first, ...rest] = stages.map(({ query }) => {
    const { sql = '', plan = '' } = query ?? {};
    const names = [...sql.matchAll(/\b(?:FROM|JOIN)\s+(\w+)\b(?!\s*[(.)])/gi)].map(([, name]) =>
      name.toLowerCase(),
    );
    return names.filter(
      (name) => !plan.includes(` ${name}[`) && !new RegExp(`\\b${name}\\s+AS\\s*\\(`, 'i').test(sql),
    );
  });
  return first.find((name) => rest.every((names) => names.includes(name)));
}
