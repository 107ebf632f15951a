import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { marked } from 'marked';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCE_FOLDERS = ['src', 'static-data', 'e2e', 'bench', 'systems', 'scripts'];
/** A path from the root. One with a wildcard, or with a placeholder such as `NAME`, stands for no one file. */
const ROOT_PATH = new RegExp(`^(${SOURCE_FOLDERS.join('|')}|docs|public|releases)/(?!.*[A-Z]{4})[\\w./-]*$`);

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

function filesIn(folder, pattern) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

function tokensOf(markdown, ...types) {
  const tokens = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
  return tokens.filter(({ type }) => types.includes(type));
}

/** As GitHub makes them from the headings. */
function anchorsOf(markdown) {
  return tokensOf(markdown, 'heading').map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(link, from) {
  const [path, anchor] = link.split('#');
  const file = path ? join(dirname(from), path) : from;
  if (!existsSync(join(ROOT, file))) return false;
  return !anchor || !file.endsWith('.md') || anchorsOf(read(file)).includes(anchor);
}

function brokenInPage(page, markdown) {
  const links = tokensOf(markdown, 'link', 'image').map(({ href }) => href);
  const paths = tokensOf(markdown, 'codespan').map(({ text }) => text);
  return [
    ...links.filter((link) => !/^[a-z]+:/.test(link) && !resolves(link, page)),
    ...paths.filter((path) => ROOT_PATH.test(path) && !resolves(path, '.')),
  ];
}

function brokenInSource(text) {
  const named = text.match(/(?<!\w\/)\bdocs\/[\w/-]+\.\w+(#[\w-]+)?/g) ?? [];
  return named.filter((path) => !resolves(path, '.'));
}

test.each(['README.md', 'README.zh-CN.md', ...filesIn('docs', /\.md$/)])(
  'the links and paths in %s lead somewhere',
  (page) => {
    expect(brokenInPage(page, read(page))).toEqual([]);
  },
);

test('the pages that the source names exist', () => {
  const broken = SOURCE_FOLDERS.flatMap((folder) => filesIn(folder, /\.(ts|js|svelte|md|py|json)$/))
    .filter((file) => !file.endsWith('doc-links.test.js'))
    .flatMap((file) => brokenInSource(read(file)).map((path) => `${file}: ${path}`));
  expect(broken).toEqual([]);
});

test('a missing file, heading or path is found', () => {
  const good = '[a](LICENSE) [b](#run-it) [c](https://example.org/x.md) `src/index.ts` `src/NAME.ts`';
  const bad = '| [a](gone.md) | [b](README.md#gone) |\n|-|-|\n| ![c](gone.png) | `src/gone.ts` |';
  expect(brokenInPage('README.md', `${good}\n\n${bad}`)).toEqual([
    'gone.md',
    'README.md#gone',
    'gone.png',
    'src/gone.ts',
  ]);
  expect(brokenInSource('// See docs/gone.md and docs/screenshot.png.')).toEqual(['docs/gone.md']);
});
