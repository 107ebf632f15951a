import type { Batch } from '../batch/batch';
import { ShufflebookError } from '../core/errors';
import { reason } from '../core/reason';
import { batchMaker, holdsObjects } from './rdd/endings';
import { NotSerializable, PLAIN_DATA } from '../contract/rdd/plain-data';
import { TaskScope } from './rdd/task-scope';
import { ProgramInputs } from './program-inputs';
import type { ResolvedFragment, ResolvedProgram } from '../contract/executor-protocol';
import type { TaskContext } from './memory/task-context';

/** Runs a JavaScript pipeline over its inputs, and yields its result in pieces. */
export async function* runProgram(
  fragment: ResolvedProgram,
  task: TaskContext,
  runStatement: (fragment: ResolvedFragment, task: TaskContext) => AsyncIterable<Batch>,
): AsyncGenerator<Batch> {
  const scope = new TaskScope();
  try {
    const chunks = await new ProgramInputs(task, scope, (query) => runStatement(query, task)).open(fragment);
    const makeBatch = batchMaker(fragment.program.ending, scope, task.keys);
    for await (const chunk of chunks) {
      const batch = makeBatch(chunk);
      task.gaveObjects ||= holdsObjects(fragment.program.ending, chunk);
      yield batch;
    }
    task.accumulatorUpdates = scope.updates();
  } catch (error) {
    if (!(error instanceof NotSerializable)) throw error;
    throw new ShufflebookError(
      'execution',
      reason('RECORD_NOT_SERIALIZABLE', 'A record is not serializable: it holds {message}. {plainData}', {
        message: error.message,
        plainData: PLAIN_DATA,
      }),
    );
  } finally {
    task.metrics.closureBytes = scope.closureBytes;
    // A `take` leaves its last statement unread.
    task.environment.relations.unbind();
  }
}
