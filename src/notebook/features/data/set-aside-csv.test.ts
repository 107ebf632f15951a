import { expect, test } from 'vitest';
import { setAsideCsv } from './set-aside-csv';

test.each([
  ['a,"b"', '"a,""b"""'],
  ['=1+1', `"'=1+1"`],
  [' @SUM(A1)', `"' @SUM(A1)"`],
  ['7;-1+A1\t-1\t+2', `"7;'-1+A1\t-1\t'+2"`],
])('%j stays text in a spreadsheet', (text, cell) => {
  const csv = setAsideCsv([{ name: '=a.csv', setAside: [{ line: 9, cause: 'it is short', text }] }]);
  expect(csv).toBe(`\ufefffile,line,cause,text\r\n"'=a.csv",9,"it is short",${cell}\r\n`);
});
