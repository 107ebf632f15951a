import type { Locator, Page } from '@playwright/test';
import { expect, expectRows, test } from './fixtures';
import { fence, MINE, notebookOf, openOwn, press, saved, slider, started, store } from './own-notebook';
import { startStaticHost } from './static-host';

const cellOf = (page: Page, id: string) => page.getByRole('region', { name: `Python cell ${id}` });

async function run(page: Page, id: string, code?: string): Promise<Locator> {
  const cell = cellOf(page, id);
  await cell.scrollIntoViewIfNeeded();
  if (code !== undefined) {
    await cell.getByRole('textbox').click();
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(code);
  }
  await press(cell, 'Run');
  return cell;
}

const SHOP = notebookOf(
  slider('least', { value: 2 }),
  fence(
    'sql cell=orders name=orders',
    "SELECT * FROM VALUES ('tea', 1), ('tea', 4), ('jam', 3) AS t(item, n)",
  ),
  fence(
    'python cell=setup',
    'from pyspark.sql import functions as F\nshout = F.udf(lambda text: text.upper())\nkept = spark.table("orders").where(F.col("n") >= least)\nprint(kept.count(), "kept")',
  ),
  fence(
    'python cell=totals',
    'kept.groupBy(shout("item").alias("item")).agg(F.sum("n").alias("total")).orderBy("item")',
  ),
  fence('python cell=scratch', ''),
);
const TOTALS = [
  ['JAM', '3'],
  ['TEA', '4'],
];

test('Python cells share variables, show a DataFrame, and outlive errors, Stop and a reload', async ({
  notebook: { page },
  context,
}) => {
  const fetched: string[] = [];
  context.on('request', (request) => fetched.push(request.url()));
  await openOwn(page, SHOP);
  await expect(cellOf(page, 'setup')).toBeVisible();
  expect(fetched.filter((url) => /python-.*\.bin/.test(url))).toEqual([]);

  const totals = await run(page, 'totals');
  await expectRows(totals, 'Result', TOTALS);
  await expect(cellOf(page, 'setup').getByRole('log')).toHaveText('2 kept');

  await test.step('a mistake on an executor points at its line', async () => {
    const cell = await run(
      page,
      'scratch',
      'numbers = sc.parallelize([1, 0])\ninverted = numbers.map(lambda n: 1 / n)\ninverted.collect()',
    );
    await expect(cell.getByRole('alert')).toContainText(
      /line 2, in <lambda>\s+inverted = numbers\.map[^]*ZeroDivisionError/,
    );
    await expect(cell.locator('.cm-error-place')).toHaveText('inverted');
    await run(page, 'scratch', 'import pandas');
    await expect(cell.getByRole('alert')).toContainText(
      'pandas is not available in Shufflebook. Use the DataFrame',
    );
  });

  await test.step('files that a cell writes can be read back', async () => {
    const write = 'kept.write.partitionBy("item").parquet("/tmp/out")';
    const cell = await run(page, 'scratch', `${write}; spark.read.parquet("/tmp/out").orderBy("n")`);
    await expectRows(cell, 'Result', [
      ['3', 'jam'],
      ['4', 'tea'],
    ]);
  });

  for (const loop of [
    'while True: pass',
    'numbers.map(lambda n: any(False for _ in iter(int, 1))).count()',
  ]) {
    await test.step(`Stop ends \`${loop}\`, and keeps the variables`, async () => {
      const cell = await run(page, 'scratch', `print("begun")\n${loop}`);
      await expect(cell.getByRole('log')).toHaveText('begun');
      await page.waitForTimeout(600);
      await press(cell, 'Stop');
      await expect(cell.getByText('Stopped.')).toBeVisible();
      await run(page, 'scratch', 'numbers.sum()');
      await expect(cell.getByRole('log')).toHaveText('1');
    });
  }

  await test.step('a loop that swallows Stop loses its interpreter, and the cells above run again', async () => {
    const cell = await run(
      page,
      'scratch',
      'print("begun")\nwhile True:\n    try:\n        while True: pass\n    except BaseException: pass',
    );
    await expect(cell.getByRole('log')).toHaveText('begun');
    await page.waitForTimeout(600);
    await press(cell, 'Stop');
    await expect(cell.getByText('Stopped.')).toBeVisible();
    await run(page, 'scratch', 'kept.count()');
    await expect(cell.getByRole('log')).toHaveText('2');
  });

  await test.step('its result is charted, and is still there after a reload', async () => {
    await run(page, 'totals');
    await expect(totals).toHaveAttribute('aria-busy', 'false');
    await press(totals, 'Chart it');
    await expect(page.getByRole('figure').getByText('TEA')).toBeVisible();
    await saved(page);
    await page.reload();
    await expectRows(totals, 'Result', TOTALS);
  });
});

test('a comparison takes Python variants beside SQL, with the inputs above it', async ({
  notebook: { page },
}) => {
  const comparison = [
    '--- runs warmups=0 repeats=1',
    '--- variant: SQL\nSELECT sum(id) FROM range(${count})',
    '--- variant python: DataFrame\nspark.range(count).groupBy().sum()',
    '--- variant python: RDD\nfor _ in [0]:\n    figure("Numbers", count)\nsc.range(count).sum()',
  ];
  await openOwn(page, notebookOf(slider('count'), fence('compare cell=sums', comparison.join('\n\n'))));
  await press(page.locator('#sums'), 'Run');
  await expect(page.locator('#sums')).toContainText('the results are the same');
  await expect(page.locator('#sums').getByText('Numbers').first()).toBeVisible();
});

test('Python reaches no other host, and works offline once it has been used', async ({ page, context }) => {
  const [host, other] = await Promise.all([startStaticHost(), startStaticHost()]);
  const code = `
def attempt(_):
    from js import XMLHttpRequest
    request = XMLHttpRequest.new()
    try:
        request.open("GET", "${other.url}icon.svg", False)
        request.send()
        return "reached"
    except Exception:
        return "refused"
print(attempt(0), sc.parallelize([0]).map(attempt).first())`;
  await page.goto(`${host.url}#/notebooks`);
  await page.getByRole('button', { name: 'Storage and backup' }).click();
  await expect(page.getByRole('dialog')).toContainText('The site works without a network.');
  await page.keyboard.press('Escape');
  await started(page);
  await store(page, notebookOf(fence('python cell=probe', code)));
  await page.goto(`${host.url}#/notebooks/${MINE}`);
  await expect((await run(page, 'probe')).getByRole('log')).toHaveText('refused refused');
  expect(other.requests).toEqual([]);

  host.close();
  other.close();
  await (await context.newCDPSession(page)).send('Network.clearBrowserCache');
  await page.reload();
  const cell = await run(page, 'probe', 'sc.parallelize([1, 2]).map(lambda n: n * 7).collect()');
  await expect(cell.getByRole('log')).toHaveText('[7, 14]');
});

test('PySpark pasted into a SQL cell is offered a Python cell, which Undo takes back', async ({
  notebook,
}) => {
  const { page } = notebook;
  await openOwn(page, notebookOf(fence('sql cell=pasted', '')));
  await press(await notebook.runSql('pasted', 'df = spark.range(3)\ndf.count()'), 'Run it as a Python cell');
  await expect(cellOf(page, 'python').getByRole('log')).toHaveText('3');
  await press(page, 'Undo');
  await expect(notebook.sqlCell('pasted').getByRole('textbox')).toContainText('df.count()');
  await expect(cellOf(page, 'python')).toHaveCount(0);
});
