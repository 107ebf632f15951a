import { expect } from 'vitest';

export default {
  'memory-from-workload': {
    shows({ calculator }) {
      // The lesson's spark-submit line has the last three.
      expect(Object.fromEntries(calculator.rows)).toEqual({
        'Storage, GB': 3,
        'Execution, GB': 2,
        'User, GB': 1.67,
        'spark.executor.memory, GB': 7,
        'spark.memory.fraction': 0.75,
        'spark.memory.storageFraction': 0.6,
      });
    },
  },

  // These two hold a new recording to what the prose says of it.
  'heap-generations': {
    shows({ totals, spaces }) {
      const [small, large] = totals.rows.map(([run, minor, full, , , old]) => ({ run, minor, full, old }));
      expect([small.run, large.run]).toEqual(['-Xmn96m', '-Xmn384m']);
      expect(small.minor).toBeGreaterThan(3 * large.minor);
      expect(small.full).toBeGreaterThan(0);
      expect(large.full).toBe(0);
      expect(small.old).toBeGreaterThan(3 * large.old);
      // With SurvivorRatio=6, a survivor space is an eighth of the young generation.
      const survivors = spaces.rows.filter(([, space]) => space === 'Survivors');
      expect(survivors.filter(([, , size]) => size === 96 / 8).length).toBeGreaterThan(survivors.length / 2);
    },
  },

  'heap-leak': {
    shows({ recorded, growth }) {
      const heapGrowth = (run) => {
        const sizes = recorded.rows.filter(([name]) => name === run).map(([, , size]) => size);
        return Math.max(...sizes) - Math.min(...sizes);
      };
      expect(heapGrowth('Views kept')).toBeGreaterThan(5 * heapGrowth('Views dropped'));
      const grown = Object.fromEntries(growth.rows);
      expect(grown).toMatchObject({ ParallelCollectionRDD: 40, TemporaryViewRelation: 40 });
      expect(grown['[B (byte arrays), MB']).toBeGreaterThan(0.9 * heapGrowth('Views kept'));
    },
  },
};
