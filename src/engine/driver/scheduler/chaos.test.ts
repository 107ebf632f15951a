import { expect, test } from 'vitest';
import { runChaos } from '../../testing/chaos';
import { startTestEngine } from '../../testing/engine';

const { rows } = await startTestEngine();

test('faults change no result', async () => {
  const { mismatches, faults } = await runChaos(rows, { seed: 1, jobs: 6, killEvery: 6 });
  expect(mismatches).toEqual([]);
  for (const [kind, count] of Object.entries(faults)) expect(count, kind).toBeGreaterThan(0);
});
