// A few of the cases of fix-source.long.test.ts: one for each fix, and for each reason to withhold one.
import { expect, test } from 'vitest';
import {
  AGGREGATES,
  expectSkewMended,
  openBook,
  sampleChoices,
  skewedAggregate,
  skewedJoin,
} from './testing/skewed-queries';

const book = await openBook();
const [choices] = sampleChoices(1, 1);

test.each([
  ['LEFT', 'left', 'null', 'no broadcast', ['AQE skew join', 'Broadcast', 'Spread the NULLs']],
  ['LEFT', 'right', 'text', 'no AQE', ['Salt the key']],
  ['FULL', 'left', 'null', 'default', ['Spread the NULLs']],
  ['LEFT SEMI', 'right', 'number', 'no broadcast', ['Distinct keys first']],
])(
  'a %s join that is hot on its %s, with a %s key and %s settings',
  async (type, hotSide, key, settings, fixes) => {
    const join = skewedJoin({ ...choices, criteria: 'ON a.k = b.k', type, hotSide, key, settings });
    expect(await expectSkewMended(book, join)).toEqual(fixes);
  },
);

test('a window of totals becomes two phases', async () => {
  const window = skewedAggregate(choices, AGGREGATES['a window of totals']);
  expect(await expectSkewMended(book, window)).toEqual(['Two phases']);
});
