import { ShufflebookError, reason } from '../../engine';

export function closedError(): ShufflebookError {
  return new ShufflebookError('cancelled', reason('ENGINE_CLOSED', 'This Shufflebook has been closed.'));
}
