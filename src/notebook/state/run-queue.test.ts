import { expect, test } from 'vitest';
import type { Runnable } from './cell-state';
import { RunQueue } from './run-queue.svelte';

const [STOPPED, FAILED] = [{ failure: { kind: 'stopped' } }, { problem: { message: 'No table' } }];

/** Queues three cells, and gives those that ran. The very first run has this `end`, after `meanwhile`. */
async function runs(end: object, meanwhile?: (queue: RunQueue, cells: Runnable[]) => void): Promise<string> {
  let ran = '';
  const cells = ['a', 'b', 'c'].map((id) => {
    const cell = {
      cell: { id },
      async execute() {
        await Promise.resolve();
        Object.assign(cell, ran ? { failure: undefined, problem: undefined } : end);
        ran += id;
      },
    };
    return cell as unknown as Runnable;
  });
  const queue = new RunQueue(() => cells);
  const drained = queue.add(cells, { stopAtError: true });
  meanwhile?.(queue, cells);
  await drained;
  return ran;
}

test.each([STOPPED, FAILED])('a cell that ends as %o drops those that wait behind it', async (end) => {
  expect(await runs(end)).toBe('a');
});

test('what is queued after Stop all runs, though the stopped cell has yet to end', async () => {
  const ran = await runs(STOPPED, (queue, cells) => {
    queue.clear();
    void queue.add(cells);
  });
  expect(ran).toBe('aabc');
});

test('Run all outlasts the error of a run that began before it', async () => {
  expect(await runs(FAILED, (queue, cells) => void queue.add(cells, { stopAtError: true }))).toBe('aabc');
});
