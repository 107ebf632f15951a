// Stages whose tasks are too large for memory, too small, or too few.
import { counted, formatBytes, formatCount, formatDuration, listOf, phrase, total } from '../../engine';
import {
  bytesIn,
  durationOf,
  isSql,
  MIB,
  percent,
  quantile,
  readsShuffle,
  sizeSetting,
  type Facts,
  type Fix,
  type Found,
  type StageFacts,
} from './facts';

const SPILL = { diskBytes: 16 * MIB, memoryBytes: 64 * MIB, share: 0.5, stageMs: 250 };
const SMALL = { tasks: 200, tasksPerSlot: 10, medianMs: 200, costMs: 250 };
const FEW = { busyShare: 0.5, costMs: 10_000 };

const SPREAD: Fix = {
  text: phrase(
    'Only a few tasks spilled, so even out their data first. More partitions do not split a hot key.',
  ),
};

/** What gives the stage about this many tasks. */
function repartitioned(stage: StageFacts, facts: Facts, tasks: number): Fix {
  const more = tasks > stage.taskCount;
  const text = phrase('Give the stage about {tasks}.', { tasks: counted(tasks, 'task') });
  if (!isSql(stage)) return { text, code: `rdd.${more ? 'repartition' : 'coalesce'}(${tasks})` };
  if (readsShuffle(stage)) {
    const configured = Number(facts.setting('spark.sql.shuffle.partitions', stage) ?? 200);
    if (stage.taskCount === configured) return { text, code: `spark.sql.shuffle.partitions=${tasks}` };
    const size = sizeSetting(stage.totals.shuffleReadBytes / tasks);
    if (more && facts.adaptive(stage) && stage.taskCount > 1 && stage.taskCount < configured)
      return {
        text: phrase('{text} AQE merged its partitions.', { text }),
        code: `spark.sql.adaptive.advisoryPartitionSizeInBytes=${size}`,
      };
    return {
      text: phrase(
        '{text} The query sets their number itself: look for repartition, coalesce, or a window without PARTITION BY.',
        { text },
      ),
    };
  }
  const split = stage.totals.inputBytes / tasks;
  const splitNow = bytesIn(facts.setting('spark.sql.files.maxPartitionBytes', stage) ?? '128m');
  return split >= MIB && more === split < splitNow
    ? {
        text: phrase('{text} A gzip file is never split.', { text }),
        code: `spark.sql.files.maxPartitionBytes=${sizeSetting(split)}`,
      }
    : { text, code: `df.${more ? 'repartition' : 'coalesce'}(${tasks})` };
}

export function spill(facts: Facts): Found[] {
  return facts.stages.flatMap((stage) => {
    const { stageId, totals } = stage;
    const { diskBytesSpilled: disk, memoryBytesSpilled: memory } = totals;
    const data = Math.max(totals.shuffleReadBytes + totals.inputBytes, totals.shuffleWriteBytes, disk);
    const large = disk >= SPILL.diskBytes || memory >= SPILL.memoryBytes || disk / data >= SPILL.share;
    const spilled = stage.tasks.filter(({ metrics }) => metrics.spillBytes > 0);
    const time = Math.min(
      total(spilled.map(durationOf)) / Math.min(stage.slots, spilled.length),
      stage.duration,
    );
    if (!large || !facts.notable(time, SPILL.stageMs)) return [];
    const held = total(spilled.map(({ metrics }) => metrics.peakExecutionMemory));
    const factor = Math.min(Math.max(Math.ceil(1 + memory / Math.max(held, 1)), 2), 16);
    const fromSkew = spilled.length <= stage.tasks.length / 4;
    return {
      kind: 'spill',
      stageId,
      title: phrase('Spill in stage {stageId}', { stageId }),
      message: phrase('{spilled} of {tasks} wrote {disk} to disk, which had taken {memory} in memory.', {
        spilled: formatCount(spilled.length),
        tasks: counted(stage.tasks.length, 'task'),
        disk: formatBytes(disk),
        memory: formatBytes(memory),
      }),
      // Spark does not time spilling. This is its share of the bytes that those tasks moved.
      cost: (time * disk) / (disk + data),
      fixes: [fromSkew ? SPREAD : repartitioned(stage, facts, factor * stage.taskCount), facts.moreMemory()],
      lesson: 'memory-fractions',
      shape: fromSkew
        ? undefined
        : ({ kind: 'spill', share: disk / data, partitions: stage.taskCount } as const),
    };
  });
}

