import { expect, onTestFinished, test, vi } from 'vitest';
import { Heartbeat } from './heartbeat';

const never = () => new Promise(() => undefined);

async function silences(heartbeat, times) {
  const found = [];
  for (const time of times) {
    await new Promise((resolve) => setImmediate(resolve));
    found.push(heartbeat.tick(10, time));
  }
  return found;
}

test('hours between two ticks, as in a hidden tab, count as one interval', async () => {
  expect(await silences(new Heartbeat(never), [0, 1e7, 2e7])).toEqual([0, 10, 20]);
  expect(await silences(new Heartbeat(async () => undefined), [0, 1e7, 2e7])).toEqual([0, 0, 0]);
});

test('a call excuses silence only if the executor took it up', async () => {
  const answers = [Promise.resolve()];
  const busy = new Heartbeat(() => answers.pop() ?? never());
  const stuck = new Heartbeat(never);
  void busy.during(never);
  void stuck.during(never);
  expect(await silences(busy, [0, 10, 20])).toEqual([0, 0, 0]);
  expect(await silences(stuck, [0, 10, 20])).toEqual([10, 20, 30]);
});

test('an executor is asked before a call only if it has not just ended one', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const ask = vi.fn().mockResolvedValueOnce(undefined).mockImplementation(never);
  const heartbeat = new Heartbeat(ask);
  await heartbeat.during(async () => undefined);
  await heartbeat.during(async () => undefined);
  expect(ask).toHaveBeenCalledTimes(1);
  vi.advanceTimersByTime(1000);
  void heartbeat.during(never);
  expect(await silences(heartbeat, [0, 10])).toEqual([10, 20]);
});
