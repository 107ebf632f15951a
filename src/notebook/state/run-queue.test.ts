import { expect, test } from 'vitest';
import type { Runnable } from './cell-state';
import { RunQueue } from './run-queue.svelte';

/** Three cells, of which the first is stopped the first time that it runs, after `meanwhile`. */
async function runsAfterStop(meanwhile: (queue: RunQueue, cells: Runnable[]) => void): Promise<string[]> {
  const ran: string[] = [];
  const cells = ['a', 'b', 'c'].map((id) => {
    const cell = {
      cell: { id },
      failure: undefined as object | undefined,
      async execute() {
        await Promise.resolve();
        cell.failure = ran.push(id) === 1 ? { kind: 'stopped' } : undefined;
      },
    };
    return cell as unknown as Runnable;
  });
  const queue = new RunQueue(() => cells);
  const drained = queue.add(cells);
  meanwhile(queue, cells);
  await drained;
  return ran;
}

test('stopping a cell drops those that wait behind it', async () => {
  expect(await runsAfterStop(() => undefined)).toEqual(['a']);
});

test('what is queued after Stop all runs, though the stopped cell has yet to end', async () => {
  const ran = await runsAfterStop((queue, cells) => {
    queue.clear();
    void queue.add(cells);
  });
  expect(ran).toEqual(['a', 'a', 'b', 'c']);
});
