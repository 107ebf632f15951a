import { expect, test } from 'vitest';
import { startTestEngine } from '../testing/engine';

const { rows } = await startTestEngine({ 'spark.executor.instances': 1 });

test.each([
  [
    'legacy.setopsPrecedence.enabled',
    'SELECT sum(n) FROM (SELECT 1 AS n UNION SELECT 2 INTERSECT SELECT 2)',
    3,
    2,
  ],
  ['legacy.nullInEmptyListBehavior', 'SELECT NULL IN (SELECT id FROM range(0))', false, null],
  [
    'optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled',
    'SELECT count(*) FROM range(5) a WHERE EXISTS (SELECT count(*) FROM range(2) b WHERE a.id = b.id)',
    5,
    2,
  ],
  [
    'optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled',
    'SELECT count(*) FROM range(5) a WHERE EXISTS (SELECT count(*) FROM range(2) b WHERE a.id = 3)',
    5,
    1,
  ],
])('spark.sql.%s brings back the older answer', async (key, sql, today, before) => {
  expect([await rows(sql), await rows(sql, { [`spark.sql.${key}`]: true })]).toEqual([[[today]], [[before]]]);
});
