// Advice on the size of a stage's tasks.
import { counted, phrase } from '../core/phrase';
import { Settings } from '../core/settings/settings';
import {
  figure,
  followsSetting,
  readsFiles,
  settingsFix,
  size,
  sumOf,
  taskTime,
  type Finding,
  type RunFacts,
  type StageFacts,
} from './advisor-facts';

const MANY_TASKS = 100;
const MANY_PER_CORE = 8;
const FEW_ROWS = 2000;
/** Adaptive execution rightly leaves less than this to one task. */
const LARGE_READ_BYTES = 4 * 2 ** 20;
const LARGE_SCAN_ROWS = 500_000;
const LONG_SCAN_MS = 500;
const MEMORY_KEYS = ['spark.executor.memory', 'spark.memory.fraction', 'shufflebook.shuffle.memoryBudget'];

export function spillIn(stage: StageFacts): Finding | undefined {
  const spilled = stage.tasks.filter(({ metrics }) => metrics.spillBytes > 0);
  if (spilled.length === 0) return undefined;
  const defaults = new Settings();
  const changed = MEMORY_KEYS.filter((key) => key in stage.settings);
  const memory =
    changed.length > 0
      ? settingsFix(
          phrase('The default memory'),
          Object.fromEntries(changed.map((key) => [key, defaults.text(key) ?? ''])),
        )
      : settingsFix(phrase('More memory'), { 'spark.executor.memory': '4g' });
  const smaller = settingsFix(phrase('Smaller tasks'), {
    'spark.sql.shuffle.partitions': String(Math.min(8 * stage.taskCount, 2000)),
    'spark.sql.adaptive.coalescePartitions.enabled': 'false',
  });
  const peak = Math.max(...spilled.map(({ metrics }) => metrics.peakExecutionMemory));
  return {
    kind: 'spill',
    stageId: stage.stageId,
    title: phrase('Stage {stageId} spilled to disk', { stageId: stage.stageId }),
    evidence: phrase('{spilled} of its {tasks} wrote {bytes}, having buffered at most {peak} of rows.', {
      spilled: figure(spilled.length),
      tasks: counted(stage.taskCount, 'task'),
      bytes: size(sumOf(stage, 'spillBytes')),
      peak: size(peak),
    }),
    remedy: phrase('Give the executors more memory, or each task less data.'),
    fixes: followsSetting(stage) ? [memory, smaller] : [memory],
  };
}

export function manyTasksIn(stage: StageFacts): Finding | undefined {
  const { stageId, taskCount, cores, tasks } = stage;
  if (stage.status !== 'success' || taskCount < Math.max(MANY_TASKS, MANY_PER_CORE * cores)) return undefined;
  const rows = Math.max(
    sumOf(stage, 'inputRows') + sumOf(stage, 'shuffleReadRows'),
    sumOf(stage, 'outputRows'),
  );
  if (rows / taskCount >= FEW_ROWS) return undefined;
  const wanted = String(3 * cores);
  const key = readsFiles(stage) ? 'spark.sql.files.maxPartitionNum' : 'spark.sql.shuffle.partitions';
  return {
    kind: 'many-tasks',
    stageId,
    title: phrase('Stage {stageId} has too many tasks', { stageId }),
    evidence: phrase('{tasks} shared {rows} on {executors}, and each pays the cost of starting.', {
      tasks: counted(tasks.length, 'task'),
      rows: counted(rows, 'row'),
      executors: counted(cores, 'executor'),
    }),
    remedy: phrase('Use about {wanted} partitions: two or three for each core.', { wanted }),
    fixes:
      readsFiles(stage) || followsSetting(stage)
        ? [settingsFix(phrase('{wanted} partitions', { wanted }), { [key]: wanted })]
        : [],
  };
}

export function fewTasksIn(stage: StageFacts, { stages }: RunFacts): Finding | undefined {
  const { stageId, taskCount, cores, startTime, endTime = Infinity } = stage;
  const concurrent = stages.filter(
    (other) => other.startTime < endTime && startTime < (other.endTime ?? Infinity),
  );
  const running = concurrent.reduce((sum, other) => sum + other.taskCount, 0);
  // A LIMIT rightly starts with one task, and adds more only if it needs their rows.
  const limited = stage.operators.some(({ role }) => role === 'limit');
  if (stage.status !== 'success' || taskCount === 0 || 2 * running > cores || limited) return undefined;
  const [shuffled, scanned] = [sumOf(stage, 'shuffleReadRows'), sumOf(stage, 'inputRows')];
  const largeRead = sumOf(stage, 'shuffleReadBytes') >= LARGE_READ_BYTES * taskCount;
  const longScan = scanned >= LARGE_SCAN_ROWS * taskCount && taskTime(stage) >= LONG_SCAN_MS * taskCount;
  if (!largeRead && !longScan) return undefined;
  const wanted = String(3 * cores);
  const unkeyed =
    stage.query &&
    largeRead &&
    stage.reads.length > 0 &&
    stage.reads.every(({ partitioning }) => partitioning.keys.length === 0);
  const adjustable = largeRead ? followsSetting(stage) : readsFiles(stage);
  const settings: Record<string, string> = largeRead
    ? { 'spark.sql.shuffle.partitions': wanted, 'spark.sql.adaptive.coalescePartitions.enabled': 'false' }
    : { 'spark.sql.files.minPartitionNum': wanted, 'spark.sql.files.openCostInBytes': '64k' };
  const use = { rows: counted(shuffled + scanned, 'row'), idle: cores - running, cores };
  return {
    kind: 'few-tasks',
    stageId,
    title: phrase('Stage {stageId} has too few tasks', { stageId }),
    evidence:
      taskCount === 1
        ? phrase('One task read {rows}, while {idle} of {cores} executors had nothing to do.', use)
        : phrase('{taskCount} tasks read {rows}, while {idle} of {cores} executors had nothing to do.', {
            ...use,
            taskCount,
          }),
    remedy: unkeyed
      ? phrase('The rows were gathered without a key. Give the window a PARTITION BY, or repartition them.')
      : phrase('Use about {wanted} partitions: two or three for each core.', { wanted }),
    fixes: adjustable ? [settingsFix(phrase('{wanted} partitions', { wanted }), settings)] : [],
  };
}
