import { resetWorkArrays } from './columnar/work-arrays';
import { reason } from '../core/reason';
import type { Batch } from '../batch/batch';
import { recycleColumns } from '../batch/column-pool';
import { concatBatches } from '../batch/concat';
import { batchBytes } from '../batch/layout';
import { ShufflebookError } from '../core/errors';
import { python } from '../core/python';
import { PYTHON_NOTES } from '../contract/rdd/program';
import { resultTooLarge, RetryableError } from '../contract/failures';
import { writeShuffle } from './shuffle/writer';
import { writeFiles } from './file-writer';
import { blockKeysOf, runFragment } from './fragment-runner';
import {
  type TaskFailure,
  type TaskReport,
  type TaskRequest,
  type TaskResult,
} from '../contract/executor-protocol';
import type { Rows } from './memory/file-cache';
import type { TaskContext } from './memory/task-context';

/** Runs one task. A failure is part of the report, since a thrown error would lose its kind on the way. */
export async function runTask(request: TaskRequest, task: TaskContext): Promise<TaskReport> {
  const { duckdb, fileCache, blocks, shuffleGroups } = task.environment;
  const start = performance.now();
  recycleColumns();
  duckdb.opened?.functions.beginTask();
  const outcome = await produce(request, task).catch((error: unknown) => failure(error, task));
  const fatal = outcome.kind === 'failure' && outcome.fatal;
  const notes = task.pythonStartTime === undefined ? undefined : python('end_task');
  const updates = [...(task.accumulatorUpdates ?? []), ...(notes ? [[PYTHON_NOTES, notes]] : [])];
  resetWorkArrays();
  await task.memory.close();
  task.metrics.heapBytes = duckdb.opened?.heapBytes ?? 0;
  for (const [counter, rows] of duckdb.opened?.functions.takeRowCounts() ?? []) task.countRows(counter, rows);
  return {
    outcome,
    runner: task.runner,
    fallback: task.fallback,
    pythonStartTime: task.pythonStartTime,
    metrics: task.metrics,
    accumulatorUpdates: updates.length > 0 ? updates : undefined,
    rowCounts: task.rowCounts,
    blockChanges: new Map(
      fatal ? [] : [...fileCache.endTask(), ...blocks.endTask(), ...shuffleGroups.endTask()],
    ),
    replicas: blocks.takeReplicas(),
    duration: performance.now() - start,
  };
}

async function produce({ fragment, output }: TaskRequest, task: TaskContext): Promise<TaskResult> {
  const { metrics, environment } = task;
  await environment.blocks.beginTask(blockKeysOf(fragment), task);
  const batches = runFragment(fragment, task, 'borrowed');
  switch (output.kind) {
    case 'collect': {
      const pieces: Batch[] = [];
      let bytes = 0;
      for await (const batch of batches) {
        bytes += batchBytes(batch);
        if (bytes > output.maxBytes) throw resultTooLarge();
        metrics.outputRows += batch.length;
        pieces.push(batch);
      }
      return { kind: 'collect', batch: concatBatches(fragment.types, pieces) };
    }
    case 'shuffle':
      return { kind: 'shuffle', output: await writeShuffle(batches, fragment.types, output, task) };
    case 'write': {
      const { layout, filePrefix, keep } = output;
      const types = fragment.types.slice(0, layout.width);
      const kept = (fileId: string, rows: Rows): void =>
        environment.fileCache.keepWritten(fileId, types, rows);
      const files = await writeFiles(
        batches,
        fragment.types,
        layout,
        filePrefix,
        environment.files,
        keep ? kept : undefined,
      );
      metrics.outputRows = files.reduce((sum, file) => sum + file.rows, 0);
      return { kind: 'write', files };
    }
  }
}

function failure(error: unknown, { environment }: TaskContext): TaskFailure {
  const fatal = environment.duckdb.opened?.recover() === false;
  if (!fatal) environment.relations.unbind();
  if (error instanceof ShufflebookError) {
    return {
      kind: 'failure',
      errorKind: error.kind,
      reason: error.reason,
      fatal,
      retryable: error instanceof RetryableError,
    };
  }
  const cause = error instanceof Error ? error.message : String(error);
  return {
    kind: 'failure',
    errorKind: 'execution',
    reason: reason('TASK_FAILED', 'A task failed: {cause}', { cause }),
    fatal,
  };
}
