import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { strategiesOf } from '../..';
import { startStreamingEngine } from './testing/harness';
import { anyCase, checkRun, checkStream } from './testing/property';
import { testSeed } from '../../../engine/testing/seed';

const seed = testSeed(11);

const engine = await startStreamingEngine();
const { settings } = engine.session;
afterEach(() => settings.reset());

const strategies = strategiesOf('ads').map(({ name }) => name);
const runs = fc
  .sample(fc.noBias(anyCase), { seed, numRuns: 2 * strategies.length })
  .map((one, i) => ({ one, i, strategy: strategies[i >> 1], faults: i % 2 === 1 }));
const total = { crashes: 0, lifts: 0 };

test.each(runs)(
  '$strategy gives the reference tables (faults: $faults)',
  async ({ one, i, strategy, faults }) => {
    const errors = [];
    const unsubscribe = engine.log.subscribe(
      ({ kind, record }) => kind === 'task' && errors.push(record.error),
    );
    if (faults) {
      settings.set('shufflebook.faults.seed', i);
      settings.set('shufflebook.faults.taskFailureRate', 0.2);
      settings.set('shufflebook.faults.shuffleLossRate', 0.2);
      settings.set('spark.shuffle.io.retryWait', '1ms');
    }
    await checkRun(engine, one, strategy);
    if (faults) settings.set('shufflebook.faults.killExecutorAtTask', 20 + i);
    const { crashes, lifts } = await checkStream(engine, one, strategy);
    unsubscribe();
    total.crashes += crashes;
    total.lifts += lifts;
    for (const fault of ['taskFailureRate', 'shuffleLossRate', 'killExecutorAtTask']) {
      expect(errors.join().includes(fault), fault).toBe(faults);
    }
  },
);

test('the cases had crashes and lifts', () => {
  expect(Math.min(total.crashes, total.lifts)).toBeGreaterThan(4);
});
