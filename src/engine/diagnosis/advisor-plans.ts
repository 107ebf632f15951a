// Advice that comes from the plans, with the sizes that their stages turned out to have.
import { scansOf, withoutExpressionIds, type PlanOperator } from '../contract/logged-plan';
import { phrase, worded } from '../core/phrase';
import {
  figure,
  readsCache,
  size,
  sumOf,
  taskTime,
  type Finding,
  type RunFacts,
  type StageFacts,
} from './advisor-facts';
import { broadcastFixes, stageBelow } from './join-fixes';
import { isShuffledJoin } from './stage-plan';

const MIN_ROWS = 10_000;
const FACTOR = 10;
const MIN_RDD_MS = 100;
/** Without it a cache keeps all 200 shuffle partitions, and reading it costs more than it saves. */
const COALESCED_CACHE = { 'spark.sql.optimizer.canChangeCachedPlanOutputPartitioning': 'true' };

export function missedBroadcasts(run: RunFacts): Finding[] {
  return run.stages.flatMap((stage) =>
    stage.operators.flatMap((operator): Finding[] => {
      // A stage that finds its rows in a cache has the cache's operators, but does not run them.
      if (!isShuffledJoin(operator) || sumOf(stage, 'shuffleReadRows') === 0) return [];
      const sides = operator.children.map((child) => stageBelow(child, run));
      return sides.flatMap((side, i): Finding[] => {
        const [small, large] = [side?.shuffle, sides[1 - i]?.shuffle];
        if (!side || !small || !large || large.rows < MIN_ROWS || large.bytes < FACTOR * small.bytes)
          return [];
        const fixes = broadcastFixes(operator, i, stage, run);
        if (fixes.length === 0) return [];
        const { stageId } = stage;
        return [
          {
            kind: 'broadcast',
            stageId,
            title: phrase('The join in stage {stageId} could be a broadcast', { stageId }),
            evidence: phrase(
              'It shuffled {rows} rows ({bytes}) to meet only {smallRows} ({smallBytes}) from stage {stageId}, {name}.',
              {
                rows: figure(large.rows),
                bytes: size(large.bytes),
                smallRows: figure(small.rows),
                smallBytes: size(small.bytes),
                stageId: side.stageId,
                name: side.name,
              },
            ),
            remedy: operator.join?.hinted
              ? phrase(
                  'Send the small side to every executor, so that the large one stays where it is: change the hint to BROADCAST.',
                )
              : phrase(
                  'Send the small side to every executor, so that the large one stays where it is: raise the threshold, or add a BROADCAST hint.',
                ),
            fixes,
          },
        ];
      });
    }),
  );
}

export function repeatedQueries({ plans, stages }: RunFacts): Finding[] {
  const stagesByWork = new Map<string, Set<StageFacts>>();
  for (const operator of plans.flatMap(({ operators }) => operators)) {
    const stage = stageOf(operator, stages);
    // A stage that reads a cache does not repeat the costly part.
    if (!stage || sumOf(stage, 'inputRows') < MIN_ROWS || readsCache(stage)) continue;
    const work = fingerprint(operator);
    stagesByWork.set(work, (stagesByWork.get(work) ?? new Set()).add(stage));
  }
  return [...stagesByWork.values()].flatMap((set): Finding[] => {
    const [first, ...again] = [...set];
    if (again.length === 0) return [];
    const queries = [...set].flatMap(({ query }) => query ?? []);
    const scans = queries.flatMap(({ planTree }) => scansOf(planTree));
    const rewrite = {
      kind: 'cache',
      statements: queries.map(({ sql }) => sql),
      stored: scans.map(({ name }) => name),
    } as const;
    return [
      {
        ...repetition(first, again),
        evidence: phrase(
          'The same operators gave the same row counts {times} times: {name}, over {rows} rows.',
          { times: set.size, name: first.name, rows: figure(sumOf(first, 'inputRows')) },
        ),
        remedy: phrase(
          'Make the shared part a view, if it is not one, and cache it, so that it is computed once.',
        ),
        fixes: [{ ...worded({ name: phrase('Cache the view') }), settings: COALESCED_CACHE, rewrite }],
      },
    ];
  });
}

export function repeatedRdds({ stages }: RunFacts): Finding[] {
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
      const [times, partitions] = [again.length + 1, figure(first.taskCount)];
      const evidence =
        first.taskCount === 1
          ? phrase('{times} stages each computed the 1 partition of the RDD {rdd}.', { times, rdd })
          : phrase('{times} stages each computed all {partitions} partitions of the RDD {rdd}.', {
              times,
              partitions,
              rdd,
            });
      return [
        {
          ...repetition(first, again),
          evidence,
          remedy: phrase('Call cache() on it before its first action.'),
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
): Pick<Finding, 'kind' | 'stageId' | 'title'> {
  return {
    kind: 'repeated',
    stageId,
    title: phrase('Stage {stageId} repeats the work of stage {first}', { stageId, first: first.stageId }),
  };
}

function stageOf({ stage }: PlanOperator, stages: readonly StageFacts[]): StageFacts | undefined {
  return stage && stages.find(({ stageId }) => stageId === stage.stageId);
}

/** Equal for subtrees with the same operators and row counts, whatever their expression and stage ids. */
function fingerprint({ name, detail, rows, stage, children }: PlanOperator): string {
  return `${name}${stage ? '' : withoutExpressionIds(detail)} ${rows} (${children.map(fingerprint).join()})`;
}
