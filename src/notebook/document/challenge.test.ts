import { expect, test } from 'vitest';
import { parseCompare } from '../../compare/source';
import { judgeChallenge } from './challenge';

const SHIPPED = `--- data actions=1000
--- setup
SET spark.executor.memory = 400k;
--- variant: Given
SELECT 1
--- variant: Yours
SELECT 1
--- goal: Few rows
SELECT max(input_rows) < 10 FROM system.tasks`;

/** Every variant gives the same result, and only `winner` meets the goals. */
function judged(source, winner) {
  const { variants, goals } = parseCompare(source);
  const results = variants.map(({ name }) => ({
    name,
    sameResult: true,
    goals: goals.map(({ label }) => ({ label, met: name === winner })),
  }));
  const comparison = {
    variants: results,
    passed: goals.length > 0 ? variants.at(-1).name === winner : undefined,
  };
  return judgeChallenge({ source, comparison, shipped: SHIPPED, variables: new Map() });
}

test.each([
  ['in Yours', 'Yours\nSELECT 1', 'Yours\nSELECT 2 - 1', 'Yours'],
  ['in an added variant', '--- goal', '--- variant: Mine\nSELECT 1\n--- goal', 'Mine'],
  [
    'in a variant before Yours',
    '--- variant: Yours',
    '--- variant: Mine\nSELECT 1\n--- variant: Yours',
    'Mine',
  ],
  ['with more runs', '--- setup', '--- runs repeats=5\n\n--- setup', 'Yours'],
  ['with one more goal', '--- goal', '--- goal: Mine\nSELECT true\n--- goal', 'Yours'],
])('a solution %s counts', (_, from, to, winner) => {
  expect(judged(SHIPPED.replace(from, to), winner)).toEqual({ solved: true });
});

test.each([
  ['< 10', '< 1000', 'goal “Few rows”'],
  [/--- goal[^]*/, '', 'goal “Few rows”'],
  ['actions=1000', 'actions=10', 'data'],
  ['400k', '4g', 'set-up'],
  ['Given\nSELECT 1', 'Given\nSELECT 2', 'variant Given'],
  ['--- variant: Given', '--- variant: First\nSELECT 2\n--- variant: Given', 'variant Given'],
])('with %s changed to %j it does not, and says why', (from, to, part) => {
  expect(judged(SHIPPED.replace(from, to), 'Yours')).toEqual({
    solved: false,
    refusal: expect.stringContaining(part),
  });
});

test('goals that only the given variant meets, or none, are no solution', () => {
  expect([judged(SHIPPED, 'Given'), judged(SHIPPED, '')]).toEqual([{ solved: false }, { solved: false }]);
});
