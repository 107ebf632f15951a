import { expect, test } from 'vitest';
import { parseCompare, withVariantAdded } from './source';

const TWO = '--- variant: a\nSELECT 1\n--- variant: b\nSELECT 2';

test.each([
  ['SELECT 1', /^Line 1: Code belongs under/],
  ['--- setup\nSELECT 1', /needs a section/],
  ['--- variant: a\nSELECT 1\n--- goal: g\nSELECT true', /needs two variants/],
  ['--- data demo=no\n--- variant: a\nSELECT 1', /true or false/],
  [`${TWO}\n--- varient: c`, /^Line 5: `varient` is no section.*variant/],
  [`${TWO}\n--- variant fast`, /^Line 5: .*follows a colon/],
  [`${TWO}\n--- variant: c\nSET spark.speculation = true;`, /^Line 5: This variant has nothing to run/],
  [`${TWO}\n--- setup`, /^Line 5: Set-up comes first/],
  [`--- runs repeats=0\n${TWO}`, /^Line 1: `repeats` must be a whole number from 1/],
  [`--- data skew=much\n${TWO}`, /^Line 1: `skew` must be a number/],
  ['--- strategies module=ads\n{ nope', /^Line 2: A module's parameters/],
])('refuses %j', (text, message) => expect(() => parseCompare(text)).toThrow(message));

test('a new variant copies the last, and comes before the shared code', () => {
  const text = '--- variant: a\n\n--- variant: b\nSET spark.speculation = true;\n\n--- shared js\n1';
  const { variants } = parseCompare(withVariantAdded(text));
  expect(variants.map(({ name, settingKeys, work }) => [name, settingKeys.length, work.language])).toEqual([
    ['a', 0, 'js'],
    ['b', 1, 'js'],
    ['Variant 3', 1, 'js'],
  ]);
});
