import { language, type Language } from '../../common/language';
import { lessonNotebook, notebookLink } from '../../common/route';
import { titleOf } from '../../document/title';

/** `static-data/course.json` and each lesson's text, in one language. */
export interface CourseSource {
  readonly chapters: readonly { readonly title: string; readonly lessons: readonly string[] }[];
  readonly symptoms: readonly { readonly symptom: string; readonly lessons: readonly string[] }[];
  readonly lessons: Readonly<Record<string, string>>;
}

export interface Lesson {
  readonly name: string;
  readonly link: string;
  readonly chapter: string;
  readonly title: string;
  /** Its first paragraph, in Markdown. */
  readonly summary: string;
  readonly text: string;
}

function lessonOf(name: string, chapter: string, text: string): Lesson {
  const summary = /^# .*\n+([^]*?)\n\n/m.exec(text)?.[1] ?? '';
  return { name, link: notebookLink(lessonNotebook(name)), chapter, title: titleOf(text), summary, text };
}

export class Course {
  readonly chapters: readonly { readonly title: string; readonly lessons: readonly Lesson[] }[];
  readonly lessons: readonly Lesson[];
  readonly symptoms: readonly { readonly symptom: string; readonly lessons: readonly Lesson[] }[];

  constructor(source: CourseSource) {
    this.chapters = source.chapters.map(({ title, lessons }) => ({
      title,
      lessons: lessons.map((name) => lessonOf(name, title, source.lessons[name] ?? '')),
    }));
    this.lessons = this.chapters.flatMap(({ lessons }) => lessons);
    this.symptoms = source.symptoms.map(({ symptom, lessons }) => ({
      symptom,
      lessons: lessons.flatMap((name) => this.find(name) ?? []),
    }));
  }

  find(name: string | undefined): Lesson | undefined {
    return this.lessons.find((lesson) => lesson.name === name);
  }
}

const SOURCES: Record<Language, () => Promise<{ default: CourseSource }>> = {
  en: () => import('virtual:course.en'),
  'zh-CN': () => import('virtual:course.zh-CN'),
};

let loaded: Course | undefined;

/** The course in the page's language, which is the only one that is downloaded. */
export async function loadCourse(): Promise<Course> {
  const source = await SOURCES[language]();
  return (loaded ??= new Course(source.default));
}

/** For the course's pages, which show only once it has loaded. */
export function loadedCourse(): Course {
  if (!loaded) throw new Error('The course has not been loaded.');
  return loaded;
}
