import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Lexer, marked } from 'marked';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MODULES } from '../src/modules';
import { parseNotebook } from '../src/notebook/document/notebook-file';
import { phrasesOf, rewording } from '../src/notebook/document/phrases';
import { TRANSLATED } from './catalogues.js';
import { STATIC_DATA, translateShipped } from './shipped-texts.js';

const textsOf = ({ course, notebooks }) => ({ ...course.lessons, ...notebooks });
const ENGLISH = textsOf(translateShipped(STATIC_DATA, 'en'));

/** What a translation must keep: its kind of block, its code, its links' targets and its variables. */
function fixedIn(phrase) {
  const tokens = Lexer.lex(phrase);
  const fixed = [...phrase.matchAll(/\$\{\w+\}/g)].map(([variable]) => variable);
  void marked.walkTokens(tokens, ({ type, text, href }) => {
    if (type === 'codespan' || type === 'link') fixed.push(href ?? text);
  });
  const blocks = tokens.map(({ type, depth, items, rows }) => [type, depth, (items ?? rows)?.length]);
  return { blocks, fixed: [...new Set(fixed)].sort() };
}

const numbersIn = (phrase) => phrase.match(/\d+(?:[.,]\d+)*/g) ?? [];

describe.each(TRANSLATED)('in %s', (language) => {
  const shipped = translateShipped(STATIC_DATA, language);

  test('no English text has changed since it was translated', () => {
    expect(shipped.faults, 'See "Translations" in docs/reference/course.md').toEqual([]);
  });

  test.each(Object.entries(textsOf(shipped)))(
    '%s differs from the English only in its words',
    (name, text) => {
      const english = ENGLISH[name];
      const kindsOf = (file) => parseNotebook(file, MODULES).cells.map(({ kind }) => kind);
      expect(kindsOf(text)).toEqual(kindsOf(english));
      const translations = phrasesOf(text);
      for (const [place, phrases] of phrasesOf(english)) {
        for (const [i, phrase] of phrases.entries()) {
          const translation = translations.get(place)[i];
          expect(fixedIn(translation), translation).toEqual(fixedIn(phrase));
          expect(numbersIn(translation), translation).toEqual(expect.arrayContaining(numbersIn(phrase)));
          // Markdown does not close emphasis between a bracket and a Chinese character.
          expect(marked.parse(translation)).not.toContain('**');
        }
      }
      // Edits follow a change of language only if no two phrases of a place have one translation.
      expect(rewording(english, text)(english)).toBe(text);
      expect(rewording(text, english)(text)).toBe(english);
    },
  );
});

test('a changed phrase is reported with its file, and stays English', () => {
  const root = mkdtempSync(join(tmpdir(), 'shipped-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = {
    'course.json': '{ "chapters": [], "symptoms": [] }',
    'lessons/a.md': '# Skew\n\nWrapped\nanew.\n\nOne key is very hot.\n',
    'zh-CN/common.json': '{ "# Skew": "# 数据倾斜" }',
    'zh-CN/lessons/a.json': '{ "Wrapped anew.": "重新折行。", "One key is hot.": "有一个热点 key。" }',
    'zh-CN/lessons/gone.json': '{ "# Gone": "# 已删除" }',
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const { course, faults } = translateShipped(root, 'zh-CN');
  expect(course.lessons.a).toBe('# 数据倾斜\n\n重新折行。\n\nOne key is very hot.\n');
  expect(faults).toEqual([
    expect.stringContaining('zh-CN/lessons/gone.json: the English no longer has "# Gone"'),
    expect.stringContaining('zh-CN/lessons/a.json: translate "One key is very hot."'),
    expect.stringContaining('zh-CN/lessons/a.json: the English no longer has "One key is hot."'),
  ]);
});
