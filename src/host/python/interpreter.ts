// Starts Pyodide with our `pyspark` in it, for a driver program or for an executor.
import type { loadPyodide, PyodideAPI } from 'pyodide';
import type { PythonWorker } from '../../engine';

export type PyodideOptions = NonNullable<Parameters<typeof loadPyodide>[0]>;

/** A platform's way to Pyodide, and the text of each file of src/python by its path there. */
export interface Distribution {
  load(options: PyodideOptions): Promise<PyodideAPI>;
  readonly sources: Readonly<Record<string, string>>;
}

const PACKAGES = '/lib/shufflebook';

export async function startInterpreter({ load, sources }: Distribution): Promise<PyodideAPI> {
  // With one seed, a string hashes alike on every executor.
  const pyodide = await load({
    env: { PYTHONHASHSEED: '0', PYTHONPATH: PACKAGES, PYTHONDONTWRITEBYTECODE: '1' },
    stdin: () => null,
  });
  for (const [path, text] of Object.entries(sources)) {
    pyodide.FS.mkdirTree(`${PACKAGES}/${path}`.replace(/\/[^/]*$/, ''));
    pyodide.FS.writeFile(`${PACKAGES}/${path}`, text);
  }
  pyodide.runPython('import importlib; importlib.invalidate_caches()');
  return pyodide;
}

export async function startPythonWorker(distribution: Distribution): Promise<PythonWorker> {
  const { call } = (await startInterpreter(distribution)).pyimport('pyspark._worker') as {
    call: PythonWorker;
  };
  return (name, ...args) => {
    const answer = call(name, ...args);
    if (answer?.startsWith('!')) throw new Error(answer.slice(1));
    return answer?.slice(1);
  };
}
