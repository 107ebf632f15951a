import { providePython, type PythonWorker } from '../core/python';
import type { ExecutorApi } from '../contract/executor-protocol';

/** The host's way to start Python, from what its platform's `pythonFiles` gave. */
export type OpenPython = (files: unknown) => Promise<PythonWorker>;

/** Has the first task that needs Python ask the driver for its files. */
export function pythonSupply(open?: OpenPython): Pick<ExecutorApi, 'wantsPython' | 'openPython'> {
  let want: () => void;
  let supply: ExecutorApi['openPython'];
  const nextWish = (): Promise<void> => new Promise((resolve) => (want = resolve));
  let wanted = nextWish();
  if (open) {
    providePython(async () => {
      const outcome = await new Promise<Parameters<typeof supply>[0]>((resolve) => {
        supply = resolve;
        want();
      });
      if ('failure' in outcome) throw new Error(outcome.failure);
      return open(outcome.files);
    });
  }
  return {
    wantsPython: () => wanted,
    openPython(outcome) {
      wanted = nextWish();
      supply(outcome);
    },
  };
}
