import { afterAll, beforeAll, expect, test } from 'vitest';
import { reasonText } from '../../engine';
import { importFiles } from '../index';
import { fileOf, startImportingEngine } from '../testing';
import { timeDoubts } from './plausibility';

let engine;
beforeAll(async () => (engine = await startImportingEngine()));
afterAll(() => engine.close());

const at = (minutes) => new Date(Date.UTC(2020, 0, 1, 0, minutes)).toISOString();

async function imported(rows, change) {
  const actions = Array.from({ length: rows }, (_, i) => ({
    user_id: i % 7,
    session_id: `s${i % 14}`,
    action_time: at(i),
    ...change(i),
  }));
  const { logs, warnings } = await importFiles(engine, [fileOf('user_visit_action', actions)]);
  return { doubts: logs[0].doubts, warnings };
}

test.each([
  [/the user "0" has 45 of its 60 rows.*--map user_id/, 60, (i) => i < 43 && { user_id: 0 }],
  [/one session has 40 of its 60 rows.*--map session_id/, 60, (i) => i < 40 && { session_id: 'x' }],
  [/every row has a user of its own/, 60, (i) => ({ user_id: i, session_id: i })],
  [/every row is a session of its own/, 60, (i) => ({ session_id: i })],
  [/most sessions have the actions of several users/, 60, (i) => ({ session_id: i % 3 })],
  [/most sessions last for more than a day/, 60, (i) => ({ action_time: at(600 * i) })],
  [/300 sessions belong to only 3 users/, 600, (i) => ({ user_id: i % 3, session_id: i % 300 })],
])('warns that %s', async (message, rows, change) => {
  const { doubts, warnings } = await imported(rows, change);
  expect(doubts).toEqual([expect.stringMatching(message)]);
  expect(warnings[0]).toBe(doubts[0]);
});

test('an ordinary log raises no doubt, nor does a tiny one', async () => {
  expect((await imported(60, () => ({}))).doubts).toBeUndefined();
  expect((await imported(10, () => ({ user_id: 1, action_time: at(0) }))).doubts).toBeUndefined();
});

test.each([
  ['1970-01-01 00:00:00', '2020-01-01 00:00:00', /too early/],
  ['2020-01-01 00:00:00', '2286-01-01 00:00:00', /in the future/],
  ['1995-01-01 00:00:00', '2020-01-01 00:00:00', /over 25 years/],
  ['2020-01-01 00:00:00', '2020-01-01 00:00:00', /all its rows have the time/],
])('times from %s to %s are doubted', (first, last, message) => {
  expect(timeDoubts('action_time', first, last, 100).map((doubt) => reasonText(doubt))).toEqual([
    expect.stringMatching(message),
  ]);
});
