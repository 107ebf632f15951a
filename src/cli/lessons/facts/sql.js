import { expect } from 'vitest';
import { figureOf } from '../testing/figure-of';
import { totalOf } from '../testing/task-totals';

const CITIES = 10;

export default {
  'pushdown-and-pruning': {
    differ: { outer: ['Right filter in WHERE', 'Left filter in ON', 'Left filter in WHERE'] },
    shows({ rules, outer }) {
      const [unpushed, unpruned, unfolded, all] = Object.values(rules).map(({ figures }) => figures);
      const read = Object.values(rules).map((variant) => totalOf(variant, 'input_rows'));
      expect(read[1]).toBe(read[3]);
      expect(unpruned['Bytes read']).toBeGreaterThan(3 * all['Bytes read']);
      expect(read[0]).toBeGreaterThan(2 * read[3]);
      expect(unpushed['Rows shuffled']).toBeGreaterThan(2 * all['Rows shuffled']);
      expect(all['Test on age']).toBe('< 25');
      expect(unfolded).toEqual({ ...all, 'Test on age': '< (18 + 7)' });

      expect(figureOf(outer, 'Join type')).toEqual(['LeftOuter', 'Inner', 'LeftOuter', 'LeftOuter']);
      const users = figureOf(outer, 'Users shuffled');
      const actions = figureOf(outer, 'Actions shuffled');
      expect(users.map((rows) => rows < users[2] / 2)).toEqual([false, false, false, true]);
      expect(actions.map((rows) => rows < actions[2] / 10)).toEqual([true, true, false, false]);
    },
  },

  'statistics-and-cbo': {
    small: { knobs: { age: 60 } },
    shows({ order, build }) {
      const written = 'clicks, then others, then users';
      expect(figureOf(order, 'Join order')).toEqual([
        written,
        written,
        expect.stringMatching(/then others$/),
      ]);
      const rows = figureOf(order, 'Rows out of the first join');
      expect(rows[2]).toBeLessThan(rows[0] / 50);

      expect(figureOf(build, 'Build side')).toEqual(['pages', 'log']);
      const [before, after] = figureOf(build, 'Rows broadcast');
      expect(after).toBeLessThan(before / 5);
    },
  },

  'join-strategies': {
    small: { knobs: { threshold: '-1' } },
    shows({ five, pairs, hints }) {
      expect(figureOf(five, 'Strategy')).toEqual(['SortMergeJoin', 'ShuffledHashJoin', 'BroadcastHashJoin']);
      const [merge, hash, broadcast] = figureOf(five, 'Bytes shuffled');
      expect(hash).toBe(merge);
      expect(broadcast).toBeLessThan(merge / 100);

      expect(figureOf(pairs, 'Strategy')).toEqual(['CartesianProduct', 'BroadcastNestedLoopJoin']);
      const [cartesian, loop] = figureOf(pairs, 'Rows read');
      expect(cartesian).toBeGreaterThan(7 * loop);

      expect(figureOf(hints, 'Strategy')).toEqual([
        'BroadcastHashJoin',
        'SortMergeJoin',
        'ShuffledHashJoin',
        'SortMergeJoin',
      ]);
    },
  },

  'bucketed-join': {
    shows({ run }) {
      expect(figureOf(run, 'Exchanges')).toEqual([2, 1, 0]);
      const { tasks } = run['Neither bucketed'];
      const scanned = (stage) =>
        tasks.reduce((sum, task) => sum + (task.stage_id === stage ? task.input_rows : 0), 0);
      const users = Math.min(...tasks.map((task) => scanned(task.stage_id)).filter((rows) => rows > 0));
      const [neither, ...bucketed] = figureOf(run, 'Rows shuffled');
      expect(bucketed).toEqual([users, 0]);
      expect(neither).toBeGreaterThan(10 * users);
    },
  },

  'aqe-coalescing': {
    small: { knobs: { partitions: 50, advisory: '4k' } },
    shows({ tasks, executors }) {
      const [off, defaults, advised] = figureOf(tasks, 'Reduce tasks');
      expect(defaults).toBe(1);
      expect(advised).toBeGreaterThan(2);
      expect(advised).toBeLessThan(off / 5);
      expect(new Set(figureOf(tasks, 'Bytes shuffled')).size).toBe(1);

      expect(figureOf(executors, 'Executors added')).toEqual([1, 0]);
      expect(figureOf(executors, 'Executors released')).toEqual([1, 0]);
    },
  },

  'aqe-switching-joins': {
    small: { actions: 10_000, knobs: { memory: '400k', threshold: '20k' } },
    shows({ run }) {
      expect(figureOf(run, 'First plan')).toEqual(['SortMergeJoin', 'SortMergeJoin', 'BroadcastHashJoin']);
      expect(figureOf(run, 'Final plan')).toEqual([
        'SortMergeJoin',
        'BroadcastHashJoin',
        'BroadcastHashJoin',
      ]);
      const [off, ...others] = figureOf(run, 'Rows written to shuffles');
      expect(off).toBeGreaterThan(0);
      expect(others).toEqual([off, 0]);
      expect(run['AQE on'].spillBytes).toBeLessThan(run['AQE off'].spillBytes);
    },
  },

  'dynamic-partition-pruning': {
    shows({ run }) {
      expect(figureOf(run, 'Partitions read')).toEqual([7, 2, 7, 2]);
      expect(figureOf(run, 'Scans of the calendar')).toEqual([1, 1, 1, 2]);
      const [off, on] = Object.values(run).map((variant) => totalOf(variant, 'input_rows'));
      expect(on).toBeLessThan(off / 2);
    },
  },

  'udfs-and-windows': {
    shows({ scalar, aggregate, window }) {
      const [unsure, udf, builtIn] = figureOf(scalar, 'Rows shuffled');
      expect(scalar.Deterministic.resultRows).toBeGreaterThan(0);
      expect(udf).toBe(builtIn);
      expect(unsure).toBeGreaterThan(10 * udf);

      const own = aggregate['Own aggregate'];
      expect(own.preview.rows).toContainEqual(['China East', 'Nanjing,Shanghai']);
      expect(own.figures['Rows shuffled']).toBeLessThan(own.figures['Rows read'] / 100);

      expect(window['Group limit'].resultRows).toBe(3 * CITIES);
      const [every, limited] = figureOf(window, 'Rows shuffled');
      expect(limited).toBeLessThan(every / 5);
    },
  },

  'python-udf-cost': {
    knobs: { actions: 5000 },
    shows({ rows, filter }) {
      expect(figureOf(rows, 'Calls to Python')).toEqual([5000, 5000, 0]);
      const [[kept]] = filter['Built-in test'].preview.rows;
      const [hidden, seen] = figureOf(filter, 'Rows read');
      expect(hidden).toBe(50_000);
      expect(seen).toBeLessThan(hidden / 4);
      expect(kept).toBeGreaterThan(0);
    },
  },
};
