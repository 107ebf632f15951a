import { expect, test } from 'vitest';
import { defaultSteps, moved, stepsJson, stepsOf } from './steps';
import { stepTotals } from './totals';
import { waitText, windowText } from './window';

test('steps written in any way survive the form', () => {
  for (const given of [
    'view, cart',
    ['view,cart'],
    ['view', { event: 'cart' }],
    ['view', '{"event":"cart"}', null],
  ]) {
    expect(stepsJson(stepsOf(given))).toEqual(['view', 'cart']);
  }
  const whole = [
    { event: 'a, b' },
    { event: '{c}' },
    { page: 7 },
    { event: 'buy', where: 'price IN (1, 2)' },
    { pgae: 1 },
  ];
  expect(stepsJson(stepsOf(whole))).toEqual(whole);
  expect(stepsOf({ page: '/' })).toEqual([{ page: '/' }]);
  expect(stepsJson(moved(stepsOf('a,b,c'), 0, 1))).toEqual(['b', 'a', 'c']);
});

test('default steps that are not events are pages', () => {
  expect(defaultSteps(['view', 'buy'], ['buy', 'view'])).toEqual([{ event: 'view' }, { event: 'buy' }]);
  expect(defaultSteps(['/', 'view'], ['view'])).toEqual([{ page: '/' }, { page: 'view' }]);
});

test("segments' counts add up, and their medians do not", () => {
  const row = (step: number, units: number, median_seconds: number | null) => ({
    step,
    name: `s${step}`,
    units,
    median_seconds,
  });
  expect(stepTotals([row(1, 5, 0), row(2, 2, 40), row(1, 3, 0), row(2, 0, null)])).toEqual([
    { label: 's1', value: 8, medianSeconds: null },
    { label: 's2', value: 2, medianSeconds: 40 },
  ]);
});

test('times are in the units that people use', () => {
  expect([86_400, 5400, 90, 0].map(windowText)).toEqual(['1 day', '90 minutes', '90 seconds', '0 seconds']);
  expect([0, 20.5, 120, 3720, 300_000].map(waitText)).toEqual([
    '0 s',
    '20.5 s',
    '2 min',
    '1 h 2 min',
    '3 d 11 h',
  ]);
});
