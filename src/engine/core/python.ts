// An executor's Python. The host starts it, and only once a task has a Python function to call.
import { ShufflebookError } from './errors';
import { reason } from './reason';
import { checkUserCodeAllowed } from './user-code';

/** Calls a function of the module `pyspark._worker`. It throws a Python exception as its traceback. */
export type PythonWorker = (name: string, ...args: unknown[]) => string | undefined;

let start: (() => Promise<PythonWorker>) | undefined;
let starting: Promise<void> | undefined;
let worker: PythonWorker | undefined;

export function providePython(starter: () => Promise<PythonWorker>): void {
  start = starter;
}

/** Gives the milliseconds that it had to wait. */
export async function needPython(): Promise<number> {
  if (worker) return 0;
  checkUserCodeAllowed();
  if (!start) throw new ShufflebookError('unsupported', reason('NO_PYTHON', 'This engine has no Python.'));
  const began = performance.now();
  await (starting ??= start().then(
    (started) => void (worker = started),
    (error: unknown) => {
      starting = undefined;
      throw error;
    },
  ));
  return performance.now() - began;
}

export function python(name: string, ...args: unknown[]): string | undefined {
  if (!worker) throw new Error('Python has not started.');
  return worker(name, ...args);
}
