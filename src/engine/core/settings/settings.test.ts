import { expect, test } from 'vitest';
import { booleanSetting, bytesSetting, doubleSetting, durationSetting, enumSetting } from './definition';
import { Settings } from './settings';

const PARTITIONS = 'spark.sql.shuffle.partitions';

test('every default is a value of its setting', () => {
  const settings = new Settings();
  for (const info of settings.list()) {
    expect(settings.get(info.key) === undefined, info.key).toBe(info.default === undefined);
  }
});

test('texts are read as Spark reads them', () => {
  const bytes = bytesSetting('1', '', { min: -1 }).parse;
  expect(['10MB', '32k', '1g', '7', '7b', '-1', '-2', '1.5m', '3 apples'].map(bytes)).toEqual([
    10 * 2 ** 20,
    32768,
    2 ** 30,
    7,
    7,
    -1,
    undefined,
    undefined,
    undefined,
  ]);
  expect(['10', '3s', '2min', '-1s'].map(durationSetting('1', '').parse)).toEqual([
    10,
    3000,
    120000,
    undefined,
  ]);
  expect(['TRUE', 'false', 'yes'].map(booleanSetting(true, '').parse)).toEqual([true, false, undefined]);
  expect(['.5', '2', ''].map(doubleSetting(0, '', { max: 1 }).parse)).toEqual([0.5, undefined, undefined]);
  expect(['fair', 'lifo'].map(enumSetting(['FIFO', 'FAIR'], 'FIFO', '').parse)).toEqual(['FAIR', undefined]);
});

test('a copy goes its own way, and resets to what the engine started with', () => {
  const settings = new Settings({ [PARTITIONS]: '8' });
  settings.set(PARTITIONS, '3');
  const copy = settings.copy();
  expect(copy.get(PARTITIONS)).toBe(3);
  copy.reset(PARTITIONS);
  expect([settings.get(PARTITIONS), copy.get(PARTITIONS)]).toEqual([3, 8]);
  settings.reset();
  expect(settings.text(PARTITIONS)).toBe('8');
});

test('mistakes are named and change nothing', () => {
  const settings = new Settings({ [PARTITIONS]: '8' });
  expect(() => settings.set('spark.sql.shuffle.partions', '4')).toThrow(`Did you mean \`${PARTITIONS}\`?`);
  expect(() => settings.set(PARTITIONS, '0')).toThrow(/must be a whole number.*'0'/);
  expect(() => settings.set('spark.sql.session.timeZone', 'Mars/Base')).toThrow("'Mars/Base'");
  expect(() => settings.set('spark.network.timeout', '0')).toThrow('above 0');
  expect(() => new Settings({ constructor: '1' })).toThrow('There is no setting');
  expect(settings.get(PARTITIONS)).toBe(8);
});
