import { expect } from 'vitest';
import { operatorsOf } from '../../../engine';

export const largest = (variant) => variant.figures['Rows in the largest task'];
export const hottest = (variant) =>
  largest(variant) - variant.figures['Rows beyond those of the hottest key'];
const rowsRead = (variant) => variant.figures['Rows read from tables'];
const imbalance = ({ busiestStage }) => busiestStage.largestRows / busiestStage.medianRows;
const splitsSkew = ({ events }) =>
  events.some(
    ({ kind, record }) =>
      kind === 'query' && operatorsOf(record.planTree).some(({ operator }) => operator.join?.skew),
  );

/** A variant's first rows, as objects. */
export function rowsOf({ preview: { columns, rows } }) {
  return rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
}

export default {
  'finding-skew': {
    small: { knobs: { percent: 50 } },
    shows({ run, sample }) {
      const byKey = run['Shuffled by key'];
      expect(largest(byKey)).toBeGreaterThan(5 * byKey.figures['Rows in the median task']);
      expect(imbalance(run['Dealt out in turn'])).toBeLessThan(1.1);
      const hot = rowsOf(sample['Sample against truth']).slice(0, 4);
      expect(hot.map(({ key }) => key).sort()).toEqual([1, 2, 3, 4]);
      expect(hot[0].true_rows).toBeGreaterThan(0.8 * largest(byKey));
      for (const { error_percent } of hot) expect(Math.abs(error_percent)).toBeLessThan(20);
    },
  },
  'aggregate-at-source': {
    shows({ run: { 'Read the log': log, 'Read the summary': summary, 'Build it, then read it': built } }) {
      expect(largest(summary)).toBeLessThan(largest(log) / 10);
      expect(imbalance(log)).toBeGreaterThan(2.5);
      expect(imbalance(summary)).toBeLessThan(2);
      expect(rowsRead(summary)).toBeLessThan(rowsRead(log) / 5);
      expect(rowsRead(built)).toBeGreaterThan(rowsRead(log));
      expect(largest(built)).toBeLessThan(largest(log) / 10);
    },
  },
  'filter-hot-keys': {
    differ: { run: ['Without hot keys'] },
    shows({ run: { 'All rows': all, 'Without hot keys': filtered } }) {
      const [[before], [after]] = [rowsOf(all), rowsOf(filtered)];
      expect(largest(filtered)).toBeLessThan(largest(all) / 4);
      expect(before.key_count - after.key_count).toBe(4);
      expect(before.row_count - after.row_count).toBe(filtered.figures['Rows dropped']);
      expect(after.rows_per_key).toBeLessThan(before.rows_per_key / 2);
    },
  },
  'more-reducers': {
    small: { knobs: { reducers: 32 } },
    shows({ run: { '3 reducers': few, '16 reducers': more, 'As many as the knob says': many } }) {
      expect(largest(more)).toBeLessThan(0.6 * largest(few));
      expect(largest(many)).toBeGreaterThan(0.9 * largest(more));
      expect(largest(many)).toBeGreaterThanOrEqual(hottest(many));
      expect(imbalance(many)).toBeGreaterThan(imbalance(more));
    },
  },
  'two-phase-aggregation': {
    shows({ run }) {
      expect(largest(run['No combine, salted'])).toBeLessThan(largest(run['No combine']) / 2);
      expect(largest(run['Combine, salted'])).toBeGreaterThan(largest(run.Combine));
      expect(largest(run.Combine)).toBeLessThan(largest(run['No combine, salted']));
      for (const name of ['No combine', 'Combine'])
        expect(run[`${name}, salted`].shuffleRows).toBeGreaterThan(run[name].shuffleRows);
    },
  },
  'map-side-join': {
    // Fewer rows would fit in so few slices that each is as large as the hot key.
    small: { actions: 10_000 },
    shows({ run: { 'Shuffle join': shuffled, 'Map-side join': hinted, 'Left to Spark': chosen } }) {
      expect(shuffled.shuffleRows).toBeGreaterThan(rowsOf(shuffled)[0].joined_rows);
      for (const broadcast of [hinted, chosen]) {
        expect(broadcast.shuffleRows).toBeLessThan(broadcast.tasks.length);
        expect(largest(broadcast)).toBeLessThan(largest(shuffled) / 2);
      }
    },
  },
  'sample-split-union': {
    shows({ run: { 'One join': plain, 'Split and union': split } }) {
      expect(largest(split)).toBeLessThan(largest(plain));
      expect(split.busiestStage.largestRows).toBeLessThan(largest(plain) / 4);
      expect(split.shuffleRows).toBeLessThan(plain.shuffleRows / 2);
      expect(rowsRead(split)).toBeGreaterThan(3 * rowsRead(plain));
    },
  },
  'salt-and-expand': {
    shows({ run: { 'No salt': plain, 'Salt every key': all, 'Salt the hot keys': hot } }) {
      const extra = (variant) => variant.figures['Extra rows shuffled'];
      const users = plain.shuffleRows - extra(plain) - rowsOf(plain)[0].joined_rows;
      for (const salted of [all, hot]) expect(largest(salted)).toBeLessThan(0.7 * largest(plain));
      expect(extra(all) - extra(plain)).toBe(15 * users);
      expect(extra(hot)).toBeLessThan(extra(all) / 10);
      // The question's 200 salts: even the average task's copies outnumber the unsalted join's largest task.
      expect((200 * users) / all.busiestStage.rows.length).toBeGreaterThan(largest(plain));
    },
  },
  'custom-partitioner': {
    // A smaller sample may take a busy user for hot, and crowd the other partitions.
    small: { actions: 20_000 },
    shows({ run: { 'Hash partitioner': hashed, 'Custom partitioner': custom } }) {
      expect(largest(custom)).toBe(hottest(custom));
      expect(custom.busiestStage.rows[0]).toBe(hottest(custom));
      expect(largest(hashed)).toBeGreaterThan(1.2 * hottest(hashed));
    },
  },
  'aqe-skew-join': {
    small: { actions: 10_000, knobs: { threshold: '8k' } },
    shows({ run: { 'AQE off': off, 'Default sizes': usual, 'Scaled sizes': scaled } }) {
      expect([off, usual, scaled].map(splitsSkew)).toEqual([false, false, true]);
      expect(imbalance(off)).toBeGreaterThan(5);
      expect(usual.figures).toEqual(off.figures);
      expect(largest(scaled)).toBeLessThan(0.6 * largest(off));
      for (const name of ['Tasks in the join', 'Rows that they read'])
        expect(scaled.figures[name]).toBeGreaterThan(off.figures[name]);
    },
  },
  'which-skew-fix': {
    small: { actions: 10_000 },
    differ: { run: ['Filter hot keys'] },
    shows({ run: { 'Plain join': plain, 'More reducers': more, 'Custom partitioner': custom, ...cures } }) {
      for (const whole of [more, custom]) expect(largest(whole)).toBeGreaterThan(0.9 * largest(plain));
      for (const cure of Object.values(cures))
        expect(largest(cure), cure.name).toBeLessThan(0.7 * largest(plain));
      const all = [plain, more, custom, ...Object.values(cures)];
      const most = (figure) => all.toSorted((a, b) => figure(b) - figure(a))[0].name;
      expect(most(({ shuffleRows }) => shuffleRows)).toBe('Salt and expand');
      expect(most(({ shuffleRows }) => -shuffleRows)).toBe('Map-side join');
      expect(most(rowsRead)).toBe('Split and union');
    },
  },
};
