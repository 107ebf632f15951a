import { readdirSync, realpathSync, statSync } from 'node:fs';
import type { Distribution } from './interpreter';

const SOURCES = import.meta.glob<string>('../../python/**/*.py', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** Pyodide's own, which the machine's must not hide. */
const OWN_FOLDERS = ['dev', 'lib', 'proc'];

/** Python sees the machine's files, and starts in the working directory. */
export const NODE_DISTRIBUTION: Distribution = {
  sources: Object.fromEntries(
    Object.entries(SOURCES).map(([path, text]) => [path.replace('../../python/', ''), text]),
  ),
  async load(options) {
    const { loadPyodide } = await import('pyodide');
    const pyodide = await loadPyodide({
      ...options,
      env: { ...(process.env as Record<string, string>), ...options.env, HOME: '/', PYTHONHOME: '/' },
    });
    if (process.platform === 'win32') {
      pyodide.mountNodeFS('/work', process.cwd());
      pyodide.FS.chdir('/work');
      return pyodide;
    }
    // Only an empty folder can be mounted on.
    pyodide.FS.rmdir('/home/web_user');
    for (const name of readdirSync('/')) {
      if (OWN_FOLDERS.includes(name) || !statSync(`/${name}`, { throwIfNoEntry: false })?.isDirectory())
        continue;
      pyodide.mountNodeFS(`/${name}`, realpathSync(`/${name}`));
    }
    pyodide.FS.chdir(process.cwd());
    return pyodide;
  },
};
