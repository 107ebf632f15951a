import { expect, test } from 'vitest';
import { fieldsIn, reasonText } from '../../engine';
import { checkRun, MODULES } from './registry';

const parseParameters = (param) => checkRun('sessions', param).parameters;

test.each([['a,7'], [['a,7']], [['a', 7]], [' a , 7,']])('%j is the list a, 7', (value) => {
  expect(parseParameters({ cities: value }).cities).toEqual(['a', '7']);
});

test("the course's form and its aliases are understood", () => {
  const param = {
    startAge: ['0'],
    startDate: ['2019-7-1'],
    searchKeywords: ['火锅'],
    clickCategoryIds: 0,
    perDay: ['true'],
  };
  expect(parseParameters(param)).toMatchObject({
    startAge: 0,
    startDate: '2019-07-01',
    keywords: ['火锅'],
    categoryIds: ['0'],
    perDay: true,
  });
});

test('absent and empty values mean no filter, or the default', () => {
  const empty = parseParameters({ startAge: '', endDate: null, sex: [], keywords: [''], sampleSize: '' });
  expect(empty).toEqual(parseParameters({}));
  expect(empty).toMatchObject({ startAge: undefined, sex: [], sampleSize: 1000, seed: 0, perDay: false });
});

test.each([
  [{ startdate: '2019-07-01' }, /no parameter `startdate`. Did you mean `startDate`/],
  [{ endDate: '2019-02-30' }, /`endDate` must be a date/],
  [{ endDate: '2019-13-01' }, /`endDate` must be a date/],
  [{ startDate: '2019-10-01', endDate: '2019-9-30' }, /`startDate` .* is after `endDate`/],
  [{ startAge: 10, endAge: '9' }, /`startAge` .* is after `endAge`/],
  [{ startAge: [1, 2] }, /`startAge` must be a whole number/],
  [{ sampleSize: -1 }, /`sampleSize`/],
  [{ seed: 2 ** 31 }, /`seed`/],
  [{ perDay: 'yes' }, /`perDay` must be true or false/],
  [{ sex: { is: 'male' } }, /`sex` must be a value or a list/],
  [{ categoryIds: 2 ** 60 }, /`categoryIds` .* Put it in quotes/],
  [{ keywords: 'a', searchKeywords: 'b' }, /`searchKeywords` is another name/],
  [{ targetPageFlow: '1' }, /`targetPageFlow` needs two/],
  [[], /must be a JSON object/],
])('%j is refused', (param, message) => {
  expect(() => parseParameters(param)).toThrow(message);
});

test('an unknown module or strategy is refused', () => {
  expect(() => checkRun('session')).toThrow('Did you mean `sessions`?');
  expect(() => checkRun('sessions', {}, 'constructor')).toThrow(
    'no strategy `constructor`. It has: tuned, baseline,',
  );
});

test.each(MODULES)("%s accepts and checks the other analyses' parameters", (name) => {
  expect(() => checkRun(name, { sex: 'male', targetPageFlow: '1,2', blacklistThreshold: 5 })).not.toThrow();
  expect(() => checkRun(name, { sampleSize: 'many' })).toThrow('`sampleSize` must be a whole number');
});

test.each([
  [{ startAge: 10, endAge: 9 }, ['startAge', 'endAge'], 'STARTAGE (10) is after ENDAGE (9).'],
  [{ perDay: '`seed`{parameter}' }, ['perDay'], 'PERDAY must be true or false, but got "`seed`{parameter}".'],
  [{ sead: 1 }, ['sead', 'seed'], 'There is no parameter SEAD. Did you mean SEED?'],
])('the error for %j has a field for each key that it names', async (param, fields, relabelled) => {
  const { reason } = await Promise.resolve(param)
    .then(parseParameters)
    .catch((error) => error);
  expect(fieldsIn(reason)).toEqual(fields);
  expect(reasonText(reason, (field) => field.toUpperCase())).toBe(relabelled);
});
