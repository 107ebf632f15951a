// Cuts files into splits and gathers those into tasks, by Spark's sizes. The order of files and lines is kept.
import { total, type Settings } from '../../engine';
import type { Split } from './contract';

/** Hadoop's block size on a local disk, and how much longer than the others a file's last split may be. */
const BLOCK_BYTES = 32 << 20;
const SLOP = 1.1;
/** No setting, however small, makes more tasks than a tab can hold. */
const MAX_SPLITS = 10_000;

type Splittable = (whole: Split) => boolean;

function cut(whole: Split, bytes: number, slop: number): Split[] {
  const splits: Split[] = [];
  let start = 0;
  for (; whole.end - start > bytes * slop; start += bytes)
    splits.push({ ...whole, start, end: start + bytes });
  return [...splits, { ...whole, start }];
}

function cutAll(files: readonly Split[], splittable: Splittable, bytes: number, slop: number): Split[] {
  const least = Math.ceil(bytesIn(files) / MAX_SPLITS);
  return files.flatMap((whole) => (splittable(whole) ? cut(whole, Math.max(bytes, least), slop) : [whole]));
}

export function bytesIn(splits: readonly Split[]): number {
  return total(splits.map(({ start, end }) => end - start));
}

/** As `textFile`: each split is a task. */
export function hadoopPartitions(files: readonly Split[], splittable: Splittable, least: number): Split[][] {
  const goal = Math.floor(bytesIn(files) / Math.max(1, least));
  return cutAll(files, splittable, Math.min(goal, BLOCK_BYTES), SLOP).map((split) => [split]);
}

/** As `spark.read`: small splits share a task. */
export function scanPartitions(
  files: readonly Split[],
  splittable: Splittable,
  settings: Settings,
  cores: number,
): Split[][] {
  const openCost = settings.get('spark.sql.files.openCostInBytes');
  const cost = (splits: readonly Split[]): number => bytesIn(splits) + splits.length * openCost;
  const least =
    settings.get('spark.sql.files.minPartitionNum') ??
    settings.get('spark.sql.leafNodeDefaultParallelism') ??
    settings.get('spark.default.parallelism') ??
    cores;
  const limit = Math.min(
    settings.get('spark.sql.files.maxPartitionBytes'),
    Math.max(openCost, Math.floor(cost(files) / least)),
  );
  const splits = cutAll(files, splittable, limit, 1);
  const packed = pack(splits, limit, openCost);
  const most = settings.get('spark.sql.files.maxPartitionNum') ?? Infinity;
  return packed.length <= most ? packed : pack(splits, Math.ceil(cost(splits) / most), openCost);
}

function pack(splits: readonly Split[], limit: number, openCost: number): Split[][] {
  const partitions: Split[][] = [];
  let size = Infinity;
  for (const split of splits) {
    const bytes = split.end - split.start;
    if (size + bytes > limit) {
      partitions.push([]);
      size = 0;
    }
    partitions[partitions.length - 1].push(split);
    size += bytes + openCost;
  }
  return partitions;
}
