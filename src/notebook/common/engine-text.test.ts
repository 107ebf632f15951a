import { afterEach, expect, test } from 'vitest';
import { counted, listOf, phrase, reason, ShufflebookError, worded } from '../../engine';
import { word, wordField, wordList } from './engine-text';
import { useLanguage } from './language';
import { toProblem } from './problem';

const KEPT = phrase('{name}: kept {rows}.', { name: 'Skew', rows: counted(1200, 'row') });

function inChinese(): void {
  const templates = {
    '{name}: kept {rows}.': '{name}：保留了 {rows} 行。',
    'There is no task {id}.': '分析任务 {id} 不存在。',
    Skew: '倾斜',
  };
  useLanguage('zh-CN', { '': templates });
}

afterEach(() => useLanguage('en', {}));

test("a result keeps its English, and the page words it without touching a user's text", () => {
  const result = structuredClone(worded({ warnings: [KEPT] }));
  expect(wordList(result, 'warnings')).toEqual(['Skew: kept 1,200 rows.']);
  inChinese();
  expect(result.warnings).toEqual(['Skew: kept 1,200 rows.']);
  expect(wordList(result, 'warnings')).toEqual(['Skew：保留了 1,200 行。']);
});

test('a text that was stored without its reason shows as it is', () => {
  inChinese();
  expect(wordField({ title: 'Skew' }, 'title')).toBe('Skew');
  const { warnings, reasons } = worded({ warnings: [KEPT] });
  expect(wordList({ warnings: ['Old {text}', ...warnings], reasons }, 'warnings')).toEqual([
    'Old {text}',
    'Skew：保留了 1,200 行。',
  ]);
});

test('each language joins a list in its own way', () => {
  const lists = (): string[] =>
    (['ITEMS', 'EITHER'] as const).map((kind) => word(listOf(['a', '{0}', 'c'], kind)));
  expect(lists()).toEqual(['a, {0}, c', 'a or {0} or c']);
  inChinese();
  expect(lists()).toEqual(['a、{0}、c', 'a、{0} 或 c']);
});

test('an error is translated, unless it is one of SQL', () => {
  inChinese();
  const missing = new ShufflebookError(
    'input',
    reason('TASK_NOT_FOUND', 'There is no task {id}.', { id: 3 }),
  );
  const syntax = new ShufflebookError('syntax', reason('PARSE_SYNTAX_ERROR', 'Syntax error.'), {
    line: 1,
    column: 2,
  });
  expect([missing, syntax].map((error) => toProblem(error).message)).toEqual([
    '分析任务 3 不存在。',
    'Line 1, column 2: Syntax error.',
  ]);
});
