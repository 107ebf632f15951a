import { expect } from 'vitest';
import { mapTasksOf, totalOf } from '../testing/task-totals';

/** One figure of each of a comparison's variants, in their order. */
const across = (cell, figure) => Object.values(cell).map(({ figures }) => figures[figure]);

export default {
  'reading-event-logs': {
    shows({ run }) {
      const mostRead = ({ tasks }) => Math.max(...tasks.map((task) => task.shuffle_read_rows));
      expect(mostRead(run['As logged'])).toBeGreaterThan(9000);
      expect(mostRead(run.Broadcast)).toBeLessThan(10);
    },
  },

  'reducer-out-of-memory': {
    small: { actions: 20_000 },
    shows({ run }) {
      const [few, many] = ['A list for each user', 'More partitions'].map(
        (name) =>
          /^Out of memory in .*the rows of the key 1 take ([\d.]+ KiB)/.exec(run[name].error.message)[1],
      );
      expect(many).toBe(few);
      const [, , larger, rewritten] = across(run, 'Most bytes held by a finished reducer');
      expect(larger).toBeGreaterThan(256 * 1024);
      expect(rewritten).toBeLessThan(larger / 4);
    },
  },

  'lost-executor': {
    // Waits that are far enough apart for no load on the machine to reorder them.
    knobs: { pause: 2000, timeout: '800ms' },
    shows({ killed, paused }) {
      const [lost, served] = across(killed, 'Map outputs on the lost executor');
      expect(Math.min(lost, served)).toBeGreaterThan(0);
      expect(lost).toBeLessThan(8);
      expect(across(killed, 'Map tasks run again')).toEqual([lost, 0]);

      const [impatient, patient, timedOut] = Object.values(paused);
      const failsToFetch = ({ tasks }) => tasks.some(({ error }) => error?.startsWith('FetchFailed'));
      expect([impatient, patient].map(failsToFetch)).toEqual([true, false]);
      expect(impatient.figures['Map tasks run again']).toBeGreaterThan(0);
      expect(impatient.figures['Map tasks run again']).toBeLessThan(8);
      expect(totalOf(patient, 'fetch_retries')).toBeGreaterThan(0);
      expect(patient.figures).toEqual({ 'Map tasks run again': 0, 'Executors lost': 0 });
      expect(timedOut.figures['Executors lost']).toBeGreaterThan(0);
      expect(timedOut.figures['Map tasks run again']).toBeGreaterThan(0);
    },
  },

  speculation: {
    // A stall that a copy beats under any load.
    knobs: { stall: 2000 },
    small: { actions: 18_000 },
    shows({ slow, skew }) {
      expect(slow['No speculation'].figures['Stalled tasks waited for']).toBeGreaterThan(0);
      expect(slow.Speculation.figures['Stalled tasks waited for']).toBe(0);
      expect(slow.Speculation.figures['Copies that won']).toBeGreaterThan(0);
      // Which of two equal attempts ends first is up to the machine, so only their rows are compared.
      const [alone, copied] = across(skew, 'Rows in the largest task');
      expect(copied).toBe(alone);
      expect(across(skew, 'Copies of that task')).toEqual([0, 1]);
    },
  },

  'task-not-serializable': {
    small: { actions: 1000 },
    shows({ closure, nulls }) {
      expect(closure['Made on the driver'].error.message).toContain('Task not serializable: `weekday`');
      expect(closure['Made on the driver'].figures['Tasks started']).toBe(0);
      expect(closure['Made in the task'].resultRows).toBe(7);
      expect(nulls['map returns null'].error.message).toMatch(/null \(reading 'length'\)/);
      expect(across(nulls, 'Most attempts at one task')).toEqual([4, 1]);
    },
  },

  accumulators: {
    small: { actions: 1000 },
    differ: { run: ['No action', 'Repeated'], faults: ['Shuffle output lost'] },
    shows({ run, faults }) {
      expect(across(run, 'Counter ÷ rows')).toEqual([1, 0, 2, 1]);
      expect(run['No action'].tasks).toEqual([]);
      expect(across(faults, 'Counter ÷ rows')).toEqual([1, 1, 2]);
      expect(faults['Tasks fail once'].figures['Failed attempts']).toBeGreaterThan(0);
    },
  },

  'cache-and-checkpoint': {
    small: { actions: 1000, knobs: { rounds: 2 } },
    shows({ run: { Cache, Checkpoint } }) {
      const maps = mapTasksOf(Checkpoint).length;
      const rounds = maps / 8;
      expect(Cache.figures['Shuffles repaired']).toBe(rounds);
      expect(mapTasksOf(Cache).filter(({ status }) => status === 'success').length).toBeLessThan(2 * maps);
      expect(Cache.figures['Lines of lineage']).toBeGreaterThan(rounds);
      expect(Checkpoint.tasks.filter(({ status }) => status !== 'success')).toHaveLength(1);
      expect(Checkpoint.figures).toEqual({ 'Shuffles repaired': 0, 'Lines of lineage': 1 });
    },
  },

  queues: {
    small: { actions: 1000, knobs: { tasks: 12 } },
    shows({ run }) {
      const longTasks = run.FIFO.tasks.length - 1;
      const [fifo, onePool, twoPools] = across(run, 'Long tasks that went first');
      expect([fifo, onePool]).toEqual([longTasks, longTasks]);
      expect(twoPools).toBeGreaterThan(0);
      expect(twoPools).toBeLessThan(longTasks);
    },
  },

  'a-thousand-ors': {
    small: { knobs: { count: 10, many: 100 } },
    shows({ depth, thousand }) {
      const [nested, ...flat] = across(depth, 'Depth of the plan’s expressions');
      expect(nested).toBeGreaterThanOrEqual(10);
      expect(Math.max(...flat)).toBeLessThanOrEqual(2);
      expect(thousand['Nested ORs'].error.message).toContain('more than 64 deep');
      expect(thousand['Nested ORs'].figures['Tasks started']).toBe(0);
      const [ors, , list, join] = across(thousand, 'Characters in the query');
      expect(list).toBeLessThan(ors / 2);
      expect(join).toBeLessThan(list / 2);
    },
  },

  'stream-leak': {
    shows({ run }) {
      const [leaking, expiring] = across(run, 'State rows, batch by batch').map((text) =>
        text.split(' → ').map(Number),
      );
      expect(leaking).toHaveLength(7);
      for (const [i, rows] of leaking.slice(1).entries()) expect(rows).toBeGreaterThan(leaking[i]);
      const sessions = run['No expiry'].preview.rows.reduce((sum, [, fresh]) => sum + fresh, 0);
      // This week's, and as many for each of the twenty before.
      expect(leaking.at(-1)).toBe(21 * sessions);
      expect(Math.max(...expiring)).toBeLessThan(sessions / 3);
      expect(run.Watermark.shuffleRows).toBeLessThan(run['No expiry'].shuffleRows / 2);
    },
  },

  'jvm-and-yarn': {
    shows({ container }) {
      const text = container.join('\n');
      expect(text).toMatch(/^Calculated, not measured/);
      // 8,192 MiB and a tenth of that, rounded up to whole GiB.
      expect(text).toMatch(/Container limit: +9216 MiB/);
      expect(text).toContain('YARN would kill it');
      expect(text).toContain('spark.executor.memoryOverhead=1500m');
    },
  },
};
