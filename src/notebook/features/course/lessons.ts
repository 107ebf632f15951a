// The whole course. Import it lazily, since it holds every lesson's text.
import outline from '../../../../static-data/course.json';
import { lessonNotebook, notebookLink } from '../../common/route';
import { titleOf } from '../../document/title';

export interface Lesson {
  readonly name: string;
  readonly link: string;
  readonly chapter: string;
  readonly title: string;
  /** Its first paragraph, in Markdown. */
  readonly summary: string;
  readonly text: string;
}

const FILES = import.meta.glob<string>('../../../../static-data/lessons/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
});

function lessonOf(name: string, chapter: string): Lesson {
  const text = FILES[`../../../../static-data/lessons/${name}.md`] ?? '';
  const summary = /^# .*\n+([^]*?)\n\n/m.exec(text)?.[1] ?? '';
  return { name, link: notebookLink(lessonNotebook(name)), chapter, title: titleOf(text), summary, text };
}

export const CHAPTERS = outline.chapters.map(({ title, lessons }) => ({
  title,
  lessons: lessons.map((name) => lessonOf(name, title)),
}));

export const LESSONS: readonly Lesson[] = CHAPTERS.flatMap(({ lessons }) => lessons);

export const SYMPTOMS = outline.symptoms.map(({ symptom, lessons }) => ({
  symptom,
  lessons: lessons.flatMap((name) => findLesson(name) ?? []),
}));

export function findLesson(name: string | undefined): Lesson | undefined {
  return LESSONS.find((lesson) => lesson.name === name);
}
