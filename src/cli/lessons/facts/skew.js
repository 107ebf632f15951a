import { expect } from 'vitest';
import { medianOf } from '../../../compare/verdict';
import { operatorsOf } from '../../../engine';

export const largest = ({ tasks }) =>
  Math.max(...tasks.map((task) => task.input_rows + task.shuffle_read_rows));
export const largestReducer = ({ tasks }) => Math.max(...tasks.map((task) => task.shuffle_read_rows));
export const hottest = (variant) =>
  largestReducer(variant) - variant.figures['Rows beyond those of the hottest key'];
const rowsRead = (variant) => variant.figures['Rows read from tables'];
const imbalance = (variant) => largestReducer(variant) / medianOf(reducerRows(variant));
const splitsSkew = ({ events }) =>
  events.some(
    ({ kind, record }) =>
      kind === 'query' && operatorsOf(record.planTree).some(({ operator }) => operator.join?.skew),
  );

/** The rows of each task in the stage that has the largest reducer. */
export function reducerRows(variant) {
  const most = largestReducer(variant);
  const { stage_id: stage } = variant.tasks.find((task) => task.shuffle_read_rows === most);
  return variant.tasks
    .filter((task) => task.stage_id === stage)
    .sort((a, b) => a.partition_id - b.partition_id)
    .map((task) => task.shuffle_read_rows);
}

/** A variant's first rows, as objects. */
export function rowsOf({ preview: { columns, rows } }) {
  return rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
}

/** Long fingerprints take time, and change no count. */
const small = (knobs) => ({ knobs: { chars: 8, ...knobs } });

