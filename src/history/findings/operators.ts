// Problems that show in the metrics of a plan's operators.
import { counted, formatBytes, formatCount, phrase } from '../../engine';
import { chainFrom, metricOf, MIB, type Facts, type Found } from './facts';

const SMALL_FILES = { count: 500, meanBytes: 2 * MIB, stageMs: 1000 };
const CARTESIAN = { pairs: 1e8, leastSide: 100, stageMs: 1000 };

export function smallFiles(facts: Facts): Found[] {
  return facts.operators.flatMap((scan) => {
    const stage = facts.stageOf(scan);
    const files = metricOf(scan, /^number of files( read)?$/);
    if (!stage || files < SMALL_FILES.count) return [];
    const mean = (metricOf(scan, /^size of files read$/) || stage.totals.inputBytes) / files;
    const cost =
      Math.min(metricOf(scan, /^scan time/) / stage.slots || Infinity, stage.duration) +
      metricOf(scan, /^metadata time/);
    if (mean > SMALL_FILES.meanBytes || !facts.notable(cost, SMALL_FILES.stageMs)) return [];
    const wanted = Math.ceil((mean * files) / (128 * MIB)) || 1;
    return {
      kind: 'small-files',
      stageId: stage.stageId,
      title: phrase('Small files in stage {stageId}', { stageId: stage.stageId }),
      message: phrase('{name} read {files} of {mean} on average.', {
        name: scan.name,
        files: counted(files, 'file'),
        mean: formatBytes(mean),
      }),
      cost,
      fixes: [
        {
          text: phrase('Rewrite the table as about {files}.', { files: counted(wanted, 'file') }),
          code: `df.repartition(${wanted}).write.parquet(path)`,
        },
        facts.since(3, 2)
          ? {
              text: phrase('In the job that writes it, let AQE size the files.'),
              code: 'INSERT INTO t SELECT /*+ REBALANCE */ …',
            }
          : { text: phrase('In the job that writes it, repartition by its partition columns first.') },
      ],
      lesson: 'small-files-in',
      shape: { kind: 'small-files', files } as const,
    };
  });
}

export function cartesianProducts(facts: Facts): Found[] {
  return facts.operators.flatMap((operator) => {
    const stage = facts.stageOf(operator);
    const { strategy } = operator.join ?? {};
    if (!stage || (strategy !== 'CartesianProduct' && strategy !== 'BroadcastNestedLoopJoin')) return [];
    const [left = 0, right = 0] = operator.children.map(
      (child) => chainFrom(child).find(({ rows }) => rows)?.rows ?? 0,
    );
    // A CartesianProduct computes each side once for each partition of the other, so its sides' counts are too high.
    const pairs = Math.max(
      operator.rows ?? 0,
      (left * right) / (strategy === 'CartesianProduct' ? stage.taskCount : 1),
    );
    const smaller = Math.min(left, right);
    if (
      pairs < CARTESIAN.pairs ||
      smaller < CARTESIAN.leastSide ||
      !facts.notable(stage.duration, CARTESIAN.stageMs)
    )
      return [];
    return {
      kind: 'cartesian',
      stageId: stage.stageId,
      title: phrase('A cartesian product in stage {stageId}', { stageId: stage.stageId }),
      message: phrase(
        '{strategy} has no equal keys to match on, so it tries pairs of rows, up to about {pairs}. It gave {rows}.',
        { strategy, pairs: formatCount(pairs), rows: counted(operator.rows ?? 0, 'row') },
      ),
      cost: stage.duration,
      fixes: [
        {
          text: phrase(
            'Give the join an equality. For a range, put both sides in buckets, join on the bucket, and then test the range.',
          ),
        },
        { text: phrase('Write a condition with OR as a union of joins.') },
      ],
      lesson: 'join-strategies',
      shape: { kind: 'cartesian', ratio: Math.max(left, right) / smaller } as const,
    };
  });
}
