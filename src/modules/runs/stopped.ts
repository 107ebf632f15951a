import { ShufflebookError } from '../../engine';

export function stoppedError(): ShufflebookError {
  return new ShufflebookError('cancelled', 'Stopped.');
}
