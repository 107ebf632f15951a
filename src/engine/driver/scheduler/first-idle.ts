import type { EventLog } from '../events/event-log';

const IDLE_MS = 1000;
/** On a slow machine, the page and the parser take more than a second to come up with the first job. */
const FIRST_JOB_MS = 3000;

/** Settles once no job has run for a second, or none has come at all. */
export function firstIdle(log: EventLog): Promise<void> {
  return new Promise((resolve) => {
    const running = new Set<number>();
    const end = (): void => {
      unsubscribe();
      resolve();
    };
    let timer = setTimeout(end, FIRST_JOB_MS);
    const unsubscribe = log.subscribe(({ kind, record }) => {
      if (kind !== 'job') return;
      clearTimeout(timer);
      if (record.status === 'running') running.add(record.jobId);
      else running.delete(record.jobId);
      if (running.size === 0) timer = setTimeout(end, IDLE_MS);
    });
  });
}
