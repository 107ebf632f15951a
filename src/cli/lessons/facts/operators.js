import { expect } from 'vitest';
import { figureOf } from '../testing/figure-of';
import { finalTasksOf, mapTasksOf, totalOf } from '../testing/task-totals';

const CITIES = 10;

export default {
  'reduce-by-key': {
    shows({ run: { groupByKey, reduceByKey, SQL } }) {
      const maps = mapTasksOf(reduceByKey).length;
      expect(groupByKey.figures['Records shuffled']).toBe(totalOf(groupByKey, 'input_rows'));
      expect(reduceByKey.figures['Records shuffled']).toBe(maps * CITIES);
      expect(SQL.figures['Records shuffled']).toBe(maps * CITIES);
    },
  },

  'map-partitions': {
    small: { actions: 500 },
    shows({ run: { map, mapPartitions } }) {
      expect(map.figures['Set-up calls']).toBe(totalOf(map, 'input_rows'));
      expect(mapPartitions.figures['Set-up calls']).toBe(4);
    },
  },

  'foreach-partition': {
    small: { actions: 600 },
    shows({ run: { foreach, foreachPartition } }) {
      expect(foreach.figures).toEqual({ Connections: 600, Transactions: 600 });
      expect(foreachPartition.figures).toEqual({ Connections: 4, Transactions: 8 });
      expect(foreachPartition.preview.rows).toEqual([[600]]);
    },
  },

  'coalesce-and-repartition': {
    small: { actions: 2000 },
    shows({ fewer, more }) {
      const [files, ...fewerTasks] = figureOf(fewer, 'Tasks');
      expect(fewerTasks).toEqual([4, files + 4]);
      const empty = (variant) => finalTasksOf(variant).filter((task) => task.output_rows === 0).length;
      expect(empty(fewer['As filtered'])).toBeGreaterThan(files / 2);
      expect(empty(fewer.coalesce)).toBeGreaterThan(0);
      expect(empty(fewer.repartition)).toBe(0);
      expect([fewer.coalesce.shuffleRows, fewer.repartition.shuffleRows]).toEqual([
        0,
        fewer.repartition.resultRows,
      ]);
      const [, glued, dealt] = figureOf(fewer, 'Rows in the largest partition');
      expect(dealt).toBeLessThan(glued);
      expect(figureOf(more, 'Tasks that do the work')).toEqual([1, 1, 4]);
    },
  },
};
