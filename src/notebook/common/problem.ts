import { t } from '#messages';
import { reasonText, ShufflebookError, type ErrorKind, type Position, type Reason } from '../../engine';
import { word } from './engine-text';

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
    return { kind: error.kind, message: messageOf(error), position: error.position, reason: error.reason };
  }
  return { kind: 'internal', message: error instanceof Error ? error.message : String(error) };
}

function messageOf({ message, reason, position }: ShufflebookError): string {
  const cause = word(reason);
  if (cause === reasonText(reason)) return message;
  return position && !reason.statesPosition
    ? t('Line {line}, column {column}: {cause}', { ...position, cause })
    : cause;
}
