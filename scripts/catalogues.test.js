import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { buildCatalogue } from './catalogues.js';

/** Each folder is given as its code and its translations. */
function build(folders) {
  const root = mkdtempSync(join(tmpdir(), 'catalogues-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [folder, [code, translations]] of Object.entries(folders)) {
    mkdirSync(join(root, folder));
    writeFileSync(join(root, folder, 'a.ts'), `import { t } from '#messages';\n${code}`);
    writeFileSync(join(root, folder, 'zh-CN.json'), JSON.stringify(translations));
  }
  return buildCatalogue(root, 'zh-CN');
}

test('each folder has its own translations, and messages that travel share theirs', () => {
  expect(
    build({
      a: [
        `[t('Step'), ...t(\n  "It's {n, plural, one {# row} other {# rows}}", { n })]; x.t('no');`,
        { Step: '步长', "It's {n, plural, one {# row} other {# rows}}": '{n, number} 行' },
      ],
      b: [`t('Step'); phrase('Skew');`, { Step: '步骤', Skew: '倾斜' }],
    }),
  ).toEqual({
    catalogue: {
      a: { Step: '步长', "It's {n, plural, one {# row} other {# rows}}": '{n, number} 行' },
      b: { Step: '步骤' },
      '': { Skew: '倾斜' },
    },
    faults: [],
  });
});

test.each([
  [`t('Run')`, {}, 'has no translation'],
  [`reason('CODE', 'It failed.')`, {}, 'has no translation'],
  [`phrase("'{name}' is bad", { name })`, { "'{name}' is bad": '有误' }, 'has [{name}], but'],
  [`t('constructor')`, {}, 'has no translation'],
  [``, { Run: '运行' }, 'is no longer in the source'],
  [`t('Open {name}')`, { 'Open {name}': '打开 {title}' }, 'has [{name}], but its translation has [{title}]'],
  [`t('Open {name}')`, { 'Open {name}': '打开 {name' }, 'is not a valid message'],
  [`rich('<b>Yes</b>')`, { '<b>Yes</b>': '是' }, 'has [<b>], but'],
  [`t('{k, select, a {A} other {B}}')`, { '{k, select, a {A} other {B}}': '{k, select, other {乙}}' }, 'k=a'],
])('%s with %j is a fault', (code, translations, fault) => {
  expect(build({ a: [code, translations] }).faults).toEqual([expect.stringContaining(fault)]);
});
