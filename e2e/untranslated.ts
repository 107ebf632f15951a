import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';

const glossary: Record<string, Record<string, string>> = JSON.parse(
  readFileSync('static-data/zh-CN/glossary.json', 'utf8'),
);

/** What Chinese engineers write in Latin letters: the glossary's own such words, names and units. */
const KEPT = new Set(
  [
    ...Object.values(glossary).flatMap((terms) => Object.values(terms)),
    'Shufflebook Spark SQL Python JavaScript Markdown CSV XLSX SVG PNG Parquet MySQL JSON UTF UTC ID KiB MiB GiB ms',
    'Windows Hive timestamp bigint',
  ]
    .join(' ')
    .toLowerCase()
    .match(/[a-z]+/g),
);

/** A stage goes by its operators, as in Spark's UI. */
const OPERATOR = /\b(Scan|Exchange|HashAggregate|WriteFiles)\b/;

/** Names with an underscore, a dot or a slash in them are tables, columns, settings or files. */
function isEnglish(text: string): boolean {
  if (OPERATOR.test(text)) return false;
  const words = text.replace(/\w*[_./][\w./-]+/g, '').match(/[a-z]{2,}/gi) ?? [];
  if (/\p{sc=Han}/u.test(text)) return /(?<![(（][^)）]*)\b[A-Za-z]+( [a-z]+){3}/.test(text);
  return words.some((word) => !KEPT.has(word.toLowerCase()));
}

/** The controls, headings, notes and labels that are on show in English. `names` may be. */
export async function untranslated(page: Page, names: readonly string[] = []): Promise<string[]> {
  const texts = await page.evaluate(() => {
    const said =
      'a, button, summary, label, legend, option, dt, h1, h2, h3, .note, [role=status], [role=alert]';
    const verbatim = 'code, pre, .cm-editor, svg, body [lang=en]';
    const own = (element: Element): string =>
      [...element.childNodes]
        .map((child) =>
          child instanceof Text
            ? child.data
            : child instanceof Element && !child.matches(`${said}, ${verbatim}, select, small`)
              ? own(child)
              : ' ',
        )
        .join('');
    return [...document.body.querySelectorAll('*')]
      .filter((element) => (element.closest('select') ?? element).checkVisibility())
      .filter((element) => !element.closest(verbatim))
      .flatMap((element) => [
        element.matches(said) ? own(element) : '',
        ...['aria-label', 'title', 'placeholder'].map((name) => element.getAttribute(name) ?? ''),
      ]);
  });
  return [...new Set(texts.map((text) => text.replace(/\s+/g, ' ').trim()))].filter(
    (text) => !names.includes(text) && isEnglish(text),
  );
}
