import type { KeyCount, ShuffleSummary } from '../contract/events';
import { counted, listOf, phrase, worded } from '../core/phrase';
import type { Reason } from '../core/reason';
import {
  figure,
  followsSetting,
  parentsOf,
  rowsRead,
  settingsFix,
  type Finding,
  type RunFacts,
  type StageFacts,
} from './advisor-facts';
import { balanceOf, ratioFigure } from './balance';
import { fitsBroadcast, skewedJoinRemedy } from './join-fixes';
import { withScanCut, type Remedy, type Skew } from './skew-facts';
import { consumerOf, isGatheredAgain, isRepeatable } from './stage-plan';

/** Below this, even the worst balance costs a few milliseconds. */
const MIN_ROWS = 10_000;
const FACTOR = 4;
const FACTOR_WITH_DOMINANT_KEY = 1.5;
/** With fewer tasks that have rows, the median may be just what coalescing left over. */
const MIN_TASKS = 4;
const DOMINANT_SHARE = 0.25;
const HOT_SHARE_OF_TASK = 0.2;
const NAMED_KEYS = 3;

interface HotKey extends KeyCount {
  readonly from: StageFacts;
  readonly shuffle: ShuffleSummary;
  /** It has a large share of its shuffle, and is not just one of a few keys of equal size. */
  readonly dominant: boolean;
}

export function skewIn(stage: StageFacts, run: RunFacts): Finding | undefined {
  const rows = stage.tasks.map(rowsRead);
  const { largest, typical, ratio = Infinity } = balanceOf(rows);
  const task = stage.tasks.at(rows.indexOf(largest));
  if (stage.status !== 'success' || !task || task.metrics.shuffleReadRows < MIN_ROWS) return undefined;
  // A key with far more rows than the largest task read has already been split over several tasks.
  const hot = hotKeysOf(stage, run).filter(
    (key) => key.rows >= HOT_SHARE_OF_TASK * largest && key.rows <= 1.5 * largest,
  );
  const busy = rows.filter((count) => count > 0).length;
  const unbalanced = ratio >= FACTOR && (busy >= MIN_TASKS || (hot.length > 0 && rows.length > 1));
  const dominated = hot.some((key) => key.dominant && key.rows >= MIN_ROWS);
  if (!unbalanced && !(dominated && ratio >= FACTOR_WITH_DOMINANT_KEY)) return undefined;

  const read = { partition: task.partitionId, rows: figure(largest) };
  const balance =
    ratio < Infinity
      ? phrase(
          'The task of partition {partition} read {rows} rows, {times}× the median of the others with rows ({typical}).',
          { ...read, times: ratioFigure(ratio), typical: figure(typical) },
        )
      : phrase('The task of partition {partition} read {rows} rows: all rows in one task.', read);
  const hottest = hot.at(0);
  const skew = hottest && {
    run,
    stage,
    largestRows: largest,
    from: hottest.from,
    shuffle: hottest.shuffle,
    hotKeys: hot.filter(({ from }) => from === hottest.from).slice(0, NAMED_KEYS),
  };
  return {
    kind: 'skew',
    stageId: stage.stageId,
    title: phrase('Stage {stageId} is skewed', { stageId: stage.stageId }),
    evidence: listOf([balance, describeKeys(hot.slice(0, NAMED_KEYS))], 'SENTENCES'),
    ...(skew ? withScanCut(hotKeyRemedy(skew), skew) : crowdingRemedy(stage, run)),
  };
}

function hotKeysOf(stage: StageFacts, run: RunFacts): HotKey[] {
  // A local read gives each task one map's rows, whatever their keys.
  const local = stage.reads.filter(({ path }) => path.some(({ shuffleRead }) => shuffleRead?.local));
  return parentsOf(stage, run)
    .flatMap((from) => {
      const { shuffle } = from;
      if (!shuffle || shuffle.reducers < 2 || local.some(({ stageId }) => stageId === from.stageId))
        return [];
      const { hotKeys, rows: all } = shuffle;
      const fewKeys = hotKeys.length > 1 && hotKeys.reduce((sum, { rows }) => sum + rows, 0) >= 0.9 * all;
      const least = Math.max(DOMINANT_SHARE * all, fewKeys ? FACTOR * hotKeys[hotKeys.length - 1].rows : 0);
      return hotKeys.map(({ key, rows }) => ({ key, rows, from, shuffle, dominant: rows >= least }));
    })
    .sort((a, b) => b.rows - a.rows);
}

