import { expect } from 'vitest';
import { withoutExpressionIds } from '../../../engine';
import { finalTasksOf, mapTasksOf, totalOf } from '../testing/task-totals';

const planOf = ({ preview }) => preview.rows[0][0];
const finalPlanOf = ({ events }) =>
  withoutExpressionIds(events.findLast(({ kind }) => kind === 'query').record.plan).replace(
    /QueryStage \d+/g,
    '',
  );

export default {
  'jobs-stages-tasks': {
    // The fewest that make four files.
    small: { actions: 30_001 },
    shows({ narrow, wide: { 'GROUP BY': wide } }) {
      expect(narrow.WHERE.figures).toEqual({ Stages: 1, Tasks: 4 });
      expect(narrow.WHERE.shuffleRows).toBe(0);
      expect(wide.figures).toEqual({ Stages: 2, Tasks: 7, 'Rows shuffled': 40 });
      expect([mapTasksOf(wide).length, finalTasksOf(wide).length]).toEqual([4, 3]);
      expect(totalOf(wide, 'shuffle_read_rows')).toBe(40);
    },
  },

  'reading-plans': {
    shows({ plans, modes }) {
      const [, parsed, analyzed, optimized, physical] = planOf(plans['EXPLAIN EXTENDED']).split(
        /^== .* ==$/m,
      );
      expect(parsed).toContain('UnresolvedRelation');
      expect(analyzed).toMatch(/Filter \(age#\d+ > \(20 \+ 10\)\)[^]*Join/);
      expect(optimized).toMatch(/Join[^]*Filter \(\(age#\d+ > 30\) AND isnotnull/);
      expect(physical).toMatch(
        /AdaptiveSparkPlan[^]*HashAggregate[^]*Exchange[^]*HashAggregate[^]*BroadcastHashJoin[^]*BroadcastExchange[^]*FileScan/,
      );
      expect(planOf(modes['EXPLAIN formatted'])).toMatch(/^\(1\) FileScan/m);
    },
  },

  'dataframes-sql-rdds': {
    async shows({ run: { RDD, DataFrame, SQL } }, turned) {
      const work = (variant) => [
        variant.figures,
        variant.tasks.length,
        variant.shuffleRows,
        variant.shuffleBytes,
      ];
      expect(work(DataFrame)).toEqual(work(SQL));
      expect(finalPlanOf(DataFrame)).toBe(finalPlanOf(SQL));
      expect(SQL.figures['Rows tested in Python']).toBe(0);
      expect(RDD.figures['Rows tested in Python']).toBe(totalOf(SQL, 'input_rows'));
      expect(RDD.figures['Bytes read']).toBeGreaterThan(3 * SQL.figures['Bytes read']);
      expect(RDD.shuffleRows).toBeLessThanOrEqual(SQL.shuffleRows);
      const { RDD: narrowed } = (await turned({ narrow: true })).run;
      expect(narrowed.figures).toEqual({ ...RDD.figures, 'Bytes read': SQL.figures['Bytes read'] });
    },
  },

  'sessions-with-rdds': {
    shows({ lengths, sample, ranking, top }) {
      expect([lengths.RDD.figures.Stages, lengths.SQL.figures.Stages]).toEqual([2, 3]);
      expect(lengths.RDD.resultRows).toBe(3);
      // Each of 24 hours is rounded by at most a half.
      expect(Math.abs(sample.RDD.resultRows - 100)).toBeLessThanOrEqual(12);
      expect(ranking.RDD.resultRows).toBe(10);
      expect(top.RDD.resultRows).toBeGreaterThan(100);
    },
  },
};
