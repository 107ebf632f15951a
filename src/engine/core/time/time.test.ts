import fc from 'fast-check';
import { expect, test } from 'vitest';
import { civilFromDays, daysFromCivil } from './calendar';
import { formatTimestamp, isTimeZone, normalizeTimeZone, parseTimestamp } from '.';

test('the calendar agrees with Date', () => {
  const property = fc.property(fc.integer({ min: -1e8, max: 1e8 }), (days) => {
    const date = new Date(days * 86_400_000);
    const civil = { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
    expect(civilFromDays(days)).toEqual(civil);
    expect(daysFromCivil(civil)).toBe(days);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ['2021-03-14 01:59:59', 'America/Los_Angeles', '2021-03-14 09:59:59'],
  ['2021-03-14 02:30:00', 'America/Los_Angeles', '2021-03-14 10:30:00'],
  ['2021-03-14 03:00:00', 'America/Los_Angeles', '2021-03-14 10:00:00'],
  ['2021-11-07 01:30:00', 'America/Los_Angeles', '2021-11-07 08:30:00'],
  ['2021-11-07 02:00:00', 'America/Los_Angeles', '2021-11-07 10:00:00'],
  ['2011-12-30 12:00:00', 'Pacific/Apia', '2011-12-30 22:00:00'],
  ['2014-04-04 01:00:00.5', 'GMT+8', '2014-04-03 17:00:00.5'],
])('%s in %s is %s in UTC', (local, zone, utc) => {
  expect(formatTimestamp(parseTimestamp(local, zone), 'UTC')).toBe(utc);
});

test('only regions and offsets are time zones', () => {
  const ids = ['UTC', 'Asia/Shanghai', '-08:00', '+19:00', 'Asia/Nowhere', ''];
  expect(ids.filter(isTimeZone)).toEqual(['UTC', 'Asia/Shanghai', '-08:00']);
});

test.each([
  ['asia/shanghai', 'Asia/Shanghai'],
  ['Asia/shanghai', 'Asia/Shanghai'],
  ['Asia/Kolkata', 'Asia/Kolkata'],
  ['us/PACIFIC', 'US/Pacific'],
  ['etc/utc', 'Etc/UTC'],
  ['utc', 'UTC'],
  ['gmt+8', 'GMT+8'],
  ['+800', '+08:00'],
  ['−03:30', '-03:30'],
])('Spark spells the zone %s as %s, and takes no other spelling in a value', (given, id) => {
  expect(normalizeTimeZone(given)).toBe(id);
  expect(parseTimestamp(`2020-01-01 00:00:00 ${id}`, 'UTC')).toBeDefined();
  expect(parseTimestamp(`2020-01-01 00:00:00 ${given}`, 'UTC') !== undefined).toBe(given === id);
});
