import MiniSearch from 'minisearch';
import { stemmer } from 'stemmer';
import { withChineseSpaced } from './chinese-words';
import type { Course, Lesson } from './course';
import { STOP_WORDS, SYNONYMS, WORDINGS } from './search-words';

const MOST_FOUND = 10;
/** A lesson that scores less than this share of the best only mentions a word in passing. */
const LEAST_SHARE = 0.1;

/** `OutOfMemoryError` is found whole, as it is pasted, and by its words. An input method may type ＯＯＭ. */
function wordsOf(text: string): string[] {
  const spaced = withChineseSpaced(text.normalize('NFKC'));
  return (spaced.replace(/['’]/g, '').match(/[\p{L}\d]+/gu) ?? []).flatMap((word) => {
    const parts = word.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u);
    return parts.length > 1 ? [word, ...parts] : word;
  });
}

const STANDARD = new Map(
  SYNONYMS.flatMap(([first, ...others]) => others.map((word) => [stemmer(word), stemmer(first)])),
);

function termOf(word: string): string | null {
  if (STOP_WORDS.has(word.toLowerCase())) return null;
  const stem = stemmer(word);
  return STANDARD.get(stem) ?? stem;
}

const options = { tokenize: wordsOf, processTerm: termOf };

export class LessonSearch {
  private readonly lessons = new MiniSearch({
    ...options,
    idField: 'name',
    fields: ['title', 'wordings', 'summary', 'text'],
    searchOptions: { boost: { title: 4, wordings: 4, summary: 1.5, text: 0.7 } },
  });
  /** Each wording apart, so that a query which has most of one's words beats a lesson that has them here and there. */
  private readonly wordings = new MiniSearch({ ...options, fields: ['text'], storeFields: ['name', 'size'] });

  constructor(private readonly course: Course) {
    for (const lesson of course.lessons) {
      const symptoms = course.symptoms.flatMap(({ symptom, lessons }) =>
        lessons.includes(lesson) ? symptom : [],
      );
      const own = [lesson.title, ...(WORDINGS[lesson.name]?.split(/\s*;\s*/) ?? [])];
      this.lessons.add({ ...lesson, wordings: [...own, ...symptoms].join('. ') });
      for (const [i, text] of own.entries()) {
        const size = new Set(wordsOf(text).flatMap((word) => termOf(word) ?? [])).size;
        this.wordings.add({ id: `${lesson.name} ${i}`, name: lesson.name, text, size });
      }
    }
  }

  /** The best first. A word is taken for the start of another, or for a misspelling, only if no lesson has it. */
  find(query: string): Lesson[] {
    const { lessons, wordings } = this;
    const isUnknown = (term: string): boolean =>
      lessons.search(term, { processTerm: (same) => same }).length === 0;
    const loose = {
      prefix: (term: string, i: number, all: string[]) =>
        term.length > 2 && (i === all.length - 1 || isUnknown(term)),
      fuzzy: (term: string) => term.length > 3 && isUnknown(term) && 0.25,
    };
    const coverage = new Map<unknown, number>();
    for (const { name, size, queryTerms } of wordings.search(query, loose)) {
      const covered = queryTerms.length * Math.min(1, queryTerms.length / (size as number)) ** 2;
      coverage.set(name, Math.max(coverage.get(name) ?? 0, covered));
    }
    const found = lessons.search(query, { ...loose, boostDocument: (name) => 1 + (coverage.get(name) ?? 0) });
    return found
      .filter(({ score }) => score >= LEAST_SHARE * found[0].score)
      .slice(0, MOST_FOUND)
      .flatMap(({ id }) => this.course.find(id as string) ?? []);
  }
}
