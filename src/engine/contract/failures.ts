import { ShufflebookError } from '../core/errors';
import { reason, type Reason } from '../core/reason';
import type { RunStatus } from './events';

/** Thrown in a task when another attempt may succeed: by user code, or by an injected fault. */
export class RetryableError extends ShufflebookError {
  constructor(why: Reason) {
    super('execution', why);
  }
}

export function stopped(): ShufflebookError {
  return new ShufflebookError('cancelled', reason('CANCELLED', 'The job was stopped.'));
}

export function engineClosed(): ShufflebookError {
  return new ShufflebookError('cancelled', reason('ENGINE_CLOSED', 'The engine is closed.'));
}

export function resultTooLarge(): ShufflebookError {
  return new ShufflebookError(
    'execution',
    reason(
      'RESULT_TOO_LARGE',
      'The result is larger than `spark.driver.maxResultSize`. Add a LIMIT, aggregate it, or write it to a table.',
    ),
  );
}

export function statusAfter(error: unknown): RunStatus {
  return error instanceof ShufflebookError && error.kind === 'cancelled' ? 'killed' : 'failed';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
