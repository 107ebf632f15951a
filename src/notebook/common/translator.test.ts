import { afterEach, expect, test } from 'vitest';
import { useLanguage } from './language';
import { translatorOf } from './translator';

const { t, rich } = translatorOf('a');
const ROWS = '{count, plural, one {# row} other {# rows}} in {table}';

afterEach(() => useLanguage('en', {}));

test('plurals and numbers follow the language', () => {
  const both = (): string[] => [1, 1234].map((count) => t(ROWS, { count, table: 'logs' }));
  expect(both()).toEqual(['1 row in logs', '1,234 rows in logs']);
  useLanguage('zh-CN', { a: { [ROWS]: '{table} 有 {count, number} 行' } });
  expect(both()).toEqual(['logs 有 1 行', 'logs 有 1,234 行']);
});

test("a user's text is neither a pattern, a key nor a tag", () => {
  useLanguage('zh-CN', { a: { Run: '运行' }, '': { Run: '运行' } });
  expect(t('Open {name}', { name: 'Run' })).toBe('Open Run');
  expect(rich('Open <b>{name}</b>.', { name: "<i>{name}</i> '#" })).toEqual([
    'Open ',
    { tag: 'b', text: "<i>{name}</i> '#" },
    '.',
  ]);
});
