// A task's events as our record of it, and the sums of such records.
import { NO_METRICS, type JvmMetrics, type RunStatus, type TaskRecord } from '../../engine';
import type { TaskTotals } from '../contract/api';
import { fieldsOf, intOf, textOf, timeOf, wholeOf, type Fields } from './fields';
import { safeText } from './secrets';

export type LoggedTask = TaskRecord & { readonly jvm: JvmMetrics };
export type Totals = { -readonly [Key in keyof TaskTotals]: number };

export const MAX_ERROR_LENGTH = 1000;
export const NANOS_PER_MS = 1e6;
const LOCALITIES = ['PROCESS_LOCAL', 'NODE_LOCAL', 'NO_PREF', 'RACK_LOCAL'];

export function noTotals(): Totals {
  return {
    completed: 0,
    failed: 0,
    killed: 0,
    active: 0,
    duration: 0,
    executorRunTime: 0,
    executorCpuTime: 0,
    jvmGcTime: 0,
    shuffleFetchWaitTime: 0,
    inputBytes: 0,
    inputRecords: 0,
    outputBytes: 0,
    outputRecords: 0,
    shuffleReadBytes: 0,
    shuffleReadRecords: 0,
    shuffleWriteBytes: 0,
    shuffleWriteRecords: 0,
    memoryBytesSpilled: 0,
    diskBytesSpilled: 0,
  };
}

export const COUNTED_AS = {
  success: 'completed',
  failed: 'failed',
  killed: 'killed',
  running: 'active',
} as const;

export function addTask(
  totals: Totals,
  { status, startTime, endTime = startTime, metrics, jvm }: LoggedTask,
): void {
  totals[COUNTED_AS[status]]++;
  totals.duration += endTime - startTime;
  totals.executorRunTime += jvm.runTime;
  totals.executorCpuTime += Math.round(jvm.cpuTime * NANOS_PER_MS);
  totals.jvmGcTime += jvm.gcTime;
  totals.shuffleFetchWaitTime += jvm.fetchWaitTime;
  totals.inputBytes += metrics.inputBytes;
  totals.inputRecords += metrics.inputRows;
  totals.outputBytes += jvm.outputBytes;
  totals.outputRecords += metrics.outputRows;
  totals.shuffleReadBytes += metrics.shuffleReadBytes;
  totals.shuffleReadRecords += metrics.shuffleReadRows;
  totals.shuffleWriteBytes += metrics.shuffleWriteBytes;
  totals.shuffleWriteRecords += metrics.shuffleWriteRows;
  totals.memoryBytesSpilled += jvm.memorySpillBytes;
  totals.diskBytesSpilled += metrics.spillBytes;
}

export function nearestLocality(level: string): TaskRecord['locality'] {
  return level === 'PROCESS_LOCAL' || level === 'NODE_LOCAL' ? level : 'ANY';
}

function statusOf(reason: string): RunStatus {
  if (reason === '') return 'running';
  if (reason === 'Success') return 'success';
  return reason === 'TaskKilled' || reason === 'TaskCommitDenied' ? 'killed' : 'failed';
}

function errorOf(end: Fields): string {
  const name = textOf(end['Class Name']) || textOf(end.Reason);
  const detail = textOf(end.Description ?? end.Message ?? end['Loss Reason'] ?? end['Kill Reason']);
  return safeText(detail ? `${name}: ${detail}` : name, MAX_ERROR_LENGTH);
}

type Placement = Pick<TaskRecord, 'jobId' | 'executorId' | 'startTime'> & Pick<JvmMetrics, 'host'>;

/** From the event of a task's start or end. */
export function taskOf(event: Fields, { jobId, executorId, host, startTime }: Placement): LoggedTask {
  const info = fieldsOf(event['Task Info']);
  const end = fieldsOf(event['Task End Reason']);
  const all = fieldsOf(event['Task Metrics']);
  const input = fieldsOf(all['Input Metrics']);
  const output = fieldsOf(all['Output Metrics']);
  const read = fieldsOf(all['Shuffle Read Metrics']);
  const written = fieldsOf(all['Shuffle Write Metrics']);
  const status = statusOf(textOf(end.Reason));
  const finish = Math.max(timeOf(info['Finish Time']) ?? 0, startTime);
  const runTime = wholeOf(all['Executor Run Time']);
  const onExecutor =
    runTime + wholeOf(all['Executor Deserialize Time']) + wholeOf(all['Result Serialization Time']);
  const resultAt = timeOf(info['Getting Result Time']) ?? finish;
  // Not the line's own text, which would keep the whole line in memory.
  const locality = LOCALITIES.find((level) => level === info.Locality) ?? 'ANY';
  return {
    taskId: wholeOf(info['Task ID']),
    jobId,
    stageId: intOf(event['Stage ID']),
    stageAttempt: intOf(event['Stage Attempt ID']),
    partitionId: intOf(info['Partition ID'], intOf(info.Index)),
    attempt: intOf(info.Attempt),
    executorId,
    status,
    locality: nearestLocality(locality),
    speculative: info.Speculative === true,
    startTime,
    endTime: status === 'running' ? undefined : finish,
    error: status === 'failed' || status === 'killed' ? errorOf(end) : undefined,
    metrics: {
      ...NO_METRICS,
      inputRows: wholeOf(input['Records Read']),
      inputBytes: wholeOf(input['Bytes Read']),
      outputRows: wholeOf(output['Records Written']),
      shuffleReadRows: wholeOf(read['Total Records Read']),
      shuffleReadBytes: wholeOf(read['Remote Bytes Read']) + wholeOf(read['Local Bytes Read']),
      shuffleWriteRows: wholeOf(written['Shuffle Records Written']),
      shuffleWriteBytes: wholeOf(written['Shuffle Bytes Written']),
      spillBytes: wholeOf(all['Disk Bytes Spilled']),
      peakExecutionMemory: wholeOf(all['Peak Execution Memory']),
    },
    jvm: {
      host,
      locality,
      runTime,
      cpuTime: wholeOf(all['Executor CPU Time']) / NANOS_PER_MS,
      gcTime: wholeOf(all['JVM GC Time']),
      fetchWaitTime: wholeOf(read['Fetch Wait Time']),
      schedulerDelay: event['Task Metrics'] ? Math.max(resultAt - startTime - onExecutor, 0) : 0,
      memorySpillBytes: wholeOf(all['Memory Bytes Spilled']),
      outputBytes: wholeOf(output['Bytes Written']),
    },
  };
}
