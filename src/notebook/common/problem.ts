import { ShufflebookError, type ErrorKind, type Position, type Reason } from '../../engine';

/** An error as plain data, ready to show. */
export interface Problem {
  readonly kind: ErrorKind | 'internal';
  readonly message: string;
  readonly position?: Position;
  /** Absent for an internal error, and in results that an earlier release stored. */
  readonly reason?: Reason;
}

export function toProblem(error: unknown): Problem {
  if (error instanceof ShufflebookError) {
    return { kind: error.kind, message: error.message, position: error.position, reason: error.reason };
  }
  return { kind: 'internal', message: error instanceof Error ? error.message : String(error) };
}
