// A log with the names and values of Spark's REST API.
import { groupBy, type PlanOperator, type RunStatus } from '../engine';
import type {
  EventLog,
  LoggedExecutor,
  LoggedJob,
  LoggedQuery,
  LoggedStage,
  TaskCounts,
} from './contract/api';

const JOB_STATUS = { running: 'RUNNING', success: 'SUCCEEDED', failed: 'FAILED', killed: 'FAILED' };
const STAGE_STATUS = { ...JOB_STATUS, running: 'ACTIVE', success: 'COMPLETE' };
const QUERY_STATUS = { ...JOB_STATUS, success: 'COMPLETED' };

function restTime(time: number | undefined): string | undefined {
  return time === undefined ? undefined : new Date(time).toISOString().replace('Z', 'GMT');
}

function taskCounts({ active, failed, killed }: TaskCounts): object {
  return { numActiveTasks: active, numFailedTasks: failed, numKilledTasks: killed };
}

function jobData(job: LoggedJob): object {
  return {
    jobId: job.jobId,
    description: job.description,
    jobGroup: job.group,
    submissionTime: restTime(job.startTime),
    completionTime: restTime(job.endTime),
    stageIds: job.stageIds,
    status: JOB_STATUS[job.status],
    numCompletedTasks: job.counts.completed,
    ...taskCounts(job.counts),
  };
}

function stageData(stage: LoggedStage): object {
  const { completed, failed, killed, active, duration, ...metrics } = stage.totals;
  return {
    stageId: stage.stageId,
    attemptId: stage.attempt,
    name: stage.name,
    status: STAGE_STATUS[stage.status],
    submissionTime: restTime(stage.startTime),
    completionTime: restTime(stage.endTime),
    failureReason: stage.error,
    numTasks: stage.taskCount,
    numCompleteTasks: completed,
    ...taskCounts({ completed, failed, killed, active }),
    totalDuration: duration,
    ...metrics,
  };
}

function executorSummary({ name, host, cores, status, totals, ...executor }: LoggedExecutor): object {
  return {
    id: name,
    host,
    isActive: status !== 'dead',
    totalCores: cores,
    addTime: restTime(executor.addTime),
    removeTime: restTime(executor.removeTime),
    removeReason: executor.removeReason,
    activeTasks: totals.active,
    failedTasks: totals.failed,
    completedTasks: totals.completed,
    totalTasks: totals.active + totals.failed + totals.completed + totals.killed,
    totalDuration: totals.duration,
    totalGCTime: totals.jvmGcTime,
    totalInputBytes: totals.inputBytes,
    totalShuffleRead: totals.shuffleReadBytes,
    totalShuffleWrite: totals.shuffleWriteBytes,
  };
}

/** Its metrics are numbers, where Spark has text. */
function planGraph(root: PlanOperator | undefined): object {
  const nodes: object[] = [];
  const edges: object[] = [];
  const visit = ({ name, metrics, children }: PlanOperator): number => {
    const nodeId = nodes.length;
    nodes.push({ nodeId, nodeName: name, metrics });
    for (const child of children) edges.push({ fromId: visit(child), toId: nodeId });
    return nodeId;
  };
  if (root) visit(root);
  return { nodes, edges };
}

function executionData(query: LoggedQuery, jobs: readonly LoggedJob[], now: number): object {
  const ids = (wanted: RunStatus): number[] =>
    jobs.filter(({ status }) => status === wanted).map(({ jobId }) => jobId);
  return {
    id: query.queryId,
    status: QUERY_STATUS[query.status],
    description: query.sql,
    planDescription: query.plan,
    submissionTime: restTime(query.startTime),
    duration: (query.endTime ?? now) - query.startTime,
    runningJobIds: ids('running'),
    successJobIds: ids('success'),
    failedJobIds: ids('failed'),
    errorMessage: query.error,
    ...planGraph(query.planTree?.root),
  };
}

export function asRest(log: EventLog): object {
  const { id, name, attemptId, user, sparkVersion, startTime, endTime, completed } = log.application;
  const attempt = {
    attemptId,
    startTime: restTime(startTime),
    endTime: restTime(endTime),
    duration: endTime - startTime,
    sparkUser: user,
    completed,
    appSparkVersion: sparkVersion,
  };
  const jobsOf = groupBy(log.jobs, (job) => job.queryId);
  const waiting = new Set(log.jobs.flatMap(({ status, stageIds }) => (status === 'running' ? stageIds : [])));
  return {
    application: { id, name, ...attempt, attempts: [attempt], sparkProperties: Object.entries(log.settings) },
    jobs: log.jobs.map(jobData),
    stages: [
      ...log.stages.map(stageData),
      ...log.skippedStages.map(({ stageId, name, taskCount }) => {
        return {
          stageId,
          attemptId: 0,
          name,
          status: waiting.has(stageId) ? 'PENDING' : 'SKIPPED',
          numTasks: taskCount,
        };
      }),
    ],
    executors: log.executors.map(executorSummary),
    queries: log.queries.map((query) => executionData(query, jobsOf.get(query.queryId) ?? [], endTime)),
    time: log.time,
    findings: log.findings,
    warnings: log.warnings,
  };
}
