import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import english from 'virtual:course.en';
import { makesOwnData } from '../../../compare/source';
import { MODULES } from '../../../modules';
import { isRunning, parseNotebook, usesPython } from '../../document/notebook-file';
import { Course } from './course';

const course = new Course(english);
const LESSONS = course.lessons;

test('the outline lists every file, and symptoms and links lead to lessons', () => {
  const files = readdirSync(new URL('../../../../static-data/lessons', import.meta.url));
  expect(LESSONS.map(({ name }) => `${name}.md`).sort()).toEqual(files.sort());
  const linked = LESSONS.flatMap(({ text }) =>
    [...text.matchAll(/\]\(#\/learn\/([^)/]+)/g)].map(([, name]) => name),
  );
  const named = [...linked, ...english.symptoms.flatMap(({ lessons }) => lessons)];
  expect(named.filter((name) => !course.find(name))).toEqual([]);
});

test.each(LESSONS.filter(({ chapter }) => chapter !== 'Challenges'))(
  '$name has the parts of a lesson',
  ({ chapter, summary, text }) => {
    const { cells } = parseNotebook(text, MODULES);
    expect(summary).not.toBe('');
    expect(cells.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['question', 'input']));
    const running = cells.filter(isRunning);
    // Opening a lesson runs its comparisons, but downloads no Python.
    expect(running.filter((cell) => cell.kind === 'compare' && !cell.auto !== usesPython(cell))).toEqual([]);
    const onSpark = text.slice(text.indexOf('\n## In real Spark'));
    expect(onSpark.includes('```python cell=pyspark\n')).toBe(onSpark.includes('```python'));
    if (running.some(usesPython)) expect(text).toMatch(/^---\nshufflebook: 2\n/);
    const readsShop = running.filter(({ source }) => /\b(user_visit_action|\w+_info|ad_log)\b/.test(source));
    expect(readsShop.filter(({ source }) => !makesOwnData(source))).toEqual([]);
    const headings = [
      'Turn the knob',
      'In real Spark',
      ...(chapter === 'Skew' ? ['When it fits', 'On your own table'] : []),
    ];
    for (const heading of headings) expect(text).toContain(`\n## ${heading}`);
  },
);
