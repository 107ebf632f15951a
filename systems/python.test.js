// Lints and type-checks the Python that pyproject.toml names.
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { pythonPackages } from './spark/session.js';
import { run } from './support/install.js';

// Ruff finds files only below its folder.
const RUFF_FILES =
  '--config pyproject.toml . ../src/export/spark/python/conditions.py ../src/export/spark/python/behaviour.py ../src/export/spark/python/log_values.py';

test.each([`ruff check ${RUFF_FILES}`, `ruff format --check ${RUFF_FILES}`, 'mypy'])(
  '%s finds nothing',
  async (command) => {
    const { python, folder } = await pythonPackages(['ruff==0.17.5', 'mypy==2.4.1']);
    await run(python, ['-m', ...command.split(' ')], {
      cwd: fileURLToPath(new URL('.', import.meta.url)),
      env: { ...process.env, PYTHONPATH: folder },
    });
  },
);
