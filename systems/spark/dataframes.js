import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { cli } from './jobs.js';
import { shapeOf } from './plans.js';

const PROGRAMS = fileURLToPath(new URL('dataframes.py', import.meta.url));

/** How many more shuffles Spark's plan has. docs/reference/sql.md gives the reasons. */
const MORE_SHUFFLES = { subtract: 1, intersect: 1, 'two phases': -1 };
/** A filled column of whole numbers cannot be null here, and can in Spark. */
const OTHER_NULLABILITY = ['fill', 'rows of a crosstab'];

export function dataFrameTests(bench) {
  test('PySpark programs give the same rows, schemas, prints, joins and exchanges', async () => {
    const [printed, theirs] = await Promise.all([
      cli('submit', '--conf', 'spark.executor.instances=2', PROGRAMS),
      bench.spark.call('results_of', PROGRAMS),
    ]);
    const ours = JSON.parse(printed);
    expect(Object.keys(ours)).toEqual(Object.keys(theirs));
    expect(Object.keys(ours).length).toBeGreaterThan(50);
    const comparable = ({ plan = '', schema, ...rest }, name, moreShuffles = 0) => {
      const shape = shapeOf(plan);
      const shuffles = shape.shuffles + moreShuffles;
      return { ...rest, ...shape, shuffles, schema: OTHER_NULLABILITY.includes(name) || schema };
    };
    for (const [name, result] of Object.entries(ours))
      expect
        .soft(comparable(result, name, MORE_SHUFFLES[name]), name)
        .toEqual(comparable(theirs[name], name));
  });
}