function describeKeys(hot: readonly HotKey[]): Reason {
  if (hot.length === 0) return phrase('No single key stands out in a sample of the shuffle.');
  const keys = listOf(hot.map(describeKey), 'CLAUSES');
  return hot.length > 1
    ? phrase('Hot keys, from a sample of the shuffle: {keys}.', { keys })
    : phrase('Hot key, from a sample of the shuffle: {keys}.', { keys });
}

function describeKey({ key, rows, shuffle: { keyNames } }: HotKey): Reason {
  return phrase('{key} (about {rows})', {
    key: keyNames ? `${keyNames.join(', ')} = ${key === 'null' ? 'NULL' : key}` : key,
    rows: counted(Number(rows.toPrecision(2)), 'row'),
  });
}

function crowdingRemedy(stage: StageFacts, run: RunFacts): Remedy {
  const { reads } = stage;
  if (reads.some(({ partitioning }) => partitioning.kind === 'range'))
    return {
      remedy: phrase(
        'A sort keeps equal values in one partition, and its keys are not sampled. If one value is common, sort by one more column.',
      ),
      fixes: [],
    };
  const changed = reads.some(({ path }) => path.some(({ shuffleRead }) => shuffleRead));
  if (changed)
    return {
      remedy: phrase(
        'Adaptive execution chose what each task reads, by bytes and not by rows. A lower spark.sql.adaptive.advisoryPartitionSizeInBytes makes smaller tasks.',
      ),
      fixes: [],
    };
  const reducers = parentsOf(stage, run).map(({ shuffle }) => shuffle?.reducers ?? 0);
  const partitions = Math.min(4 * Math.max(stage.taskCount, ...reducers) + 1, 2001);
  const more = settingsFix(phrase('More partitions'), { 'spark.sql.shuffle.partitions': String(partitions) });
  return {
    remedy: phrase('Several keys share one partition. More partitions part them.'),
    fixes: followsSetting(stage) ? [more] : [],
  };
}

function hotKeyRemedy(skew: Skew): Remedy {
  const { stage, from, shuffle, hotKeys } = skew;
  const said = (remedy: Reason): Remedy => ({ remedy, fixes: [] });
  if (!stage.query)
    return said(
      phrase(
        'More partitions cannot split one key. Combine on the map side, as reduceByKey does, or salt the key.',
      ),
    );
  const read = stage.reads.find(({ stageId }) => stageId === from.stageId);
  if (!read)
    return said(phrase('More partitions cannot split one key. Salt it, or handle it in a query of its own.'));

  const consumer = consumerOf(read);
  const { requested, columns = [] } = read.partitioning;
  const place = { statement: stage.query.sql, columns };
  if (consumer.kind === 'aggregate' && requested)
    return {
      remedy: phrase(
        'The query repartitions by this key before it aggregates, so every row is moved. Without that, each map task aggregates its own rows first, and only their totals are moved.',
      ),
      fixes: isRepeatable(consumer.operator)
        ? [
            {
              ...worded({ name: phrase('Two phases') }),
              settings: {},
              rewrite: { kind: 'combine', ...place },
            },
          ]
        : [],
    };
  if (requested)
    return said(
      phrase(
        'The query itself repartitions by this key. Leave that out, add a second column to it, or use a REBALANCE hint, which may split a key.',
      ),
    );
  switch (consumer.kind) {
    case 'join':
      return skewedJoinRemedy(skew, read, consumer.operator, consumer.side);
    case 'window': {
      // The totals are broadcast, and there are at most as many as the other keys have rows.
      const totalsBytes = shuffle.bytes * (1 - hotKeys[0].rows / shuffle.rows);
      const works =
        isRepeatable(consumer.operator) &&
        fitsBroadcast(totalsBytes, stage) &&
        !isGatheredAgain(read, consumer.operator);
      return {
        remedy: phrase(
          'A window needs all the rows of a key in one task, and no setting splits them. A total over the whole key can be a GROUP BY that is joined back. For a rank or a running total, add a column such as the day to PARTITION BY, or keep only the top rows.',
        ),
        fixes: works
          ? [
              {
                ...worded({ name: phrase('Two phases') }),
                settings: {},
                rewrite: { kind: 'window', ...place },
              },
            ]
          : [],
      };
    }
    case 'aggregate':
      return said(
        phrase(
          'No setting splits one key of an aggregate. Group by the key and a salt first, and then by the key alone.',
        ),
      );
    default:
      return said(phrase('More partitions cannot split one key. Add a second column to the key.'));
  }
}
