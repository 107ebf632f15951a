import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function messages(rule, filePath, code) {
  const [result] = await eslint.lintText(code, { filePath });
  expect(result.fatalErrorCount).toBe(0);
  return result.messages.filter(({ ruleId }) => ruleId === rule).map(({ message }) => message);
}

const direction = (file, code) => messages('shufflebook/import-direction', file, code);

test.each([
  ['src/engine/sql/a.ts', `import '../../ingest';`, 'engine may not import ingest'],
  ['src/ingest/a.ts', `export * from '../modules/sessions/b';`, 'ingest may not import modules'],
  ['src/modules/a.ts', `await import('../host/api');`, 'modules may not import host'],
  ['src/modules/a.ts', `export type A = import('../host/api').A;`, 'modules may not import host'],
  ['src/cli/a.ts', `export { b } from '../notebook/b';`, 'cli may not import notebook'],
  ['src/unlisted/a.ts', `import '../engine';`, 'unlisted may not import engine'],
  ['src/host/a.ts', `import type { B } from '../engine/sql/b';`, 'through its index'],
  ['src/host/a.ts', `import '../engine/testing';`, 'Only tests'],
  ['src/notebook/a.svelte', `<script lang="ts">import '../engine/errors';</script>`, 'through its index'],
  ['src/engine/driver/a.ts', `import type { B } from '../executor/b';`, 'driver may not import executor'],
  ['src/engine/executor/a.ts', `import '../driver/b';`, 'executor may not import driver'],
  ['src/engine/sql/parser/a.ts', `import '../analyser/b';`, 'parser may not import analyser'],
  ['src/engine/functions/scalar/a.ts', `import '..';`, 'scalar may not import .'],
  ['src/engine/diagnosis/a.ts', `import '../planner/b';`, 'only contract and core'],
  ['src/engine/sql/a.ts', `import '../testing/engine';`, 'Only tests'],
  ['src/notebook/state/a.ts', `import '../cells/b.svelte';`, 'state may not import cells'],
  ['src/engine/a.ts', `import 'svelte/store';`, 'Only notebook may use Svelte'],
])('%s may not say %s', async (file, code, message) => {
  expect(await direction(file, code)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ['src/notebook/cells/a.ts', `import '../../host/browser';`],
  ['src/notebook/a.ts', `import '../../static-data/a.md?raw';`],
  ['src/modules/sessions/a.ts', `import '../../engine';`],
  ['src/host/a.ts', `import '../engine/platform/node';`],
  ['src/ingest/a.test.ts', `import '../engine/testing/engine';`],
  ['src/engine/sql/a.ts', `import '../core/types';`],
  ['src/engine/core/a.test.ts', `import '../testing/engine';`],
])('%s may say %s', async (file, code) => {
  expect(await direction(file, code)).toEqual([]);
});

test('functions need return types in source, but not in tests', async () => {
  const rule = '@typescript-eslint/explicit-function-return-type';
  const code = 'export function one() { return 1; }';
  expect(await messages(rule, 'src/cli/a.ts', code)).toHaveLength(1);
  expect(await messages(rule, 'src/cli/a.test.ts', code)).toEqual([]);
});
