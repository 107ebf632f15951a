import type { EngineEvent } from '../engine';
import type { Shufflebook } from '../host/api';
import { createShufflebook } from '../host/node';
import type { Pair } from './arguments';
import { showProgress, warn } from './terminal/output';

export interface ClusterOptions {
  readonly conf?: readonly Pair[];
}

/** Shows the stage that last finished a task, as Spark's console does. */
function progressListener(): (events: readonly EngineEvent[]) => void {
  const stages = new Map<number, { total: number; done: number }>();
  return (events) => {
    let line: string | undefined;
    for (const { kind, record } of events) {
      if (kind !== 'stage' && kind !== 'task') continue;
      const stage = stages.get(record.stageId) ?? { total: 0, done: 0 };
      stages.set(record.stageId, stage);
      if (kind === 'stage') stage.total = record.taskCount;
      else if (record.status === 'success') stage.done++;
      line = `[Stage ${record.stageId}: ${stage.done} of ${stage.total} tasks]`;
    }
    if (line) showProgress(line);
  };
}

/** Gives a command its own engine, with a temporary catalog. */
export async function withCluster(
  options: ClusterOptions,
  work: (shufflebook: Shufflebook) => Promise<void>,
): Promise<void> {
  const conf = Object.fromEntries(options.conf ?? []);
  const shufflebook = await createShufflebook({ conf, onWarning: warn });
  shufflebook.subscribe(progressListener());
  try {
    await work(shufflebook);
  } finally {
    await shufflebook.close();
    showProgress('');
  }
}
