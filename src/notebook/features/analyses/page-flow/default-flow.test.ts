import { expect, test } from 'vitest';
import { mostTravelledFlow, withTakenFlow } from './default-flow';

const flow = (counts) =>
  mostTravelledFlow(Object.entries(counts).flatMap(([path, n]) => Array(n).fill(path.split(' '))));

test('the flow is one that sessions take whole, not a chain of common steps', () => {
  const sessions = { 'pv pv cart pv buy': 5, 'pv cart': 20, 'cart fav': 9, 'fav buy': 9, 'buy help': 9 };
  expect(flow(sessions)).toEqual(['pv', 'cart', 'buy']);
});

test('it ends where hardly any session is left', () => {
  expect(flow({ 'a b': 500, 'a b c': 20, 'a b c d': 1 })).toEqual(['a', 'b', 'c']);
});

test('it passes over reloads, one session’s repeats and pages that a flow cannot name', () => {
  expect(flow({ '0 0 0 1 0 a,b 2': 2, 'x y x y x y x y': 1 })).toEqual(['0', '1', '2']);
  expect(flow({ '1 1': 4 })).toEqual([]);
});

test.each([
  [[9, 4, 1], 'a,b,c'],
  [[9, 4, 0], 'a,b'],
  [[0, 0, 0], 'x,y'],
])('with %j sessions in its steps, the flow becomes %s', (counts, targetPageFlow) => {
  const tables = {
    page_funnel: counts.map((sessions, i) => ({ page: 'abc'[i], sessions })),
    page_transition: [{ from_page: 'x', to_page: 'y', pv: 3 }],
  };
  expect(withTakenFlow({}, { tables })).toEqual({ targetPageFlow });
});
