import { expect, test } from './fixtures';
import { press } from './own-notebook';

test.use({ locale: 'zh-CN' });

test('search takes either language on either page, and each fetches only its own course', async ({
  notebook: { page },
  context,
}) => {
  const courses = new Set<string>();
  context.on('request', (request) => {
    const language = /course\.(en|zh-CN)-/.exec(request.url())?.[1];
    if (language) courses.add(language);
  });
  await page.goto('/#/learn');
  await page.getByRole('searchbox').fill('skew');
  await expect(page.getByRole('list', { name: '搜索结果' })).toContainText('定位数据倾斜');
  expect([...courses]).toEqual(['zh-CN']);

  courses.clear();
  await press(page, 'English');
  await page.getByRole('searchbox', { name: 'Search the lessons' }).fill('数据倾斜');
  await expect(page.getByRole('list', { name: 'Lessons found' })).toContainText('Finding skew');
  expect([...courses]).toEqual(['en']);
});

test("a lesson's edits and progress survive a change of language, there and back", async ({
  notebook: { page },
}) => {
  const title = page.getByRole('heading', { level: 1 });
  const slider = (name: string) => page.getByRole('slider', { name });
  await page.goto('/#/learn/jobs-stages-tasks');
  await expect(page.getByRole('term').filter({ hasText: 'Shuffle 行数' })).toBeVisible();
  await page.getByRole('radio', { name: '7 个：先四个，再三个' }).check();
  await slider('Reducer 数').fill('5');
  await expect(page.getByRole('button', { name: '重置' })).toBeVisible();

  await press(page, 'English');
  await expect(slider('Reducers')).toHaveValue('5');
  await expect(title).toHaveText('Jobs, stages, tasks and the shuffle');
  await expect(page.getByRole('checkbox', { name: 'Done' })).toBeChecked();
  await expect(page.getByRole('term').filter({ hasText: 'Rows shuffled' })).toBeVisible();
  await expect(page.getByRole('main')).not.toContainText(/\p{sc=Han}|newer version/u);
  await slider('Reducers').fill('6');

  await press(page, '简体中文');
  await expect(slider('Reducer 数')).toHaveValue('6');
  await expect(title).toHaveText('Job、Stage、Task 与 Shuffle');
  await expect(page.getByRole('main')).not.toContainText(/Turn the knob|新版本/);
});
