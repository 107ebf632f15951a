// Advice that comes from the plans, with the sizes that their stages turned out to have.
import { countOf } from '../core/count-of';
import { scansOf, withoutExpressionIds, type JoinFacts, type PlanOperator } from '../contract/logged-plan';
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

/** Spark's default threshold. */
const SMALL_BYTES = 10 * 2 ** 20;
const MIN_ROWS = 10_000;
const FACTOR = 10;
const MIN_RDD_MS = 100;
// A join cannot broadcast a side whose unmatched rows it keeps.
const CAN_BUILD_LEFT: readonly JoinFacts['type'][] = ['Inner', 'RightOuter'];
const CAN_BUILD_RIGHT: readonly JoinFacts['type'][] = [
  'Inner',
  'LeftOuter',
  'LeftSemi',
  'LeftAnti',
  'ExistenceJoin',
];
const SHUFFLE_HINT = /\/\*\+[^*]*\b(?:MERGE|MERGEJOIN|SHUFFLE_MERGE|SHUFFLE_HASH)\b/i;

export function missedBroadcasts({ plans, stages }: RunFacts): Advice[] {
  const stageBelow = (operator: PlanOperator): StageFacts | undefined =>
    operator.name === 'Sort' || operator.shuffleRead
      ? operator.children.map(stageBelow).at(0)
      : stageOf(operator, stages);
  return plans.flatMap(({ query, operators }) =>
    operators.flatMap(({ join, children }): Advice[] => {
      if (join?.strategy !== 'SortMergeJoin' && join?.strategy !== 'ShuffledHashJoin') return [];
      const sides = children.map(stageBelow);
      const canBuild = [CAN_BUILD_LEFT, CAN_BUILD_RIGHT].map((types) => types.includes(join.type));
      return sides.flatMap((side, i): Advice[] => {
        const [small, large] = [side?.shuffle, sides[1 - i]?.shuffle];
        if (!side || !small || !large || !canBuild[i] || small.bytes > SMALL_BYTES) return [];
        if (large.rows < MIN_ROWS || large.bytes < FACTOR * small.bytes) return [];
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
  const stagesByWork = new Map<string, Set<StageFacts>>();
  for (const operator of plans.flatMap(({ operators }) => operators)) {
    const stage = stageOf(operator, stages);
    // A stage that reads a cache does not repeat the costly part.
    if (!stage || sumOf(stage, 'inputRows') < MIN_ROWS || stage.name.includes('Scan cached')) continue;
    const work = fingerprint(operator);
    stagesByWork.set(work, (stagesByWork.get(work) ?? new Set()).add(stage));
  }
  return [...stagesByWork.values()].flatMap((set): Advice[] => {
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
  const costly = stages.filter((stage) => stage.uncachedRdds?.length && taskTime(stage) >= MIN_RDD_MS);
  for (const first of costly) {
    for (const rdd of first.uncachedRdds ?? []) {
      const again = costly.filter(
        (other) =>
          other.jobId > first.jobId &&
          other.taskCount === first.taskCount &&
          other.uncachedRdds?.includes(rdd),
      );
      if (again.length === 0) continue;
      const evidence = `${again.length + 1} stages each computed ${first.taskCount === 1 ? 'the' : 'all'} ${countOf(first.taskCount, 'partition')} of the RDD ${rdd}.`;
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

function stageOf({ stage }: PlanOperator, stages: readonly StageFacts[]): StageFacts | undefined {
  return stage && stages.find(({ stageId }) => stageId === stage.stageId);
}

/** Equal for subtrees with the same operators and row counts, whatever their expression and stage ids. */
function fingerprint({ name, detail, rows, stage, children }: PlanOperator): string {
  return `${name}${stage ? '' : withoutExpressionIds(detail)} ${rows} (${children.map(fingerprint).join()})`;
}

/** A name that all the statements read, and that is neither a table nor a CTE. Plans do not name views. */
function sharedView(stages: readonly StageFacts[]): string | undefined {
  const [first, ...rest] = stages.map(({ query }) => {
    const { sql = '', planTree } = query ?? {};
    const tables = scansOf(planTree).flatMap(({ kind, name }) => (kind === 'cache' ? [] : name));
    const names = [...sql.matchAll(/\b(?:FROM|JOIN)\s+(\w+)\b(?!\s*[(.)])/gi)].map(([, name]) =>
      name.toLowerCase(),
    );
    return names.filter(
      (name) => !tables.includes(name) && !new RegExp(`\\b${name}\\s+AS\\s*\\(`, 'i').test(sql),
    );
  });
  return first.find((name) => rest.every((names) => names.includes(name)));
}