export default {
  'finding-skew': {
    small: small({ percent: 50 }),
    shows({ run, sample }) {
      const byKey = run['Shuffled by key'];
      expect(largestReducer(byKey)).toBeGreaterThan(100 * byKey.figures['Rows in the median task']);
      expect(imbalance(run['Dealt out in turn'])).toBeLessThan(1.1);
      const [hot, next] = rowsOf(sample['Sample against truth']);
      expect(hot.key).toBe(0);
      expect(hot.true_rows).toBeGreaterThan(0.95 * largestReducer(byKey));
      expect(next.true_rows).toBeLessThan(hot.true_rows / 20);
      expect(Math.abs(hot.error_percent)).toBeLessThan(10);
    },
  },
  'aggregate-at-source': {
    small: small(),
    shows({ run: { 'Read the log': log, 'Read the summary': summary, 'Build it, then read it': built } }) {
      expect(imbalance(log)).toBeGreaterThan(20);
      expect(imbalance(summary)).toBeLessThan(2);
      for (const each of [summary, built])
        expect(largestReducer(each)).toBeLessThan(largestReducer(log) / 10);
      expect(rowsRead(summary)).toBeLessThan(rowsRead(log) / 5);
      expect(rowsRead(built)).toBeGreaterThan(rowsRead(log));
    },
  },
  'filter-hot-keys': {
    small: small(),
    differ: { run: ['Without hot keys'] },
    shows({ run: { 'All rows': all, 'Without hot keys': filtered } }) {
      const [[before], [after]] = [rowsOf(all), rowsOf(filtered)];
      expect(largestReducer(filtered)).toBeLessThan(largestReducer(all) / 5);
      expect(before.key_count - after.key_count).toBe(1);
      expect(before.row_count - after.row_count).toBe(filtered.figures['Rows dropped']);
      expect(after.rows_per_key).toBeLessThan(before.rows_per_key / 2);
    },
  },
  'more-reducers': {
    small: small(),
    shows({ run, 'one-key': single }) {
      const shrinkage = (cell) => largestReducer(cell['More reducers']) / largestReducer(cell['4 reducers']);
      expect(shrinkage(run)).toBeLessThan(0.6);
      expect(shrinkage(single)).toBeGreaterThan(0.95);
      for (const { 'More reducers': more } of [run, single])
        expect(largestReducer(more)).toBeLessThan(1.1 * hottest(more));
    },
  },
  'two-phase-aggregation': {
    small: small(),
    shows(cells) {
      const run = { ...cells.run, ...cells.combine };
      expect(largestReducer(run['No combine, salted'])).toBeLessThan(largestReducer(run['No combine']) / 2);
      expect(largestReducer(run['Combine, salted'])).toBeGreaterThan(largestReducer(run.Combine));
      expect(largestReducer(run.Combine)).toBeLessThan(largestReducer(run['No combine, salted']));
      for (const name of ['No combine', 'Combine'])
        expect(run[`${name}, salted`].shuffleRows).toBeGreaterThan(run[name].shuffleRows);
    },
  },
  'map-side-join': {
    small: small(),
    shows({ run: { 'Shuffle join': shuffled, 'Map-side join': hinted, 'Left to Spark': chosen } }) {
      expect(shuffled.shuffleRows).toBeGreaterThan(rowsOf(shuffled)[0].joined_rows);
      for (const broadcast of [hinted, chosen]) {
        expect(broadcast.shuffleRows).toBeLessThan(broadcast.tasks.length);
        expect(largest(broadcast)).toBeLessThan(largest(shuffled) / 2);
      }
    },
  },
  'sample-split-union': {
    small: small(),
    shows({ run: { 'One join': plain, 'Split and union': split } }) {
      expect(largest(split)).toBeLessThan(largest(plain) / 2);
      expect(largestReducer(split)).toBeLessThan(largest(plain) / 5);
      expect(split.shuffleRows).toBeLessThan(plain.shuffleRows / 2);
      expect(rowsRead(split)).toBeGreaterThan(2.5 * rowsRead(plain));
    },
  },
  'salt-and-expand': {
    small: small(),
    shows({ run: { 'No salt': plain, 'Salt every key': all, 'Salt the hot keys': hot } }) {
      const extra = (variant) => variant.figures['Extra rows shuffled'];
      const users = plain.shuffleRows - extra(plain) - rowsOf(plain)[0].joined_rows;
      for (const salted of [all, hot]) expect(largest(salted)).toBeLessThan(largest(plain) / 2);
      expect(extra(all) - extra(plain)).toBe(15 * users);
      expect(extra(hot)).toBeLessThan(extra(all) / 4);
      // The question's 200 salts: even the average task's copies outnumber the unsalted join's largest task.
      expect((200 * users) / reducerRows(all).length).toBeGreaterThan(largest(plain));
    },
  },
  'custom-partitioner': {
    small: small(),
    shows({ run: { 'Hash partitioner': hashed, 'Custom partitioner': custom } }) {
      expect(largestReducer(custom)).toBe(hottest(custom));
      expect(reducerRows(custom)[1]).toBeGreaterThan(0.7 * hottest(custom));
      expect(largestReducer(hashed)).toBeGreaterThan(1.7 * hottest(hashed));
    },
  },
  'aqe-skew-join': {
    small: small({ threshold: '8k' }),
    shows({ run: { 'AQE off': off, 'Default sizes': usual, 'Scaled sizes': scaled } }) {
      expect([off, usual, scaled].map(splitsSkew)).toEqual([false, false, true]);
      expect(imbalance(off)).toBeGreaterThan(24);
      expect(usual.figures).toEqual(off.figures);
      expect(largest(scaled)).toBeLessThan(largest(off) / 2);
      for (const name of ['Tasks in the join', 'Rows that they read'])
        expect(scaled.figures[name]).toBeGreaterThan(off.figures[name]);
    },
  },
  'which-skew-fix': {
    small: small(),
    differ: { others: ['Filter hot keys'] },
    shows({ run, others }) {
      const { 'Plain join': plain, 'More reducers': more, ...cures } = { ...run, ...others };
      expect(largest(more)).toBeGreaterThan(0.95 * largest(plain));
      for (const cure of Object.values(cures))
        expect(largest(cure), cure.name).toBeLessThan(largest(plain) / 2);
      const most = (figure) => Object.values(run).toSorted((a, b) => figure(b) - figure(a))[0].name;
      expect(most(({ shuffleRows }) => shuffleRows)).toBe('Salt and expand');
      expect(most(({ shuffleRows }) => -shuffleRows)).toBe('Map-side join');
      expect(most(rowsRead)).toBe('Split and union');
    },
  },
};
