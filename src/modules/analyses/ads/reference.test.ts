import fc from 'fast-check';
import { expect, test } from 'vitest';
import { strategiesOf } from '../..';
import { click, startStreamingEngine } from './testing/harness';
import { anyCase, checkRun, checkStream } from './testing/property';

const engine = await startStreamingEngine();
const cases = fc.sample(anyCase, { seed: 5, numRuns: 5 });

test.each(strategiesOf('ads').map(({ name }, i) => [name, cases[i]]))(
  'a %s run gives the reference tables',
  (strategy, one) => checkRun(engine, one, strategy),
);

test('a stream bans at the threshold, however the clicks are spread over batches', async () => {
  // Each user's clicks in three batches. The last has two files before it, so a row of up to 4 clicks is small.
  const spreads = [
    [7, 7, 6],
    [7, 6, 6],
    [4, 4, 12],
    [4, 4, 11],
    [19, 0, 1],
    [1, 18, 1],
    [0, 0, 21],
    [10, 10, 3],
  ];
  const parts = [0, 1, 2].map((batch) =>
    spreads.flatMap((spread, user) => Array(spread[batch]).fill(click({ user }))),
  );
  const batches = parts.map(({ length }) => ({ lines: length }));
  await checkStream(engine, { events: parts.flat(), threshold: 20, batches }, 'tuned');
});

test('a stream gives them too, through crashes, lifts and failing tasks', async () => {
  engine.session.settings.set('shufflebook.faults.taskFailureRate', '0.2');
  const batches = [
    { lines: 30, crash: 'after the commit', lift: true },
    { lines: 50, crash: 'before the commit', lift: false },
    { lines: 35, crash: 'never', lift: true },
  ];
  const outcome = await checkStream(engine, { ...cases[0], threshold: 2, batches }, 'tuned');
  expect(outcome).toEqual({ crashes: 2, lifts: 2 });
});
