import { expect } from 'vitest';
import { figureOf } from '../testing/figure-of';
import { executorsOf, mapTasksOf, totalOf } from '../testing/task-totals';

export default {
  'shuffle-writers': {
    knobs: { reducers: 20 },
    shows({ writers, choice }) {
      const maps = mapTasksOf(writers.Hash).filter((task) => task.shuffle_write_rows > 0).length;
      const executors = executorsOf(mapTasksOf(writers['Consolidated hash']));
      expect(maps).toBeGreaterThan(executors);
      expect(figureOf(writers, 'Blocks written')).toEqual([maps * 20, executors * 20, maps, maps]);
      expect(figureOf(writers, 'Rows sorted')).toEqual([0, 0, writers.Sort.shuffleRows, 0]);
      expect(figureOf(choice, 'Writer')).toEqual(['bypass', 'tungsten-sort', 'tungsten-sort', 'sort']);
      const tungsten = choice['SQL, 5'];
      expect(totalOf(tungsten, 'blocks_written')).toBe(mapTasksOf(tungsten).length);
      expect(totalOf(tungsten, 'records_sorted')).toBe(tungsten.shuffleRows);
    },
  },

  'shuffle-buffers': {
    small: { actions: 12_000 },
    shows({ run }) {
      const [defaults, buffer, flight] = Object.values(run).map(({ figures }) => figures);
      expect(buffer.Flushes).toBeGreaterThan(5 * defaults.Flushes);
      expect(buffer).toEqual({ ...defaults, Flushes: buffer.Flushes });
      for (const variant of Object.values(run))
        expect(variant).toMatchObject({ shuffleBytes: run.Defaults.shuffleBytes, spillBytes: 0 });

      expect(defaults['Fetch rounds']).toBe(4);
      expect(flight['Fetch rounds']).toBeGreaterThan(8);
      expect(defaults['Peak bytes in flight']).toBeGreaterThan(2 * 65_536);
      expect(flight['Peak bytes in flight']).toBeLessThanOrEqual(65_536);
      expect(flight.Flushes).toBe(defaults.Flushes);
    },
  },

  'small-files-in': {
    small: { actions: 7000 },
    shows({ run }) {
      const files = totalOf(run.Compacted, 'input_rows') / 100;
      expect(figureOf(run, 'Files read')).toEqual([files, files, 1]);
      expect(figureOf(run, 'Scan tasks')).toEqual([Math.ceil(files / 32), 2, 1]);
    },
  },

  'small-files-out': {
    // The advisory size in the lesson suits only this many rows.
    small: { actions: 40_000 },
    shows({ run }) {
      const cities = run.Plain.resultRows;
      const [plain, distributed, apart, rebalanced] = figureOf(run, 'Files written');
      const writing = run.Plain.tasks.filter((task) => task.stage_id === run.Plain.tasks[0].stage_id);
      expect(plain).toBeGreaterThan(0.8 * cities * writing.length);
      expect(distributed).toBe(cities);
      expect(apart).toBeGreaterThan(cities);
      expect(apart).toBeLessThanOrEqual(cities + 2 * 3);
      expect(rebalanced).toBeLessThan(plain / 4);

      const [even, hottest, ...spread] = figureOf(run, 'Rows in the largest task');
      expect(hottest).toBe(Math.max(...run.Plain.preview.rows.map(([, actions]) => actions)));
      expect(Math.max(even, ...spread)).toBeLessThan(hottest / 2);
    },
  },
};
