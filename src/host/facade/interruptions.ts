import { ShufflebookError } from '../../engine';

export function closedError(): ShufflebookError {
  return new ShufflebookError('cancelled', 'This Shufflebook has been closed.');
}
