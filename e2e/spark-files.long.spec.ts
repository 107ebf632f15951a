import { expect, test } from './fixtures';

const file = (name: string, text: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('dropped files are kept, found by a tutorial’s path, and deleted', async ({ notebook, page }) => {
  const files = notebook.data.getByRole('group', { name: 'Files' });
  const load = (path: string) =>
    page.evaluate(
      (from) =>
        shufflebook
          .sql(
            `CREATE TABLE IF NOT EXISTS people (name STRING, age INT) ROW FORMAT DELIMITED FIELDS TERMINATED BY ',';
             LOAD DATA LOCAL INPATH '${from}' OVERWRITE INTO TABLE people;
             SELECT * FROM people ORDER BY name`,
          )
          .then(
            ({ rows }) => rows,
            (error: Error) => error.message,
          ),
      path,
    );
  await page.goto('/#/notebooks/sessions');
  await notebook.settled();

  await notebook.choose(file('people.csv', 'Ann,30\nBo,41\n'));
  await notebook.confirm('Keep as a file');
  await expect(files).toContainText('spark.read.csv("people.csv", header=True)');
  await expect(files).toHaveAttribute('aria-busy', 'false');

  await test.step('a file that was only previewed is readable until the reload', async () => {
    await notebook.choose(file('more.txt', 'Cy,7\n'));
    await page.keyboard.press('Escape');
    await expect(files).toContainText('Only until this tab is closed');
    expect(await load('more.txt')).toEqual([['Cy', 7]]);
  });

  await page.reload();
  await notebook.data.getByText('Files (1)').click();
  expect(await load('/tmp/resources/people.csv')).toEqual([
    ['Ann', 30],
    ['Bo', 41],
  ]);
  expect(await load('more.txt')).toMatch(/PATH_NOT_FOUND.*Drop the file.*are: people\.csv/);

  await files.getByRole('button', { name: 'Delete people.csv' }).click();
  await expect(files).toContainText('Keep a file here');
  expect(await load('people.csv')).toMatch(/no files here yet/);
});
