import { expect, test } from './fixtures';

test('a JavaScript cell runs RDDs, explains its errors, and can be stopped', async ({ notebook, page }) => {
  await page.goto('/#/notebooks/sessions');
  await notebook.settled();
  const cell = page.getByRole('region', { name: 'JavaScript cell searches' });
  const output = cell.getByRole('log');
  async function run(code: string) {
    await cell.getByRole('textbox').press('ControlOrMeta+a');
    await page.keyboard.insertText(code);
    await cell.getByRole('textbox').press('Shift+Enter');
  }
  async function stop() {
    await cell.getByRole('button', { name: 'Stop' }).click();
    await expect(cell.getByText('Stopped.')).toBeVisible();
  }

  const { rows } = await page.evaluate(() =>
    shufflebook.sql(`SELECT search_keyword, count(*) FROM user_visit_action
      WHERE search_keyword IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 5`),
  );
  await expect(output).toHaveText(rows.map((row) => row.join(': ')).join('\n'));
  await expect(cell.getByText(/map → reduceByKey/).first()).toBeVisible();

  await test.step('errors have their line', async () => {
    await run("const name = 'a';\nsc.parallelize([1]).map((n) => name + n)");
    await expect(cell.getByRole('alert')).toContainText(
      /Line 2, .*Task not serializable: .*`name`.*\{ name \}/,
    );
    await run('await sc.parallelize([null]).map((row) => {\n  return row.id;\n}).count()');
    await expect(cell.getByRole('alert')).toContainText(/Line 2, column 14: .*TypeError/);
  });

  await test.step('the code can use IndexedDB in a task, but cannot connect even to its own site', async () => {
    await run(`const opened = sc.accumulator();
      await sql('SET spark.serializer = org.apache.spark.serializer.KryoSerializer');
      await sc.parallelize([1, 2, 3], 3).repartition(2).foreachPartition(async () => {
        await new Promise((done) => (indexedDB.open('scratch').onsuccess = done));
        opened.add(1);
      }, { opened });
      print(opened.value, await fetch('/').then(() => 'reached', () => 'refused'))`);
    await expect(output).toHaveText('2 refused');
  });

  await test.step('a checkpoint and the output survive a reload, with an injected delay in saving', async () => {
    await page.evaluate(() => {
      const { writeDocument } = shufflebook;
      shufflebook.writeDocument = async (key, value) => {
        if (key.endsWith('/output')) await new Promise((done) => setTimeout(done, 2000));
        return writeDocument(key, value);
      };
    });
    await run("await sc.parallelize([{ a: 1n }]).checkpoint('kept').count()");
    await expect(output).toHaveText('1');
    await notebook.settled();
    await page.reload();
    await notebook.settled();
    await expect(output).toHaveText('1');
    await run("sc.checkpointFile('kept').collect()");
    await expect(output).toHaveText('[{a: 1n}]');
  });

  await test.step('Stop ends a loop in the cell, and one in a task, and frees what they held', async () => {
    await run("print('looping'); for (;;);");
    await expect(output).toHaveText('looping');
    await stop();
    await run('await sc.parallelize([1, 2]).repartition(1).foreach(() => { for (;;); })');
    await expect(cell.getByText(/0\/1 task/)).toBeVisible();
    await stop();
    await run(`const { rows } = await sql("SELECT count(*) FROM system.storage WHERE kind = 'shuffle'");
      print(rows[0][0], await sc.parallelize([1, 2, 3, 4], 4).reduce((a, b) => a + b))`);
    await expect(output).toHaveText('0 10');
    await expect
      .poll(() => page.workers().filter((worker) => worker.url().includes('/program/')).length)
      .toBe(0);
  });
});
