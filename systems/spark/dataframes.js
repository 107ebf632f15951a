import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { cli } from './jobs.js';
import { shapeOf } from './plans.js';

const PROGRAMS = fileURLToPath(new URL('dataframes.py', import.meta.url));

export function dataFrameTests(bench) {
  test('PySpark programs give the same rows, schemas, prints, joins and exchanges', async () => {
    const [printed, theirs] = await Promise.all([
      cli('submit', '--conf', 'spark.executor.instances=2', PROGRAMS),
      bench.spark.call('results_of', PROGRAMS),
    ]);
    const ours = JSON.parse(printed);
    expect(Object.keys(ours)).toEqual(Object.keys(theirs));
    expect(Object.keys(ours).length).toBeGreaterThan(50);
    const comparable = ({ plan = '', ...rest }) => ({ ...rest, ...shapeOf(plan) });
    for (const [name, result] of Object.entries(ours))
      expect.soft(comparable(result), name).toEqual(comparable(theirs[name]));
  });
}
