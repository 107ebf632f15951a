import type {
  EngineEvent,
  ExecutorRecord,
  JobRecord,
  QueryRecord,
  StageRecord,
  TaskRecord,
} from '../../contract/events';

export interface LogLimits {
  /** Also the limit on queries, and on executors. */
  readonly jobs: number;
  readonly tasks: number;
}

interface LoggedJob {
  record: JobRecord;
  readonly stages: Map<number, StageRecord>;
  readonly tasks: Map<number, TaskRecord>;
}

/** The latest state of each record. Past its limits it forgets the oldest finished jobs, each as a whole. */
export class EventLog {
  readonly #limits: LogLimits;
  readonly #listeners = new Set<(event: EngineEvent) => void>();
  readonly #executors = new Map<number, ExecutorRecord>();
  readonly #queries = new Map<number, QueryRecord>();
  readonly #jobs = new Map<number, LoggedJob>();
  #taskCount = 0;

  constructor(limits: LogLimits = { jobs: 1000, tasks: 50_000 }) {
    this.#limits = limits;
  }

  emit(event: EngineEvent): void {
    this.#record(event);
    for (const listener of this.#listeners) listener(event);
  }

  /** Returns a function that unsubscribes. A listener is called from within the scheduler, and must not throw. */
  subscribe(listener: (event: EngineEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Executors, then the queries and jobs of one group or of all, each job followed by its stages and tasks. */
  events(group?: string): EngineEvent[] {
    const wanted = (record: QueryRecord | JobRecord): boolean =>
      group === undefined || record.group === group;
    const events: EngineEvent[] = [];
    for (const record of this.#executors.values()) events.push({ kind: 'executor', record });
    for (const record of this.#queries.values()) if (wanted(record)) events.push({ kind: 'query', record });
    for (const job of this.#jobs.values()) {
      if (!wanted(job.record)) continue;
      events.push({ kind: 'job', record: job.record });
      for (const record of job.stages.values()) events.push({ kind: 'stage', record });
      for (const record of job.tasks.values()) events.push({ kind: 'task', record });
    }
    return events;
  }

  #record({ kind, record }: EngineEvent): void {
    switch (kind) {
      case 'executor':
        this.#executors.set(record.executorId, record);
        return trim(this.#executors, this.#limits.jobs, ({ status }) => status === 'dead');
      case 'query':
        this.#queries.set(record.queryId, record);
        return trim(this.#queries, this.#limits.jobs, () => true);
      case 'job': {
        const job = this.#jobs.get(record.jobId) ?? { record, stages: new Map(), tasks: new Map() };
        job.record = record;
        this.#jobs.set(record.jobId, job);
        return this.#trimJobs(record.jobId);
      }
      case 'stage':
        this.#jobs.get(record.jobId)?.stages.set(record.stageId, record);
        return;
      case 'task': {
        const tasks = this.#jobs.get(record.jobId)?.tasks;
        if (tasks && !tasks.has(record.taskId)) this.#taskCount++;
        tasks?.set(record.taskId, record);
      }
    }
  }

  #trimJobs(keptJobId: number): void {
    for (const [jobId, job] of this.#jobs) {
      if (this.#jobs.size <= this.#limits.jobs && this.#taskCount <= this.#limits.tasks) return;
      if (job.record.status === 'running' || jobId === keptJobId) continue;
      this.#jobs.delete(jobId);
      this.#taskCount -= job.tasks.size;
    }
  }
}

function trim<T>(records: Map<number, T>, limit: number, evictable: (record: T) => boolean): void {
  for (const [id, record] of records) {
    if (records.size <= limit) return;
    if (evictable(record)) records.delete(id);
  }
}
