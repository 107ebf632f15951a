import { expect, test } from 'vitest';
import { numberLook } from './table-column';

test('ids and years are not grouped, but counts of them are', () => {
  const ids = [
    'user_id',
    'userId',
    'CustomerID',
    'userid',
    'product',
    'to_page',
    'min(user_id)',
    'year(date)',
  ];
  const figures = ['users', 'paid', 'valid', 'count(user_id)', 'max(clicks)', 'clicks_per_user'];
  expect([...ids, ...figures].filter((name) => numberLook(name) === 'id')).toEqual(ids);
});
