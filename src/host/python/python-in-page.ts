import { policyInForce, reason, ShufflebookError, unconfinedError } from '../../engine';
import { PythonCells } from './python-cells';
import { downloadPython } from './python-download';
import type { PythonHost } from './python-program';
import { pythonTrials } from './python-trials';

const HOST: PythonHost = {
  async files() {
    if (!(await policyInForce('program/policy.txt'))) throw unconfinedError();
    if (globalThis.crossOriginIsolated) return downloadPython('./');
    const why =
      'Python needs shared memory, which this page does not have. Open the site in a tab of its own, over HTTPS.';
    throw new ShufflebookError('unsupported', reason('PYTHON_NEEDS_ISOLATION', why));
  },
  spawn(hear) {
    const worker = new Worker(new URL('./browser-python.ts', import.meta.url), {
      type: 'module',
      name: 'python',
    });
    worker.addEventListener('message', ({ data }) => hear(data));
    worker.addEventListener('error', ({ message = 'its script did not load' }) =>
      hear({ kind: 'failed', message }),
    );
    return worker;
  },
};

export const openPythonCells = (): PythonCells => new PythonCells(HOST);

export const trials = pythonTrials(HOST);
