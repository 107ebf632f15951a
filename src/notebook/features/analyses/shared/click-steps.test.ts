import { expect, test } from 'vitest';
import { toStep } from './click-steps';
import { labelsFor } from './names';

const PRODUCTS = new Map([['7', 'Kettle']]);

test.each([
  [{}, 'View', ''],
  [{ click_category_id: 0, click_product_id: 0 }, 'Click', 'category 0 · product 0'],
  [{ order_category_ids: '1,2', search_keyword: 'tea' }, 'Order', 'category 1, 2; search: tea'],
  [{ pay_product_ids: '7,8' }, 'Payment', 'Kettle, product 8'],
  [
    { event: 'buy', pay_category_ids: '1', category_name: 'Kitchen', pay_product_ids: '8' },
    'buy',
    'Kitchen · product 8',
  ],
  [{ event: 'fav', product_name: 'Teapot' }, 'fav', 'Teapot'],
])('the action %j is a %s', (row, event, detail) => {
  expect(toStep(row, PRODUCTS)).toMatchObject({ event, detail });
});

test('ids that share a name get different labels', () => {
  const names = new Map(Object.entries({ 10001111: 'tv', 10002222: 'tv', 3: 'tv', 4: 'radio' }));
  expect(labelsFor(['10001111', '10002222', '3', '4', '5'], names)).toEqual([
    'tv (…1111)',
    'tv (…2222)',
    'tv (3)',
    'radio',
    '5',
  ]);
});
