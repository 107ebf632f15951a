// Problems of the machines: failures, a slow host, and memory.
import {
  counted,
  formatBytes,
  formatCount,
  formatDuration,
  groupBy,
  listOf,
  phrase,
  total,
  verbatim,
  type Reason,
  type TaskRecord,
} from '../../engine';
import { clipped } from '../reading/fields';
import {
  durationOf,
  MIB,
  percent,
  quantile,
  sizeSetting,
  type Facts,
  type Fix,
  type Found,
  type StageFacts,
} from './facts';

const GC = { share: 0.15, costMs: 3000 };
const RETRIED_SHARE = 0.01;
const SLOW_HOST = { ratio: 2, tasks: 3, costMs: 5000 };
const UNUSED = { heapBytes: 4096 * MIB, share: 0.3, applicationMs: 60_000 };
const OUT_OF_HEAP = /OutOfMemory|GC overhead limit|code 52\b/;
const OUT_OF_CONTAINER = /exceeding (physical )?memory limits|OOMKilled|(code|status):? (is )?137\b/;

function firstLine(text: string): string {
  return clipped(text.split('\n')[0], 300);
}

export function garbageCollection(facts: Facts): Found[] {
  const found = facts.stages
    .filter(({ totals }) => totals.jvmGcTime > GC.share * totals.duration)
    .map((stage) => ({
      stage,
      cost: stage.duration * Math.min(stage.totals.jvmGcTime / stage.totals.duration, 1),
    }));
  const cost = total(found.map((each) => each.cost));
  if (!facts.notable(cost, GC.costMs)) return [];
  const { stageId, totals } = found.reduce((a, b) => (b.cost > a.cost ? b : a)).stage;
  const options = facts.setting('spark.executor.extraJavaOptions') ?? '';
  const collector: Fix = {
    text: phrase("On Java 8, use the G1 collector. Add it to the executors' Java options."),
    code: '-XX:+UseG1GC',
  };
  return [
    {
      kind: 'gc',
      stageId,
      title: phrase('Garbage collection in stage {stageId}', { stageId }),
      message: listOf(
        [
          phrase('Its tasks stood still for {paused} of their {time}.', {
            paused: formatDuration(totals.jvmGcTime),
            time: formatDuration(totals.duration),
          }),
          ...(found.length > 1
            ? [
                phrase('It is over {share} in {stages} too.', {
                  share: percent(GC.share),
                  stages: counted(found.length - 1, 'other stage'),
                }),
              ]
            : []),
        ],
        'SENTENCES',
      ),
      cost,
      fixes: [
        facts.moreMemory(),
        { text: phrase('Cache less, or cache serialized, so that fewer objects live long.') },
        ...(facts.since(4, 0) || options.includes('UseG1GC') ? [] : [collector]),
      ],
      lesson: 'heap-generations',
    },
  ];
}

function failureFix(error: string, facts: Facts): Fix {
  if (OUT_OF_HEAP.test(error) || OUT_OF_CONTAINER.test(error))
    return { text: phrase('Memory ran out. See that finding.') };
  if (!/FetchFailed|ExecutorLost/.test(error))
    return {
      text: phrase(
        'Mend what the message names. An error in the code or the data comes back with each retry.',
      ),
    };
  const shuffleService = facts.setting('spark.shuffle.service.enabled') === 'true';
  return shuffleService
    ? {
        text: phrase('Find why the executor stopped answering. If it only paused, wait longer.'),
        code: 'spark.shuffle.io.maxRetries=10',
      }
    : {
        text: phrase('Find why the executor was lost. A shuffle service keeps its output if it is.'),
        code: 'spark.shuffle.service.enabled=true',
      };
}

function failedTasks(count: number, stageCount: number): Reason {
  const [attempts, stages] = [counted(count, 'attempt'), counted(stageCount, 'stage')];
  if (count === 0)
    return stageCount > 1 ? phrase('It failed, in {stages}.', { stages }) : phrase('It failed.');
  return stageCount > 1
    ? phrase('{attempts} of tasks failed, in {stages}.', { attempts, stages })
    : phrase('{attempts} of tasks failed.', { attempts });
}

