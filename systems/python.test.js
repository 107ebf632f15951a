// Lints and type-checks the Python that each pyproject.toml names.
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { pythonPackages } from './spark/session.js';
import { run } from './support/install.js';

// Ruff finds files only below its folder.
const EXPORTED = [
  'conditions',
  'behaviour',
  'log_values',
  'python_cells',
  'database',
  'task_table',
  'stream',
  'stream_state',
  'versions',
].map((name) => `../src/export/spark/python/${name}.py`);

// Our own pyspark is checked apart, since it would hide the real one from the others.
const FILES = {
  '.': ['--config pyproject.toml .', ...EXPORTED, '../bench/support/tpch.py'].join(' '),
  '../src/python': '.',
};

const CHECKS = Object.entries(FILES).flatMap(([folder, files]) =>
  [`ruff check ${files}`, `ruff format --check ${files}`, 'mypy'].map((command) => [command, folder]),
);

test.each(CHECKS)('%s finds nothing in %s', async (command, where) => {
  const { python, folder } = await pythonPackages(['ruff==0.17.5', 'mypy==2.4.1']);
  await run(python, ['-m', ...command.split(' ')], {
    cwd: fileURLToPath(new URL(where, import.meta.url)),
    env: { ...process.env, PYTHONPATH: folder },
  });
});
