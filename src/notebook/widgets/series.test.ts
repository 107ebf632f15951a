import { expect, test } from 'vitest';
import { clipped } from './series';

test('a label is cut by its width, and never inside a character', () => {
  expect(
    ['abcdefg', 'abcdefgh', '新疆维吾尔自治区', '/商品/详情页', 'a😀😀😀😀'].map((text) => clipped(text, 7)),
  ).toEqual(['abcdefg', 'abcdef…', '新疆维…', '…详情页', 'a😀😀…']);
});
