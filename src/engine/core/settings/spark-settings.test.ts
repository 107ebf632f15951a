import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { Settings } from './settings';
import { SPARK_SETTINGS } from './spark-settings';

test.each([
  ['executor.memeroryOverhed', 'executor.memoryOverhead'],
  ['yarn.executor.memeroryOverhed', 'yarn.executor.memoryOverhead'],
  ['memory.enable.offheap.enable', 'memory.offHeap.enabled'],
  ['shuffle.io.maxRetres', 'shuffle.io.maxRetries'],
  ['shuffle.io.retrywait', 'shuffle.io.retryWait'],
  ['reducer.maxIInFlight', 'reducer.maxSizeInFlight'],
  ['reducer.maxSizeInflight', 'reducer.maxSizeInFlight'],
  ['locality.node', 'locality.wait.node'],
  ['sql.ansi.enable', 'sql.ansi.enabled'],
  ['shuffle.partitions', 'sql.shuffle.partitions'],
])('spark.%s leads to spark.%s', (wrong, right) => {
  expect(() => new Settings({ [`spark.${wrong}`]: '1' })).toThrow(`Did you mean \`spark.${right}\`?`);
});

test('a removed setting names its replacement', () => {
  expect(() => new Settings().set('spark.storage.memoryFraction', '0.5')).toThrow(
    /removed.*`spark.memory.fraction`/,
  );
});

test('a setting without effect is kept, with a warning', () => {
  const settings = new Settings({ 'spark.hadoop.a.b': '1', 'spark.sql.shuffle.partitions': '2' });
  expect(settings.warnings).toEqual([expect.stringContaining('`spark.hadoop.a.b` has no effect here')]);
  expect(settings.set('spark.sql.codegen.wholeStage', 'false')).toContain('no effect here');
  expect(settings.text('spark.sql.codegen.wholeStage')).toBe('false');
});

test("a setting of Spark's that is not listed is not called unknown", () => {
  const settings = new Settings();
  for (const key of ['spark.ui.retainedJobs', 'spark.sql.codegen.comments', 'spark.yarn.tags'])
    expect(settings.set(key, '1')).toContain('no effect here');
  expect(settings.set('spark.sql.pivotMaxValues', '1')).toContain('If it changes an answer on Spark');
  expect(() => settings.set('spark.sql.legacy.followThreeValuedLogicInArrayExists', 'false')).toThrow(
    'may change answers',
  );
});

test.each([
  'hive.exec.dynamic.partition.mode',
  'mapred.reduce.tasks',
  'mapreduce.job.queuename',
  'spark.mine.x',
])('%s is kept, with a warning', (key) => {
  const settings = new Settings();
  expect(settings.set(key, '7')).toContain(`\`${key}\` has no effect here`);
  expect(settings.text(key)).toBe('7');
});

test('a setting that would change answers takes only its default', () => {
  const settings = new Settings();
  expect(settings.set('spark.sql.caseSensitive', 'false')).toBeUndefined();
  expect(() => settings.set('spark.sql.caseSensitive', 'true')).toThrow('can only be false');
  expect(settings.text('spark.sql.caseSensitive')).toBe('false');
});

test('docs/reference/settings.md is current (vitest -u writes it)', async () => {
  const registered = new Settings().list();
  const foreign = [...SPARK_SETTINGS].filter(([key]) => !registered.some((one) => one.key === key));
  const grouped = (kind) => {
    const groups = new Map();
    for (const [key, setting] of foreign.filter(([, one]) => one.kind === kind)) {
      const note = setting.reason ?? setting.advice ?? `\`${setting.value}\``;
      groups.set(note, [...(groups.get(note) ?? []), `\`${key}\``]);
    }
    return [...groups]
      .map(
        ([note, keys]) => `- ${note[0].toUpperCase()}${note.slice(1).replace(/\.$/, '')}: ${keys.join(', ')}`,
      )
      .join('\n');
  };
  const text = `# Settings

<!-- Generated from src/engine/core/settings by spark-settings.test.ts. -->

Change a setting with \`SET key = value\`, with \`--conf key=value\`, or with \`conf\` in \`createShufflebook\`.
\`RESET\` undoes a \`SET\`. Sizes are binary (\`32k\`, \`10MB\`), and a time without a unit is in milliseconds.
Keys are case-sensitive. A key that looks like a misspelling of one on this page is an error that names it. Any other key
that starts with \`spark.\` is kept and can be read, with a warning that it has no effect.

A time zone is a region or an offset, such as \`Asia/Shanghai\`, \`+08:00\` or \`GMT+8\`. The setting, imports and schedules
take it in any case, and exported jobs spell it as Spark does. Inside a SQL value it must be spelt as Spark does.

| Key | Default | Meaning |
|-|-|-|
${registered.map((one) => `| \`${one.key}\` | ${one.default ?? ''} | ${one.meaning} |`).join('\n')}

## Without effect here

These are kept and can be read, with a warning. \`SET\` gives it with its result, \`--conf\` prints it, and
\`createShufflebook\` passes it to its option \`onWarning\`, which by default is \`console.warn\`.

${grouped('no-effect')}

## Fixed at Spark 4's default

Any other value would change answers, and is an error.

${grouped('fixed')}

Setting any other key under ${foreign.flatMap(([key, { kind }]) => (kind === 'refused' ? [`\`${key}\``] : [])).join(', ')} is an error too.

## Removed from Spark

Setting one is an error.

${grouped('removed')}
`;
  const options = { ...(await resolveConfig('docs/reference/settings.md')), parser: 'markdown' };
  await expect(await format(text, options)).toMatchFileSnapshot('../../../../docs/reference/settings.md');
});
