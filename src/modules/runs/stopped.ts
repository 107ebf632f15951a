import { ShufflebookError, reason } from '../../engine';

export function stoppedError(): ShufflebookError {
  return new ShufflebookError('cancelled', reason('CANCELLED', 'Stopped.'));
}
