import { fieldsIn, reason, reasonText, type Reason } from './reason';

/** A place in a SQL text, counted from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export type ErrorKind =
  | 'syntax'
  | 'analysis'
  | 'unsupported'
  | 'setting'
  | 'parameter'
  | 'input'
  | 'storage'
  | 'execution'
  | 'cancelled';

/** A `ShufflebookError` as it crosses threads. */
export interface ErrorData {
  readonly kind: ErrorKind;
  readonly reason: Reason;
  readonly position?: Position;
}

/** An error that a user can act on. Its message stands alone, place included, and is shown without a stack. */
export class ShufflebookError extends Error implements ErrorData {
  override readonly name = 'ShufflebookError';
  /** What went wrong, without its place. */
  readonly reason: Reason;

  /** A reason is worded after its position. Plain text is the whole message as it stands, and has the code `OTHER`. */
  constructor(
    readonly kind: ErrorKind,
    why: Reason | string,
    readonly position?: Position,
  ) {
    super(
      typeof why === 'string' ? why : placeText(why.statesPosition ? undefined : position) + reasonText(why),
    );
    this.reason = typeof why === 'string' ? reason('OTHER', '{message}', { message: why }) : why;
  }

  get code(): string {
    return this.reason.code;
  }

  get parameters(): Reason['parameters'] {
    return this.reason.parameters;
  }

  /** The parameter or option that is at fault, or the first of several. */
  get field(): string | undefined {
    return fieldsIn(this.reason)[0];
  }
}

function placeText(position: Position | undefined): string {
  return position ? `Line ${position.line}, column ${position.column}: ` : '';
}

export function errorData({ kind, reason, position }: ErrorData): ErrorData {
  return { kind, reason, position };
}

export function errorFrom({ kind, reason, position }: ErrorData): ShufflebookError {
  return new ShufflebookError(kind, reason, position);
}

/** The same error, placed in a SQL text. One that already has a place keeps it. */
export function placed(error: ShufflebookError, position: Position): ShufflebookError {
  return error.position ? error : errorFrom({ ...errorData(error), position });
}

/** What a call rejects with when its signal is aborted. */
export function stoppedError(): ShufflebookError {
  return new ShufflebookError('cancelled', reason('CANCELLED', 'Stopped.'));
}

export function throwIfStopped(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw stoppedError();
}
