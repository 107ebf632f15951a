import { ShufflebookError } from '../core/errors';
import type { RunStatus } from './events';

/** Thrown in a task when another attempt may succeed: by user code, or by an injected fault. */
export class RetryableError extends ShufflebookError {
  constructor(message: string) {
    super('execution', message);
  }
}

export function stopped(): ShufflebookError {
  return new ShufflebookError('cancelled', 'The job was stopped.');
}

export function engineClosed(): ShufflebookError {
  return new ShufflebookError('cancelled', 'The engine is closed.');
}

export function resultTooLarge(): ShufflebookError {
  return new ShufflebookError(
    'execution',
    'The result is larger than `spark.driver.maxResultSize`. Add a LIMIT, aggregate it, or write it to a table.',
  );
}

export function statusAfter(error: unknown): RunStatus {
  return error instanceof ShufflebookError && error.kind === 'cancelled' ? 'killed' : 'failed';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
