import fc from 'fast-check';
import { expect, test } from 'vitest';
import { variantTexts, withVariantText } from './variant-texts';

const SOURCE = `--- setup
SET a.b = 1
--- variant: Empty
--- variant fix: Two lines
one
two

--- variant module=ads strategy=tuned
--- shared js
last`;

test('each variant has its name, its place, its language and its own text', () => {
  expect(variantTexts(SOURCE)).toEqual([
    { name: 'Empty', line: 3, language: 'js', text: '' },
    { name: 'Two lines', line: 4, language: 'js', text: 'one\ntwo' },
    { name: 'tuned', line: 8, language: 'js', text: '' },
  ]);
});

test.each([SOURCE, '--- variant: a\nx\n--- variant: b\ny\n--- variant: c'])(
  'what is typed into one column comes back as typed, and leaves the others alone',
  (source) => {
    const typed = fc.string({ unit: fc.constantFrom('a', ' ', '\n') });
    const property = fc.property(fc.nat(2), typed, (index, text) => {
      const before = variantTexts(source);
      const after = variantTexts(withVariantText(source, before[index].line, text));
      expect(after.map((variant) => variant.text)).toEqual(
        before.map((variant) => variant.text).with(index, text),
      );
    });
    fc.assert(property, { seed: 1 });
  },
);
