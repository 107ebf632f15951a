import { expect, expectRows, test } from './fixtures';

test('functions in JavaScript run in a SQL cell, and the page has no eval', async ({ notebook, page }) => {
  const response = await page.goto('/#/notebooks/sessions');
  expect(response?.headers()['content-security-policy']).toMatch(/^default-src 'self';(?!.*eval)/);
  await notebook.settled();
  await page.evaluate(() => shufflebook.registerFunction('parity', (id: bigint) => id % 2n, 'int'));
  const cell = await notebook.runSql(
    'by-hour',
    `CREATE TEMPORARY FUNCTION letter(n INT) RETURNS STRING LANGUAGE JAVASCRIPT AS $$ return 'abcd'[n % 4]; $$;
     CREATE TEMPORARY AGGREGATE FUNCTION group_concat_distinct(s STRING) RETURNS STRING LANGUAGE JAVASCRIPT AS $$
       return {
         zero: () => new Set(),
         reduce: (seen, s) => seen.add(s),
         merge: (a, b) => new Set([...a, ...b]),
         finish: (seen) => [...seen].sort().join(),
       };
     $$;
     SELECT parity(id), group_concat_distinct(letter(id)) FROM range(0, 100, 1, 4) GROUP BY 1 ORDER BY 1`,
  );
  await expectRows(cell, 'Result', [
    ['0', 'a,c'],
    ['1', 'b,d'],
  ]);
});
