import { countOf } from '../core/count-of';
import { scansOf } from '../contract/logged-plan';
import { figure, settingsFix, type Advice, type Fix, type StageFacts } from './advisor-facts';
import type { KeyCount, StageRecord, TaskRecord } from '../contract/events';

/** Below this, even the worst balance costs a few milliseconds. */
const MIN_ROWS = 10_000;
const FACTOR = 4;
/** With fewer tasks that have rows, the median may be just what coalescing left over. */
const MIN_TASKS = 4;
const DOMINANT_SHARE = 0.25;
const HOT_SHARE_OF_TASK = 0.2;
const NAMED_KEYS = 3;

interface HotKey extends KeyCount {
  readonly from: StageRecord;
  /** It has a large share of its shuffle, and is not just one of a few keys of equal size. */
  readonly dominant: boolean;
}

export function skewIn(stage: StageFacts): Advice | undefined {
  const read = ({ metrics }: TaskRecord): number => metrics.shuffleReadRows;
  const [first, ...rest] = stage.tasks.toSorted((a, b) => read(b) - read(a));
  if (stage.status !== 'success' || rest.length === 0 || read(first) < MIN_ROWS) return undefined;
  const largest = read(first);
  const others = rest.map(read).filter((rows) => rows > 0);
  const median =
    others.length === 0 ? 0 : (others[(others.length - 1) >> 1] + others[others.length >> 1]) / 2;
  // A key with far more rows than the largest task read has already been split over several tasks.
  const hot = hotKeysOf(stage).filter(
    ({ rows }) => rows >= HOT_SHARE_OF_TASK * largest && rows <= 1.5 * largest,
  );
  const unbalanced = largest >= FACTOR * median && (hot.length > 0 || others.length + 1 >= MIN_TASKS);
  const dominated = hot.some(({ dominant, rows }) => dominant && rows >= MIN_ROWS) && largest >= 1.5 * median;
  if (!unbalanced && !dominated) return undefined;

  const against =
    median > 0
      ? `${(largest / median).toFixed(1)}× the median of the others with rows (${figure(median)})`
      : 'and no other read any';
  const named = hot.slice(0, NAMED_KEYS).map(({ key, rows, from }) => {
    const columns = from.shuffle?.keyNames?.join(', ');
    return `${columns ? `${columns} = ` : ''}${key} (about ${countOf(Number(rows.toPrecision(2)), 'row')})`;
  });
  const keys =
    named.length > 0
      ? `Hot ${named.length > 1 ? 'keys' : 'key'}, from a sample of the shuffle: ${named.join('; ')}.`
      : 'No single key stands out in a sample of the shuffle.';
  return {
    kind: 'skew',
    stageId: stage.stageId,
    title: `Stage ${stage.stageId} is skewed`,
    evidence: `The task of partition ${first.partitionId} read ${figure(largest)} rows, ${against}. ${keys}`,
    ...remedyFor(stage, hot.at(0), first.metrics.shuffleReadBytes),
  };
}

function hotKeysOf({ parents }: StageFacts): HotKey[] {
  return parents
    .flatMap((from) => {
      const { hotKeys = [], rows: all = 0 } = from.shuffle ?? {};
      const typical = hotKeys.length > 1 ? hotKeys[hotKeys.length - 1].rows : 0;
      return hotKeys.map((key) => ({
        ...key,
        from,
        dominant: key.rows >= Math.max(DOMINANT_SHARE * all, FACTOR * typical),
      }));
    })
    .sort((a, b) => b.rows - a.rows);
}

function remedyFor(
  stage: StageFacts,
  hot: HotKey | undefined,
  bytes: number,
): Pick<Advice, 'remedy' | 'fixes'> {
  if (!hot) {
    const partitions =
      4 * Math.max(stage.taskCount, ...stage.parents.map(({ shuffle }) => shuffle?.reducers ?? 0)) + 1;
    const more = settingsFix('More partitions', {
      'spark.sql.shuffle.partitions': String(Math.min(partitions, 2001)),
    });
    return {
      remedy: 'Several keys share one partition. More partitions part them.',
      fixes: stage.query ? [more] : [],
    };
  }
  if (!stage.query) {
    const remedy =
      'More partitions cannot split one key. Combine on the map side, as reduceByKey does, or salt the key.';
    return { remedy, fixes: [] };
  }
  if (/SortMergeJoin|ShuffledHashJoin/.test(stage.name)) {
    // Spark's thresholds are for partitions a thousand times larger than a tab's.
    const piece = `${Math.ceil(bytes / 8 / 1024)}k`;
    const split = settingsFix('Split the skewed partition', {
      'spark.sql.adaptive.enabled': 'true',
      'spark.sql.adaptive.skewJoin.enabled': 'true',
      'spark.sql.adaptive.forceOptimizeSkewedJoin': 'true',
      'spark.sql.adaptive.skewJoin.skewedPartitionFactor': '2',
      'spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes': piece,
      'spark.sql.adaptive.advisoryPartitionSizeInBytes': piece,
    });
    return {
      remedy: 'Let adaptive execution split the partition, broadcast the other side, or salt the key.',
      fixes: [split],
    };
  }
  const table = /^Scan (\w+) → Exchange$/.exec(hot.from.name)?.[1];
  const column = /^\w+$/.exec(hot.from.shuffle?.keyNames?.join() ?? '')?.[0];
  const stored =
    table &&
    column &&
    scansOf(stage.query.planTree).some(
      ({ kind, name, columns }) => kind === 'table' && name === table && columns.includes(column),
    );
  const drop: Fix[] =
    stored && !/^[[{]|…$/.test(hot.key)
      ? [{ kind: 'drop-key', name: 'Without the hot key', table, column, key: hot.key }]
      : [];
  return {
    remedy:
      'No setting splits one key of an aggregate or a window. Salt it and aggregate twice, or filter it out, which changes the answer.',
    fixes: drop,
  };
}
