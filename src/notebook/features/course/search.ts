import MiniSearch from 'minisearch';
import { LESSONS, SYMPTOMS, type Lesson } from './lessons';

const FILLERS = new Set(
  'a an and are do does for how i in is it my of on or than the to what why with'.split(' '),
);

const index = new MiniSearch<Lesson & { symptoms: string }>({
  idField: 'name',
  fields: ['title', 'symptoms', 'summary', 'text'],
  processTerm: (term) => (FILLERS.has(term.toLowerCase()) ? null : term.toLowerCase()),
  searchOptions: { boost: { title: 6, symptoms: 6, summary: 2 }, prefix: true, combineWith: 'AND' },
});

index.addAll(
  LESSONS.map((lesson) => ({
    ...lesson,
    symptoms: SYMPTOMS.flatMap(({ symptom, lessons }) => (lessons.includes(lesson) ? symptom : [])).join(
      '. ',
    ),
  })),
);

/** The best first. Misspellings are allowed only if nothing matches without. */
export function searchLessons(query: string): Lesson[] {
  const exact = index.search(query);
  const found = exact.length > 0 ? exact : index.search(query, { fuzzy: 0.2 });
  return found.flatMap(({ id }) => LESSONS.filter(({ name }) => name === id));
}
