// Text that workers make: advice, verdicts, warnings, findings and errors.
import { expect, test } from './fixtures';
import { fence, notebookOf, openOwn, press } from './own-notebook';

test.use({ locale: 'zh-CN' });

const SKEWED_JOIN = `SET spark.sql.adaptive.enabled = false;
SET spark.sql.autoBroadcastJoinThreshold = -1;
SET spark.sql.shuffle.partitions = 6;
SELECT count(*) FROM (SELECT if(id % 2 = 0, 7, id % 1000) AS k FROM range(0, 80000, 1, 4))
JOIN (SELECT id AS k FROM range(1000)) USING (k)`;

test("the advisor and its fix's verdict are Chinese, and an SQL error is not", async ({ page }) => {
  await openOwn(page, notebookOf(fence('sql cell=a', SKEWED_JOIN), fence('sql cell=b', 'SELECT nothing')));
  await press(page, '全部运行');
  const advice = page.getByRole('article', { name: /存在数据倾斜/ });
  await expect(advice).toContainText(/热点 key：k = 7（约 [\d,]+ 行）/);
  await expect(page.getByRole('region', { name: 'SQL 单元格 b' })).toContainText('Line 1, column 8:');
  await press(advice, '试试这个优化');
  const results = page.getByRole('group', { name: '对比结果' });
  await expect(results).toContainText('；结果一致。');
  await expect(results.getByRole('group', { name: '给 key 加盐 的运行' })).toBeVisible();
});

test("an import's question and warnings are Chinese, around the file's own text", async ({ page }) => {
  await page.goto('/#/notebooks/sessions');
  const lines = '1;7;view;01/02/2024 09:00\n1;7;wish;01/02/2024 09:01\n{name}\n2;8;view;03/02/2024 10:00\n';
  const buffer = Buffer.from(`user_id;item_id;event;time\n${lines}`);
  await page
    .getByRole('region', { name: '数据' })
    .locator('input[type=file]')
    .setInputFiles({ name: 'left.csv', mimeType: 'text/csv', buffer });
  const preview = page.getByRole('dialog');
  await expect(preview).toContainText('含有 "01/02/2024 09:00"，无法确定是日在前还是月在前。');
  await expect(preview).toContainText('第 4 行：只有 1 个字段，应为 4 个。');
});

test("an event log's findings are Chinese, and English again after a switch", async ({ page }) => {
  await page.goto('/#/logs/before');
  await expect(page.getByRole('article', { name: /存在数据倾斜/ })).toContainText('广播 Join 的右侧');
  await press(page, 'English');
  await expect(page.getByRole('article', { name: /^Skew in stage/ })).toContainText(
    "Broadcast the join's right side",
  );
});
