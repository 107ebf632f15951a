// The lessons' "In real Spark" sections. Their checks are Python, in course/.
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { LESSONS } from './lesson-queries.js';
import { need } from '../support/install.js';
import { pythonPackages } from './session.js';

export function courseTests(bench) {
  const lessons = readdirSync(LESSONS)
    .filter((file) => readFileSync(new URL(file, LESSONS), 'utf8').includes('\n## In real Spark'))
    .map((file) => file.replace('.md', ''));

  let packages;
  beforeAll(async () => {
    await need("the JDK's jcmd", 'default-jdk-headless', 'jcmd', ['-h']);
    packages = await pythonPackages(['pandas==3.1.1', 'pyarrow==26.0.1']);
  });

  test.each(lessons)('%s is right about real Spark', { concurrent: false }, async (lesson) => {
    const faults = await bench.spark.call('lesson_faults', lesson, packages.folder);
    expect(faults.join('\n\n')).toBe('');
  });
}
