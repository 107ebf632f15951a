import { expect, test } from 'vitest';
import { holdsDays, inAxisOrder } from './chart-axis';

test('text is taken for days only if all of it is', () => {
  expect(holdsDays(['2024-03-04', null, '2024-02-29'])).toBe(true);
  expect(holdsDays(['2024-03-04', '2024-02-30'])).toBe(false);
  expect(holdsDays(['2024-03-04', 'total'])).toBe(false);
});

test('times, numbers and weekdays are sorted, and other names have no order', () => {
  expect(inAxisOrder(['2024/10/1', '2024/9/30', '2023/12/5'])).toEqual([
    '2023/12/5',
    '2024/9/30',
    '2024/10/1',
  ]);
  expect(inAxisOrder(['10:00', '9:30'])).toEqual(['9:30', '10:00']);
  expect(inAxisOrder(['Fri', 'Mon', 'Tue'])).toEqual(['Mon', 'Tue', 'Fri']);
  expect(inAxisOrder(['1.5', '-2', '1.25'])).toEqual(['-2', '1.25', '1.5']);
  expect(inAxisOrder(['pear', 'apple'])).toBeUndefined();
});