/** One finding for each cause: the failures whose messages differ only in their numbers. */
export function failures(facts: Facts): Found[] {
  const failed = groupBy(
    facts.log.tasks.filter(({ status }) => status === 'failed'),
    (task) => `${task.stageId}.${task.stageAttempt}`,
  );
  const found = facts.stages.flatMap((stage) => {
    const tasks = failed.get(`${stage.stageId}.${stage.attempt}`) ?? [];
    const wasted = total(tasks.map(durationOf)) / Math.min(stage.slots, tasks.length || 1);
    const fatal = stage.status === 'failed';
    if (!fatal && tasks.length < Math.max(RETRIED_SHARE * stage.taskCount, 1) && !facts.notable(wasted, 1000))
      return [];
    const cost = fatal ? stage.duration : Math.min(wasted, stage.duration);
    return { stage, tasks: tasks.length, cost, error: firstLine(tasks.at(0)?.error ?? stage.error ?? '') };
  });
  const ofStages = [...groupBy(found, ({ error }) => error.replace(/\d+/g, '')).values()].map(
    (group): Found => {
      const { stage, error } = group.find((each) => each.stage.job?.status === 'failed') ?? group[0];
      const tasks = total(group.map((each) => each.tasks));
      return {
        kind: 'failure',
        stageId: stage.stageId,
        title:
          stage.job?.status === 'failed'
            ? phrase('Job {jobId} failed in stage {stageId}', { jobId: stage.jobId, stageId: stage.stageId })
            : phrase('Retries in stage {stageId}', { stageId: stage.stageId }),
        message: listOf([failedTasks(tasks, group.length), error], 'SENTENCES'),
        cost: total(group.map((each) => each.cost)),
        fixes: [failureFix(error, facts)],
        lesson: 'lost-executor',
      };
    },
  );
  const explained = new Set(found.map(({ stage }) => stage.jobId));
  const jobs = facts.log.jobs.filter(({ status, jobId }) => status === 'failed' && !explained.has(jobId));
  const ofJobs = jobs.slice(0, 1).map(({ jobId, error = '', startTime, endTime = startTime }): Found => ({
    kind: 'failure',
    stageId: null,
    title: phrase('Job {jobId} failed', { jobId }),
    message: verbatim(firstLine(error)),
    cost: endTime - startTime,
    fixes: [failureFix(error, facts)],
    lesson: 'lost-executor',
  }));
  return [...ofStages, ...ofJobs];
}

/** For each host of the stage, its tasks' time, and what the other hosts took for as many rows. */
function hostTimes(
  stage: StageFacts,
): { host: string; time: number; expected: number; tasks: number; stage: StageFacts }[] {
  const weightOf = ({ metrics }: TaskRecord): number => metrics.inputRows + metrics.shuffleReadRows + 1;
  const hosts = [...groupBy(stage.tasks, (task) => task.jvm?.host ?? '')]
    .filter(([, tasks]) => tasks.length >= SLOW_HOST.tasks)
    .map(([host, tasks]) => ({
      host,
      tasks,
      pace: quantile(
        tasks.map((task) => durationOf(task) / weightOf(task)),
        0.5,
      ),
    }));
  if (hosts.length < 2) return [];
  // The lower median, so that of two hosts the quicker sets the pace.
  const usual = hosts.map(({ pace }) => pace).sort((a, b) => a - b)[(hosts.length - 1) >> 1];
  return hosts.map(({ host, tasks, pace }) => {
    const time = total(tasks.map(durationOf));
    return { host, time, expected: pace > 0 ? (time * usual) / pace : time, tasks: tasks.length, stage };
  });
}

export function slowHosts(facts: Facts): Found[] {
  return [...groupBy(facts.stages.flatMap(hostTimes), ({ host }) => host)].flatMap(([host, all]) => {
    const ratio =
      total(all.map(({ time }) => time)) / Math.max(total(all.map(({ expected }) => expected)), 1);
    const costs = all.map(({ time, expected, stage }) =>
      Math.min(Math.max(time - expected, 0) / stage.slots, stage.duration),
    );
    const cost = total(costs);
    if (ratio < SLOW_HOST.ratio || !facts.notable(cost, SLOW_HOST.costMs)) return [];
    const speculate: Fix = {
      text: phrase('Run copies of slow tasks on other hosts.'),
      code: 'spark.speculation=true',
    };
    return {
      kind: 'slow-host',
      stageId: all[costs.indexOf(costs.reduce((a, b) => Math.max(a, b)))].stage.stageId,
      title: phrase('A slow host: {host}', { host }),
      message: phrase(
        "Its {tasks} took {ratio} times as long for each row as other hosts' tasks of the same stages.",
        { tasks: counted(total(all.map(({ tasks }) => tasks)), 'task'), ratio: ratio.toFixed(1) },
      ),
      cost,
      fixes: [
        ...(facts.setting('spark.speculation') === 'true' ? [] : [speculate]),
        { text: phrase("Look at that machine's disks and load, or take it out of the cluster.") },
      ],
      lesson: 'speculation',
      shape: { kind: 'slow-host', ratio } as const,
    };
  });
}

