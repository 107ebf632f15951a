import { expect } from 'vitest';
import { figureOf } from '../testing/figure-of';
import { executorsOf, finalTasksOf, mapTasksOf, totalOf } from '../testing/task-totals';

const figuresOf = (variants) => Object.values(variants).map(({ figures }) => figures);

export default {
  parallelism: {
    knobs: { many: 20 },
    shows({ run }) {
      expect(Object.values(run).map((variant) => finalTasksOf(variant).length)).toEqual([1, 6, 20]);
      expect(figureOf(run, 'Idle slots')).toEqual([1, 0, 0]);
      expect(run['20 tasks'].shuffleRows).toBe(run['One task'].shuffleRows);
    },
  },

  'sizing-a-cluster': {
    shows({ calculator, regions, standalone }) {
      expect(Object.fromEntries(standalone.rows)).toEqual({
        Executors: 12,
        'Cores taken': 60,
        'Cores left for others': 90,
      });
      expect(Object.fromEntries(calculator.rows)).toMatchObject({
        'Container, GB': 20,
        'Executors on a node': 2,
        'Executors in all': 20,
        'Idle cores on a node': 5,
        'Unified memory, GB': 10.6,
      });
      for (const figures of figuresOf(regions)) {
        const spare = figures['Unified bytes, calculated'] - figures['Cached bytes, measured'];
        expect(spare).toBeGreaterThanOrEqual(0);
        expect(spare).toBeLessThan(101_000);
      }
    },
  },

  persistence: {
    small: { actions: 5000, knobs: { memory: '512k' } },
    shows({ reuse, levels, places }) {
      const { length } = reuse.Cached.tasks;
      expect(figureOf(reuse, 'Partitions computed')).toEqual([length, length / 3]);

      const [objects, ...whole] = figureOf({ ...levels, ...places }, 'Cached, %');
      expect(objects).toBeLessThan(50);
      expect(whole).toEqual([100, 100, 100, 100, 100]);
      const [asObjects, , asColumns] = figureOf(levels, 'Bytes on the heap');
      expect(asColumns).toBeLessThan(asObjects);
      expect(figureOf(places, 'Bytes on the heap')).toEqual([asObjects, 0, 0]);
    },
  },

  'memory-fractions': {
    small: { actions: 5000, knobs: { memory: '1m' } },
    shows({ run }) {
      const [, little, most] = figuresOf(run);
      expect(little['Partitions evicted']).toBeGreaterThan(0);
      expect(totalOf(run['Protect 10%'], 'partitions_computed')).toBe(little['Partitions evicted']);
      expect(most['Partitions evicted']).toBe(0);
      expect(figureOf(run, 'Bytes spilled').map((bytes) => bytes > 0)).toEqual([true, false, true]);
    },
  },

  'broadcast-variables': {
    shows({ run }) {
      expect(figureOf(run, 'Copies of the table')).toEqual([32, executorsOf(mapTasksOf(run.Broadcast))]);
      const [closure, broadcast] = figureOf(run, 'Bytes sent to tasks');
      expect(broadcast).toBeLessThan(closure / 10);
    },
  },

  serialization: {
    shows({ shuffle, collections }) {
      const [plain, binary, registered] = figuresOf(shuffle).map((figures) => figures['Bytes shuffled']);
      expect(binary).toBeLessThan(plain);
      expect(registered).toBeLessThan(binary / 2);
      const [objects, arrays] = figuresOf(collections).map((figures) => figures['Bytes cached, estimated']);
      expect(arrays).toBeLessThan(objects / 2);
    },
  },

  'locality-wait': {
    // A wait that no load on the machine can outlast.
    knobs: { wait: '10min' },
    shows({ run: { 'Wait 10min': patient, 'No wait': eager } }) {
      expect(patient.figures).toEqual({ 'PROCESS_LOCAL tasks': 12, 'Files loaded': 0 });
      expect(executorsOf(mapTasksOf(patient))).toBe(1);
      const elsewhere = mapTasksOf(eager).filter(({ locality }) => locality === 'ANY').length;
      expect(elsewhere).toBeGreaterThan(0);
      expect(eager.figures['Files loaded']).toBe(elsewhere);
    },
  },
};
