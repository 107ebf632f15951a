import 'fake-indexeddb/auto';
import { expect, test } from 'vitest';
import { findKept } from './find-kept';
import { UserFiles } from './user-files';

const KEPT = [
  'zip.csv',
  'zip2.csv',
  'data/people.json',
  'sales/2020/a.csv',
  'sales/2021/a.csv',
  'sales/2021/b.csv',
].map((name) => ({ name, size: 0, content: new Blob([]) }));

test.each([
  ['/tmp/resources/zip.csv', ['zip.csv']],
  ['C:\\apps\\zip.csv', ['zip.csv']],
  ['people.json', ['data/people.json']],
  ['examples/people.json', ['data/people.json']],
  ['/home/me/2021/a.csv', ['sales/2021/a.csv']],
  ['./sales/2021/', ['sales/2021/a.csv', 'sales/2021/b.csv']],
  ['/x/sales/*/a.csv', ['sales/2020/a.csv', 'sales/2021/a.csv']],
  ['resources/zip*.csv', ['zip.csv', 'zip2.csv']],
  ['resources/*.csv', []],
  ['sales/2020/b.csv', []],
  ['', []],
])('finds %s by its longest tail', (path, names) => {
  expect(findKept(KEPT, path).flatMap(({ files }) => files.map(({ name }) => name))).toEqual(names);
});

test('refuses a tail that several files have', () => {
  expect(() => findKept(KEPT, '/tmp/a.csv')).toThrow('sales/2020/a.csv or sales/2021/a.csv');
});

test('a file for this tab hides a stored one, and does not replace it', async () => {
  const files = new UserFiles(true);
  await files.keep([{ name: './a.csv', content: new Blob(['1']) }]);
  await files.keep([{ name: 'a.csv', content: new Blob(['22']) }], { lasting: false });
  expect(await files.list()).toEqual([{ name: 'a.csv', bytes: 2, lasting: false }]);
  await files.delete(['a.csv']);
  expect(await new UserFiles(true).list()).toEqual([{ name: 'a.csv', bytes: 1, lasting: true }]);
  await files.delete(['a.csv']);
  expect(await files.list()).toEqual([]);
});

test('without storage, files last for the tab', async () => {
  const files = new UserFiles(false);
  await files.keep([{ name: 'a.csv', content: new Blob(['1']) }]);
  expect(await files.list()).toEqual([{ name: 'a.csv', bytes: 1, lasting: false }]);
});