export function outOfMemory(facts: Facts): Found[] {
  const { tasks, executors, settings } = facts.log;
  return [OUT_OF_HEAP, OUT_OF_CONTAINER].flatMap((sign) => {
    const failed = tasks.filter(({ error }) => error && sign.test(error));
    const lost = executors.filter(({ removeReason }) => removeReason && sign.test(removeReason));
    if (failed.length + lost.length === 0) return [];
    const stage = facts.stages.find(({ stageId }) => stageId === failed.at(0)?.stageId);
    const key = `spark.${facts.since(2, 3) ? '' : 'yarn.'}executor.memoryOverhead`;
    const overhead: Fix = {
      text: settings[key]
        ? phrase('Leave more room outside the heap, for Python and buffers. It was {size}.', {
            size: settings[key],
          })
        : phrase(
            'Leave more room outside the heap, for Python and buffers. It was at its default, a tenth of the heap.',
          ),
      code: settings[key]
        ? undefined
        : `${key}=${Math.ceil(Math.max(facts.heap.bytes / 4 / MIB || 0, 1024))}`,
    };
    return {
      kind: 'out-of-memory',
      stageId: stage?.stageId ?? null,
      title:
        sign === OUT_OF_HEAP
          ? phrase('The heap ran out')
          : phrase('Executors were killed, most likely for their memory'),
      message: phrase('{tasks} failed, and {lost} of {executors} went. {error}', {
        tasks: counted(failed.length, 'task'),
        lost: formatCount(lost.length),
        executors: counted(executors.length, 'executor'),
        error: firstLine(failed.at(0)?.error ?? lost[0].removeReason ?? ''),
      }),
      cost: total(failed.map(durationOf)) / Math.min(stage?.slots ?? 1, failed.length || 1),
      fixes: [
        sign === OUT_OF_HEAP ? facts.moreMemory() : overhead,
        {
          text: phrase(
            'Make the tasks smaller with more partitions, and collect no large lists for one key.',
          ),
        },
      ],
      lesson: sign === OUT_OF_HEAP ? 'reducer-out-of-memory' : 'jvm-and-yarn',
    };
  });
}

export function unusedMemory({ log, heap, stages }: Facts): Found[] {
  const working = log.executors.filter(({ totals }) => totals.completed > 0);
  const peak = working.reduce((most, { peakHeapBytes }) => Math.max(most, peakHeapBytes), 0);
  const long = log.application.endTime - log.application.startTime >= UNUSED.applicationMs;
  const sampled = working.filter(({ peakHeapBytes }) => peakHeapBytes > 0).length > working.length / 2;
  const pressed = stages.some(({ totals }) => totals.diskBytesSpilled + totals.failed > 0);
  if (!long || !sampled || pressed || !(heap.bytes >= UNUSED.heapBytes) || peak > UNUSED.share * heap.bytes)
    return [];
  return [
    {
      kind: 'unused-memory',
      stageId: null,
      title: phrase('Most of the memory was never used'),
      message: phrase(
        'The largest heap that was sampled is {peak}, of {bytes}. That costs money, and no time.',
        { peak: formatBytes(peak), bytes: formatBytes(heap.bytes) },
      ),
      cost: 0,
      fixes: [
        {
          text: phrase('Ask for less, with room for peaks between the samples.'),
          code: `${heap.key}=${sizeSetting(Math.ceil((2 * peak) / 2 ** 30) * 2 ** 30)}`,
        },
      ],
      lesson: 'memory-from-workload',
    },
  ];
}
