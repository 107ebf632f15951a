import { afterAll, expect, test } from 'vitest';
import { createEngine } from '../../../engine';
import { testPlatform } from '../../../engine/testing';
import type { Finding } from '../../../host/api';
import { shufflebookOver } from '../../../host/driver/shufflebook';
import { NODE_STREAM_HOST } from '../../../host/stream/node-stream-host';
import { modelOf } from './models';

const shufflebook = shufflebookOver(
  await createEngine(await testPlatform(), { 'spark.executor.instances': '2' }),
  NODE_STREAM_HOST,
);
afterAll(() => shufflebook.close());

const skew = { kind: 'skew', share: 0.9, partitions: 200, smallSide: false } as const;

test.each<[NonNullable<Finding['shape']>, string, number]>([
  [{ ...skew, operator: 'join', joinType: 'LeftOuter', smallSide: true }, 'max(shuffle_read_rows)', 4],
  [{ ...skew, operator: 'join', joinType: 'FullOuter' }, 'max(shuffle_read_rows)', 2],
  [{ ...skew, operator: 'window' }, 'max(shuffle_read_rows)', 2],
  [{ kind: 'spill', share: 0.5, partitions: 200 }, 'sum(if(shuffle_read_rows > 0, spill_bytes, 0))', 3],
  [{ kind: 'small-tasks', tasks: 2000, cores: 40 }, 'count(*)', 3],
  [{ kind: 'few-tasks', tasks: 1, cores: 40 }, '100 / count(*)', 2],
  [{ kind: 'small-files', files: 90_000 }, 'count(*)', 2],
  [{ kind: 'missed-broadcast', ratio: 500, joinType: 'Inner' }, 'sum(shuffle_read_rows)', 2],
  [
    { kind: 'cartesian', ratio: 3 },
    "(SELECT count_if(plan RLIKE 'Cartesian|NestedLoop') FROM system.queries) * count(*)",
    2,
  ],
  [{ kind: 'slow-host', ratio: 3 }, "count_if(injected_delay_ms > 0 AND status = 'success')", 2],
])('the model of %j has the problem, and its fixes remove it', async (shape, measure, count) => {
  const source = modelOf(shape).source.replace(/--- figures[^]*/, '');
  const { variants } = await shufflebook.compare(
    `--- runs warmups=0 repeats=1\n${source}\n--- figures\nSELECT ${measure} AS size FROM system.tasks`,
  );
  expect(variants.map(({ sameResult }) => sameResult)).toEqual(Array(count).fill(true));
  const [logged, ...fixed] = variants.map(({ figures }) => Number(figures?.size));
  for (const size of fixed) expect(size).toBeLessThan(logged / 2);
});
