// Small stages written by hand, for tests of what lies below the planner.
import { Settings } from '../core/settings/settings';
import type { Batch } from '../batch/batch';
import { INT, type DataType, type Value } from '../core/types';
import { rowsOf } from '../batch/values';
import type { Runtime } from '../driver/execution/runtime';
import type { Job, JobOptions, Shuffle, StageResult } from '../driver/scheduler/cluster';
import type { Fragment, ShuffleLayout, StageSpec, TaskInput } from '../contract/stage';
import type { TEST_SOURCES } from './sources';

export async function inJob<T>(
  runtime: Runtime,
  work: (job: Job) => Promise<T>,
  options: Partial<JobOptions> = {},
): Promise<T> {
  const job = runtime.cluster.startJob({ description: 'test', settings: new Settings(), ...options });
  try {
    const result = await work(job);
    job.end();
    return result;
  } catch (error) {
    job.end(error);
    throw error;
  }
}

export function stage(tasks: readonly Fragment[], types: readonly DataType[] = [INT]): StageSpec {
  return { name: 'test', tasks, types };
}

export function task(sql: string, ...inputs: TaskInput[]): Fragment {
  return { sql, inputs };
}

/** The relation `t`, from a test source. */
export function source(
  name: keyof typeof TEST_SOURCES,
  args: object = {},
  types: DataType[] = [INT],
): TaskInput {
  return { kind: 'source', relation: 't', types, source: name, args };
}

export function byHash(partitions: number, width = 1): ShuffleLayout {
  return { partitions, width, partitioner: { kind: 'hash', columns: [0] } };
}

/** A task for each reducer, which knows its blocks as `s`. */
export function reducers(
  shuffle: Shuffle,
  count: number,
  sql: string,
  types: DataType[] = [INT],
): Fragment[] {
  const { shuffleId, blockRows } = shuffle;
  return Array.from({ length: count }, (_, r) =>
    task(sql, {
      kind: 'shuffle',
      relation: 's',
      types,
      shuffleId,
      maps: [0, blockRows.length],
      reducers: [r, r + 1],
    }),
  );
}

export function collected({ output }: StageResult<Batch[]>): Value[][] {
  return output.flatMap(rowsOf);
}
