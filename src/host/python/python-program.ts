// The host's side of one Python interpreter, whose variables last from run to run.
import { reason, ShufflebookError, stoppedError, throwIfStopped, type RddLink } from '../../engine';
import {
  PIECE_BYTES,
  SLOT,
  type FromPython,
  type PythonEnding,
  type PythonTask,
  type ToPython,
} from './python-protocol';

interface PythonThread {
  postMessage(message: ToPython): void;
  terminate(): unknown;
}

export interface PythonHost {
  /** What its threads need to start Python. It rejects where Python cannot run. */
  files(): Promise<unknown>;
  spawn(hear: (message: FromPython) => void): PythonThread;
}

export interface PythonServices {
  readonly link: RddLink;
  print(text: string, stream: 'stdout' | 'stderr'): void;
  /** In characters. */
  readonly printLimit?: number;
  /** Takes a variant's calls for its clock and its figures. */
  onTrialCall?(call: { clock: true } | { name: string; value: unknown }): Promise<void>;
  /** Hears when the interpreter begins to start, and when that is over. */
  onStarting?(starting: boolean): void;
  readonly signal?: AbortSignal;
}

const SIGINT = 2;
/** A program that has not heeded Stop by then loses its interpreter. */
const STOP_GRACE_MS = 2000;

export class PythonProgram {
  /** Counts the interpreters that have ended, each with its variables. */
  restarts = 0;
  #thread?: PythonThread;
  #slots: Int32Array = new Int32Array();
  #piece: Uint8Array = new Uint8Array();
  #unsent: Uint8Array = new Uint8Array();
  #hear?: (message: FromPython) => void;
  #last: Promise<unknown> = Promise.resolve();

  constructor(private readonly host: PythonHost) {}

  /** Runs take turns. An exception in the program rejects with its traceback. */
  run(task: PythonTask, services: PythonServices): Promise<PythonEnding> {
    const running = this.#last
      .then(() => this.#run(task, services))
      .finally(() => services.onStarting?.(false));
    this.#last = running.catch(() => undefined);
    return running;
  }

  close(): void {
    const [thread, hear] = [this.#thread, this.#hear];
    this.#thread = undefined;
    if (thread) this.restarts++;
    thread?.terminate();
    hear?.({ kind: 'ended', ending: { stopped: true } });
  }

  async #start(signal?: AbortSignal): Promise<PythonThread> {
    const files = await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(stoppedError()), { once: true });
      this.host.files().then(resolve, reject);
    });
    const thread = this.host.spawn((message) => this.#thread === thread && this.#hear?.(message));
    this.#slots = new Int32Array(
      new SharedArrayBuffer(Object.keys(SLOT).length * Int32Array.BYTES_PER_ELEMENT),
    );
    this.#piece = new Uint8Array(new SharedArrayBuffer(PIECE_BYTES));
    thread.postMessage({ kind: 'start', files, slots: this.#slots, piece: this.#piece });
    return (this.#thread = thread);
  }

  async #run(task: PythonTask, services: PythonServices): Promise<PythonEnding> {
    const { link, signal, printLimit = Infinity } = services;
    throwIfStopped(signal);
    services.onStarting?.(!this.#thread);
    const thread = this.#thread ?? (await this.#start(signal));
    let grace: ReturnType<typeof setTimeout> | undefined;
    const stop = (): void => {
      Atomics.store(this.#slots, SLOT.interrupt, SIGINT);
      link({ kind: 'cancel' }).catch(() => undefined);
      grace = setTimeout(() => this.close(), STOP_GRACE_MS);
    };
    signal?.addEventListener('abort', stop);
    try {
      const ending = await new Promise<PythonEnding>((resolve, reject) => {
        const fail = (error: unknown): void => (reject(error), this.close());
        this.#hear = (message) => {
          if (message.kind === 'print') services.print(message.text, message.stream);
          else if (message.kind === 'started') services.onStarting?.(false);
          else if (message.kind === 'ended') resolve(message.ending);
          else if (message.kind === 'next-piece') this.#sendPiece();
          else if (message.kind === 'call') this.#answer(message.message, services, thread).catch(fail);
          else if (message.kind === 'failed')
            fail(
              new ShufflebookError(
                'execution',
                reason('WORKER_FAILED', 'Python has ended, and lost its variables: {message}', message),
              ),
            );
        };
        Atomics.store(this.#slots, SLOT.interrupt, 0);
        thread.postMessage({ kind: 'run', task, printLimit });
      });
      if (ending.stopped || signal?.aborted) throw stoppedError();
      if (ending.error === undefined) return ending;
      const why = {
        ...reason('PYTHON_ERROR', '{traceback}', { traceback: ending.error }),
        statesPosition: true,
      };
      throw new ShufflebookError(
        'execution',
        why,
        ending.line ? { line: ending.line, column: 1 } : undefined,
      );
    } catch (error) {
      throw signal?.aborted ? stoppedError() : error;
    } finally {
      this.#hear = undefined;
      clearTimeout(grace);
      signal?.removeEventListener('abort', stop);
    }
  }

  /** A message that starts with `?` is for the host itself, and any other for the engine's gateway. */
  async #answer(
    message: string,
    { link, onTrialCall, signal }: PythonServices,
    asker: PythonThread,
  ): Promise<void> {
    let answer: string;
    if (signal?.aborted) answer = JSON.stringify({ error: { kind: 'cancelled', code: '', message: '' } });
    else if (message.startsWith('?')) {
      await onTrialCall?.(JSON.parse(message.slice(1)));
      answer = String(onTrialCall !== undefined);
    } else answer = String((await link({ kind: 'python', message })).value);
    if (asker !== this.#thread) return;
    this.#unsent = new TextEncoder().encode(answer);
    this.#sendPiece();
  }

  #sendPiece(): void {
    const piece = this.#unsent.subarray(0, PIECE_BYTES);
    this.#unsent = this.#unsent.subarray(piece.length);
    this.#piece.set(piece);
    this.#slots[SLOT.length] = piece.length;
    this.#slots[SLOT.more] = Number(this.#unsent.length > 0);
    Atomics.store(this.#slots, SLOT.ready, 1);
    Atomics.notify(this.#slots, SLOT.ready);
  }
}