/** One setting usually causes all such stages, so they make one finding. */
export function smallTasks(facts: Facts): Found[] {
  const found = facts.stages.flatMap((stage) => {
    if (stage.tasks.length < Math.max(SMALL.tasks, SMALL.tasksPerSlot * stage.slots)) return [];
    const times = stage.tasks.map(durationOf);
    const median = quantile(times, 0.5);
    // The quickest tasks show what one costs with next to no work.
    const cost = Math.min((quantile(times, 0.1) * times.length) / stage.slots, stage.duration);
    return median < SMALL.medianMs ? { stage, median, cost } : [];
  });
  const cost = total(found.map((each) => each.cost));
  if (found.length === 0 || !facts.notable(cost, SMALL.costMs)) return [];
  const { stage, median } = found.reduce((a, b) => (b.cost > a.cost ? b : a));
  const wanted = Math.max(2 * stage.slots, Math.ceil(stage.totals.executorRunTime / 5000));
  const adaptive = isSql(stage) && readsShuffle(stage) && facts.since(3, 0) && !facts.adaptive(stage);
  const coalescing: Fix = {
    text: phrase('Let AQE merge small partitions.'),
    code: 'spark.sql.adaptive.enabled=true',
  };
  return [
    {
      kind: 'small-tasks',
      stageId: stage.stageId,
      title: phrase('Too many small tasks in stage {stageId}', { stageId: stage.stageId }),
      message: listOf(
        [
          phrase('It ran {tasks} on {cores}, and the median took {median}.', {
            tasks: counted(stage.tasks.length, 'task'),
            cores: counted(stage.slots, 'core'),
            median: formatDuration(median),
          }),
          ...(found.length > 1
            ? [phrase('The same goes for {stages}.', { stages: counted(found.length - 1, 'other stage') })]
            : []),
        ],
        'SENTENCES',
      ),
      cost,
      fixes: [...(adaptive ? [coalescing] : []), repartitioned(stage, facts, wanted)],
      lesson: 'aqe-coalescing',
      shape: { kind: 'small-tasks', tasks: stage.taskCount, cores: stage.slots },
    },
  ];
}

export function fewTasks(facts: Facts): Found[] {
  return facts.stages.flatMap((stage) => {
    const { stageId, taskCount, slots, startTime, duration } = stage;
    // Cores that other stages used meanwhile were not idle.
    const busy = facts.cores.busy(startTime, startTime + duration) / (slots * duration);
    const longest = stage.tasks.reduce((most, task) => Math.max(most, durationOf(task)), 0);
    const cost = longest * (1 - busy);
    if (
      taskCount > slots / 2 ||
      stage.attempt > 0 ||
      busy > FEW.busyShare ||
      !facts.notable(cost, FEW.costMs)
    )
      return [];
    return {
      kind: 'few-tasks',
      stageId,
      title: phrase('Too few tasks in stage {stageId}', { stageId }),
      message: phrase('It had {tasks} for {cores}, which were idle for {idle} of its {duration}.', {
        tasks: counted(taskCount, 'task'),
        cores: counted(slots, 'core'),
        idle: percent(1 - busy),
        duration: formatDuration(duration),
      }),
      cost,
      fixes: [repartitioned(stage, facts, 2 * slots)],
      lesson: 'parallelism',
      shape: { kind: 'few-tasks', tasks: taskCount, cores: slots } as const,
    };
  });
}
