// Chinese text as words. One that the glossary knows stands for its English term, so that a query in either language
// meets the lessons in either.
import glossary from '../../../../static-data/zh-CN/glossary.json';
import { EVERYDAY_CHINESE } from './search-words';

const ENGLISH = new Map(
  [glossary.analytics, glossary.spark, EVERYDAY_CHINESE].flatMap((terms) =>
    Object.entries(terms).flatMap(([english, chinese]) =>
      chinese.split(' | ').map((term) => [term, english] as const),
    ),
  ),
);

/** The segmenter would cut these up. A single character is left to it, since that is often part of another word. */
const TERM = new RegExp(
  `(${[...ENGLISH.keys()]
    .filter((term) => /^\p{sc=Han}{2,}$/u.test(term))
    .sort((a, b) => b.length - a.length)
    .join('|')})`,
);

const segmenter = new Intl.Segmenter('zh-CN', { granularity: 'word' });

function wordsOf(run: string): string[] {
  return run
    .split(TERM)
    .flatMap((part, i) => (i % 2 ? part : Array.from(segmenter.segment(part), ({ segment }) => segment)));
}

/** The text with spaces around each Chinese word, and with the known ones in English. */
export function withChineseSpaced(text: string): string {
  return text.replace(/\p{sc=Han}+/gu, (run) =>
    ['', ...wordsOf(run).map((word) => ENGLISH.get(word) ?? word), ''].join(' '),
  );
}
