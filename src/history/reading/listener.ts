// Folds Spark's events into our records, counting as its History Server does.
import { counted, phrase, total, worded, type Reason, type TaskRecord } from '../../engine';
import type { Application, LoggedJob, LoggedStage, LogRecords } from '../contract/api';
import { Executors } from './executors';
import { clipped, fieldsOf, intOf, listOf, textOf, timeOf, wholeOf, type Fields } from './fields';
import { PLANS_KEPT, Queries } from './queries';
import { safeSettings, safeText } from './secrets';
import {
  addTask,
  COUNTED_AS,
  MAX_ERROR_LENGTH,
  noTotals,
  taskOf,
  type LoggedTask,
  type Totals,
} from './tasks';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };
type Job = Writable<Omit<LoggedJob, 'counts'>> & { readonly counts: Writable<LoggedJob['counts']> };
type Stage = Writable<LoggedStage> & { readonly totals: Totals };

interface Attempt {
  readonly record: Stage;
  /** Those that were running when it was submitted, and need it. */
  readonly jobs: readonly Job[];
}

/** Events that say nothing which is shown. */
const PASSED_OVER =
  /^SparkListener(TaskGettingResult|BlockManagerRemoved|UnpersistRDD|BlockUpdated|ResourceProfileAdded|SQLAdaptiveSQLMetricUpdates|SpeculativeTaskSubmitted|ExecutorMetricsUpdate)$/;
const MAX_NAME_LENGTH = 300;

export class Listener {
  readonly #application: Partial<Writable<Application>> = {};
  #settings: Record<string, string> = {};
  readonly #jobs = new Map<number, Job>();
  readonly #runningJobs = new Set<Job>();
  readonly #attempts = new Map<string, Attempt>();
  /** Each stage that a job has named. A stage that is skipped stands for an earlier one with the same last RDD. */
  readonly #planned = new Map<number, LogRecords['skippedStages'][number] & { readonly lastRdd: number }>();
  readonly #tasks: TaskRecord[] = [];
  readonly #runningTasks = new Map<number, Fields>();
  readonly #executors = new Executors();
  readonly #queries = new Queries();
  readonly #unknown = new Map<string, number>();
  #firstTime = Infinity;
  #lastTime = 0;

