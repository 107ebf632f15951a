// No edit is lost: not to Undo, to a form, to another tab or to a reload.
import { expect, expectRows, test } from './fixtures';
import {
  act,
  discardEdits,
  editElsewhere,
  fence,
  MINE,
  notebookOf,
  openOwn,
  press,
  saved,
} from './own-notebook';
import { slider, started, store, storedText } from './own-notebook';

const UNDO = 'ControlOrMeta+z';
const REDO = 'ControlOrMeta+Shift+z';
const SMALL = notebookOf('# Small\n\nSome prose.', fence('sql cell=one', 'SELECT 1 AS n'));

test('Undo goes back to the text as it was opened, and no further', async ({ page, notebook }) => {
  await openOwn(page, SMALL);
  const code = notebook.sqlCell('one').getByRole('textbox');
  await code.press(UNDO);
  await expect(code).toHaveText('SELECT 1 AS n');
  await act(page, 'Text 1', 'Edit');
  const prose = page.getByRole('textbox', { name: 'Markdown' });
  await prose.press(UNDO);
  await expect(prose).toContainText('Some prose.');

  await code.press('End');
  await page.keyboard.insertText(', 2');
  await code.press(UNDO);
  await code.press(UNDO);
  await expect(code).toHaveText('SELECT 1 AS n');
  await code.press(REDO);
  await page.keyboard.insertText('3');
  await expect(code).toHaveText('SELECT 1 AS n, 23');
});

test('whatever Undo takes can be brought back', async ({ page, notebook }) => {
  await openOwn(page, SMALL);
  await press(page.getByRole('group', { name: 'Add a cell' }), 'SQL');
  const added = notebook.sqlCell('query');
  await added.getByRole('textbox').fill('SELECT 42 AS answer');
  await press(added, 'Run');
  await expectRows(added, 'Result', [['42']]);
  for (const key of [UNDO, UNDO]) await page.keyboard.press(key);
  await expect(added).toHaveCount(0);
  for (const key of [REDO, REDO]) await page.keyboard.press(key);
  await expect(added.getByRole('textbox')).toHaveText('SELECT 42 AS answer');
  await expectRows(added, 'Result', [['42']]);

  await test.step('by the buttons, and even after another edit', async () => {
    for (const name of ['Undo', 'Undo', 'Bring it back', 'Undo']) await press(page, name);
    await notebook.sqlCell('one').getByRole('textbox').fill('SELECT 2');
    for (const name of ['Undo', 'Undo']) await press(page, name);
    await expect(added.getByRole('textbox')).toHaveText('SELECT 42 AS answer');
    for (const name of ['Redo', 'Redo']) await press(page, name);
    await expect(notebook.sqlCell('one').getByRole('textbox')).toHaveText('SELECT 2');
  });
});

test('an open form writes only the field that was changed', async ({ page, notebook: _ }) => {
  const withWords = (label: string, ask: string) =>
    notebookOf(
      '# Forms',
      slider('n', { label }),
      fence('question cell=q', { ask, options: ['a', 'b'], answer: 1, why: '' }),
    );
  const original = withWords('Numbers', 'Which?');
  await openOwn(page, original, original);
  for (const cell of ['n', 'q']) await act(page, cell, 'Edit');
  const type = async (label: string, text: string) => {
    const field = page.getByLabel(label, { exact: true });
    await field.clear();
    await field.pressSequentially(text);
    await field.blur();
    await saved(page);
  };
  await editElsewhere(page, withWords('From B', 'Asked in B?'), original);
  await expect(page.getByRole('slider', { name: 'From B' })).toBeVisible();
  await type('To', '20');
  await type('Why', 'Because');
  expect(await storedText(page)).toMatch(/From B.*"max": 20.*"value": 4.*Asked in B.*Because/s);

  await discardEdits(page);
  await type('Step', '2');
  expect(await storedText(page)).toMatch(/Numbers.*"max": 9.*"step": 2/s);

  await test.step('a range that is wrong at first is kept until it is right', async () => {
    await type('From', '50');
    await expect(page.getByRole('alert')).toContainText('between its min and its max');
    await type('To', '60');
    await expect(page.getByRole('slider')).toHaveValue('50');
  });
});

test('typing goes on in the copy when another tab has saved first', async ({ page, notebook }) => {
  await openOwn(page, SMALL);
  const code = notebook.sqlCell('one').getByRole('textbox');
  await code.press('End');
  await store(page, SMALL.replace('Small', 'Theirs'));
  await page.keyboard.type(' -- the start');
  await expect(page.getByText('Another tab changed this notebook first')).toBeVisible();
  await page.keyboard.type(' and the rest');
  await expect(code).toHaveText('SELECT 1 AS n -- the start and the rest');
  await saved(page);
  expect(await storedText(page, page.url().split('/').at(-1))).toMatch(/Small \(my copy\).*and the rest/s);
  expect(await storedText(page)).toBe(SMALL.replace('Small', 'Theirs'));
  await page.goBack();
  await expect(page.getByRole('heading', { name: 'Theirs' })).toBeVisible();
});

test('a change made while the cluster starts applies to the saved notebook', async ({
  page,
  notebook: _,
}) => {
  await page.goto('/#/learn/accumulators');
  await act(page, 'Text 1', 'Edit');
  await page.getByRole('textbox', { name: 'Markdown' }).fill('# My own title');
  await saved(page);

  await page.addInitScript(() => {
    // Holds back the first message to the driver, which is the one that starts it.
    const { postMessage } = Worker.prototype;
    const go = new Promise((resolve) => addEventListener('go', resolve));
    Worker.prototype.postMessage = function (...args: unknown[]) {
      void go.then(() => Reflect.apply(postMessage, this, args));
    };
  });
  await page.reload();
  const knob = page.getByRole('slider').first();
  await knob.press('End');
  const value = await knob.inputValue();
  await expect(page.getByText('Starting the cluster', { exact: true })).toBeVisible();
  await page.evaluate(() => dispatchEvent(new Event('go')));
  await started(page);
  await saved(page);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('My own title');
  await expect(page.getByText('Another tab')).toHaveCount(0);
  await expect(knob).toHaveValue(value);
  expect(await storedText(page, 'lesson-accumulators')).toMatch(
    new RegExp(`My own title.*"value": ${value}`, 's'),
  );
});

test('text is saved as it is typed into an input or a name', async ({ page, notebook: _ }) => {
  const word = fence('input cell=word', { type: 'text', label: 'Word', variable: 'word', value: '' });
  await openOwn(page, `${SMALL}\n\n${word}`);
  await page.getByLabel('Word', { exact: true }).pressSequentially('hot pot');
  await saved(page);
  expect(await storedText(page)).toContain('hot pot');
  await page.keyboard.press(UNDO);
  await expect(page.getByLabel('Word', { exact: true })).not.toHaveValue('hot pot');
  await page.getByLabel('Name of the result').pressSequentially('Ones');
  await saved(page);
  expect(await storedText(page)).toContain('name=ones');
});

test('a cell that is brought back keeps its result through a reload', async ({ page, notebook }) => {
  await openOwn(page, SMALL);
  await press(notebook.sqlCell('one'), 'Run');
  await expectRows(notebook.sqlCell('one'), 'Result', [['1']]);
  await act(page, 'one', 'Delete');
  await saved(page);
  await press(page, 'Bring it back');
  await saved(page);
  await page.reload();
  await expect(page).toHaveURL(new RegExp(MINE));
  await expectRows(notebook.sqlCell('one'), 'Result', [['1']]);
});