  readonly #handlers = new Map<string, (event: Fields) => void>(
    Object.entries<(event: Fields) => void>({
      LogStart: (event) => (this.#application.sparkVersion = textOf(event['Spark Version']).slice(0, 60)),
      ApplicationStart: (event) => this.#startApplication(event),
      ApplicationEnd: () => (this.#application.completed = true),
      EnvironmentUpdate: (event) => (this.#settings = safeSettings(event['Spark Properties'])),
      ExecutorAdded: (event) => this.#executors.add(event),
      ExecutorRemoved: (event) => this.#executors.remove(event),
      BlockManagerAdded: (event) => {
        const manager = fieldsOf(event['Block Manager ID']);
        this.#executors.named(manager['Executor ID'], manager.Host, event.Timestamp);
      },
      StageExecutorMetrics: (event) =>
        this.#executors.measure(event['Executor ID'], event['Executor Metrics']),
      JobStart: (event) => this.#startJob(event),
      JobEnd: (event) => this.#endJob(event),
      StageSubmitted: (event) => this.#attemptOf(fieldsOf(event['Stage Info'])),
      StageCompleted: (event) => this.#endStage(fieldsOf(event['Stage Info'])),
      TaskStart: (event) => this.#runningTasks.set(wholeOf(fieldsOf(event['Task Info'])['Task ID']), event),
      TaskEnd: (event) => this.#endTask(event),
      SQLExecutionStart: (event) => this.#queries.start(event),
      SQLAdaptiveExecutionUpdate: (event) => this.#queries.replan(event),
      SQLExecutionEnd: (event) => this.#queries.end(event),
      DriverAccumUpdates: (event) => this.#queries.measureInDriver(event),
    }).map(([name, handler]) => [`SparkListener${name}`, handler]),
  );

  hear(event: Fields): void {
    const className = textOf(event.Event);
    const name = className.slice(className.lastIndexOf('.') + 1);
    const handler = this.#handlers.get(name);
    this.#see(event.Timestamp ?? event.time);
    if (handler) handler(event);
    else if (!PASSED_OVER.test(name)) this.#unknown.set(name, (this.#unknown.get(name) ?? 0) + 1);
  }

  /** Call it once, after the last event. */
  records(): LogRecords & { readonly tasks: readonly TaskRecord[] } {
    for (const start of this.#runningTasks.values()) this.#addTask(start);
    const jobs = [...this.#jobs.values()];
    const ran = new Map([...this.#attempts.values()].map(({ record }) => [record.stageId, record]));
    const byLastRdd = new Map(
      [...ran.keys()].map((stageId) => [this.#planned.get(stageId)?.lastRdd, stageId]),
    );
    const standIn = (id: number): number =>
      ran.has(id) ? id : (byLastRdd.get(this.#planned.get(id)?.lastRdd ?? -1) ?? id);
    const queries = this.#queries.records(jobs);
    const startTime = Math.min(this.#firstTime, this.#lastTime);
    const unnamed = { id: '', name: '', user: '', sparkVersion: '', completed: false };
    return {
      application: { ...unnamed, startTime, endTime: this.#lastTime, ...this.#application },
      settings: this.#settings,
      jobs,
      stages: [...this.#attempts.values()].map(({ record }) => ({
        ...record,
        parentIds: record.parentIds.map(standIn),
      })),
      skippedStages: [...this.#planned.values()]
        .filter(({ stageId }) => !ran.has(stageId))
        .map(({ stageId, jobId, name, taskCount }) => ({ stageId, jobId, name, taskCount })),
      executors: this.#executors.records(),
      queries,
      tasks: this.#tasks,
      ...worded({ warnings: this.#warnings(queries.some(({ planTree }) => !planTree)) }),
    };
  }

  #warnings(plansDropped: boolean): Reason[] {
    const warnings: Reason[] = [];
    if (!this.#application.completed)
      warnings.push(
        phrase(
          'The log has no end: the application was still running, or was killed, or the log is cut short.',
        ),
      );
    if (plansDropped)
      warnings.push(
        phrase('Only the {plansKept} longest queries keep their plans.', { plansKept: PLANS_KEPT }),
      );
    const names = [...this.#unknown.keys()].slice(0, 5).map((name) => clipped(name, 80));
    const skipped = { events: counted(total(this.#unknown.values()), 'event'), kinds: names.join(', ') };
    if (this.#unknown.size > names.length)
      warnings.push(phrase('Skipped {events} of unknown kinds: {kinds} and others.', skipped));
    else if (names.length > 0) warnings.push(phrase('Skipped {events} of unknown kinds: {kinds}.', skipped));
    return warnings;
  }

  /** Notes that the log reaches to this time, and gives it, or else the latest so far. */
  #see(value: unknown): number {
    const time = timeOf(value);
    if (time === undefined) return this.#lastTime;
    this.#firstTime = Math.min(this.#firstTime, time);
    this.#lastTime = Math.max(this.#lastTime, time);
    return time;
  }

  #startApplication(event: Fields): void {
    const [id, attemptId, name, user] = ['App ID', 'App Attempt ID', 'App Name', 'User'].map((key) =>
      safeText(event[key], MAX_NAME_LENGTH),
    );
    Object.assign(this.#application, { id, name, user }, attemptId && { attemptId });
  }

  #startJob(event: Fields): void {
    const jobId = intOf(event['Job ID']);
    const properties = fieldsOf(event.Properties);
    const stages = listOf(event['Stage Infos']).map(fieldsOf);
    for (const info of stages) this.#plan(info, jobId);
    const last = stages.reduce(
      (a, b) => (intOf(b['Stage ID']) > intOf(a['Stage ID']) ? b : a),
      stages[0] ?? {},
    );
    const queryId = textOf(properties['spark.sql.execution.id']);
    const ofSql = safeSettings(properties, (key) => /^spark\.sql\.(?!.*\.id$)/.test(key));
    const job: Job = {
      jobId,
      group: safeText(properties['spark.jobGroup.id'], MAX_NAME_LENGTH) || undefined,
      queryId: /^\d{1,15}$/.test(queryId) ? Number(queryId) : undefined,
      description: safeText(properties['spark.job.description'] ?? last['Stage Name'], MAX_NAME_LENGTH),
      pool: safeText(properties['spark.scheduler.pool'], MAX_NAME_LENGTH) || 'default',
      settings: Object.fromEntries(
        Object.entries(ofSql).filter(([key, value]) => value !== this.#settings[key]),
      ),
      status: 'running',
      startTime: this.#see(event['Submission Time']),
      stageIds: listOf(event['Stage IDs']).map((id) => intOf(id)),
      counts: { completed: 0, failed: 0, killed: 0, active: 0 },
    };
    this.#jobs.set(jobId, job);
    this.#runningJobs.add(job);
  }

  #plan(info: Fields, jobId: number): void {
    const stageId = intOf(info['Stage ID']);
    if (this.#planned.has(stageId)) return;
    const lastRdd = listOf(info['RDD Info']).reduce<number>(
      (last, rdd) => Math.max(last, intOf(fieldsOf(rdd)['RDD ID'])),
      -1,
    );
    const name = safeText(info['Stage Name'], MAX_NAME_LENGTH);
    const taskCount = intOf(info['Number of Tasks']);
    this.#planned.set(stageId, {
      stageId,
      jobId,
      name,
      taskCount,
      lastRdd: lastRdd < 0 ? -2 - stageId : lastRdd,
    });
  }

  #endJob(event: Fields): void {
    const job = this.#jobs.get(intOf(event['Job ID']));
    if (!job) return;
    const result = fieldsOf(event['Job Result']);
    job.status = result.Result === 'JobSucceeded' ? 'success' : 'failed';
    job.endTime = Math.max(this.#see(event['Completion Time']), job.startTime);
    job.error = safeText(fieldsOf(result.Exception).Message, MAX_ERROR_LENGTH) || undefined;
    this.#runningJobs.delete(job);
  }

  /** `info` is a stage's, or a task's event if the log lacks the start of its stage. */
  #attemptOf(info: Fields): Attempt {
    const [stageId, attempt] = [intOf(info['Stage ID']), intOf(info['Stage Attempt ID'])];
    const key = `${stageId}.${attempt}`;
    const known = this.#attempts.get(key);
    if (known) return known;
    const jobs = [...this.#runningJobs].filter(({ stageIds }) => stageIds.includes(stageId));
    const record: Stage = {
      stageId,
      attempt,
      jobId: jobs.at(0)?.jobId ?? this.#planned.get(stageId)?.jobId ?? -1,
      name: safeText(info['Stage Name'], MAX_NAME_LENGTH),
      parentIds: listOf(info['Parent IDs']).map((id) => intOf(id)),
      status: 'running',
      taskCount: intOf(info['Number of Tasks']),
      startTime: this.#see(info['Submission Time']),
      totals: noTotals(),
    };
    this.#attempts.set(key, { record, jobs });
    return { record, jobs };
  }

  #endStage(info: Fields): void {
    const { record } = this.#attemptOf(info);
    record.status = typeof info['Failure Reason'] === 'string' ? 'failed' : 'success';
    record.error = safeText(info['Failure Reason'], MAX_ERROR_LENGTH) || undefined;
    // Spark 2 may log a stage's submission without its time.
    record.startTime = timeOf(info['Submission Time']) ?? record.startTime;
    record.endTime = Math.max(this.#see(info['Completion Time']), record.startTime);
    this.#queries.measureInStage(record.stageId, info.Accumulables);
  }

  #endTask(event: Fields): void {
    const info = fieldsOf(event['Task Info']);
    this.#runningTasks.delete(wholeOf(info['Task ID']));
    if (event['Task Executor Metrics'])
      this.#executors.measure(info['Executor ID'], event['Task Executor Metrics']);
    if (fieldsOf(event['Task End Reason']).Reason !== 'Resubmitted') return this.#addTask(event);
    // The task has ended before, and now its output is lost with its executor.
    const { record, jobs } = this.#attemptOf(event);
    const executor = this.#executors.named(info['Executor ID']);
    for (const counts of [record.totals, executor.totals, ...jobs.map((job) => job.counts)]) counts.failed++;
  }

  #addTask(event: Fields): void {
    const info = fieldsOf(event['Task Info']);
    const startTime = this.#see(info['Launch Time']);
    const { record, jobs } = this.#attemptOf(event);
    const executor = this.#executors.named(info['Executor ID'], info.Host, startTime);
    const task: LoggedTask = taskOf(event, {
      jobId: record.jobId,
      executorId: executor.executorId,
      host: executor.host,
      startTime,
    });
    this.#see(task.endTime);
    this.#tasks.push(task);
    addTask(record.totals, task);
    addTask(executor.totals, task);
    for (const job of jobs) job.counts[COUNTED_AS[task.status]]++;
  }
}
