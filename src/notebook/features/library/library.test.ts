import { expect, test } from 'vitest';
import { Library, libraryLock } from './library';
import { titleOf, withLabel, withTitle } from '../../document/title';

const file = (body) => `---\nshufflebook: 1\n---\n\n${body}\n`;
const draft = (body) => ({ text: file(body), trusted: true });

function twoTabs() {
  const documents = new Map();
  const store = Promise.resolve({
    readDocument: async (key) => documents.get(key),
    writeDocument: async (key, value) => void (value ? documents.set(key, value) : documents.delete(key)),
  });
  const lock = libraryLock();
  return { documents, a: new Library(store, lock), b: new Library(store, lock) };
}

test('of two tabs that save at once, the second is refused and shown the first', async () => {
  const { a, b } = twoTabs();
  const name = await a.create(draft('start'));
  const outcomes = await Promise.all([
    a.save(name, file('start'), draft('from a')),
    b.save(name, file('start'), draft('from b')),
    b.save(name, file('start'), undefined),
  ]);
  const refused = { kind: 'conflict', theirs: draft('from a') };
  expect(outcomes).toMatchObject([{ kind: 'saved' }, refused, refused]);
  expect(await b.read(name)).toMatchObject(draft('from a'));
});

test('notebooks that two tabs create at once are all listed', async () => {
  const { a, b } = twoTabs();
  const names = await Promise.all([a.create(draft('1')), b.create(draft('2'))]);
  expect((await a.list()).map(({ name }) => name)).toEqual(names);
});

test('a link is kept once, and a different one does not inherit its trust', async () => {
  const { a } = twoTabs();
  const name = await a.adopt(file('one'));
  await a.save(name, file('one'), { ...draft('edited'), base: file('one') });
  expect(await a.adopt(file('one'))).toBe(name);
  expect(await a.read(await a.adopt(file('edited')))).toMatchObject({ trusted: false });
});

test('a notebook from a newer release is reported and never overwritten', async () => {
  const { a, documents } = twoTabs();
  const name = await a.create(draft('old'));
  documents.set(`library/notebooks/${name}`, { version: 2 });
  await expect(a.save(name, file('old'), draft('new'))).rejects.toThrow('newer Shufflebook');
  expect(await a.list()).toMatchObject([{ kind: 'unreadable' }]);
  expect(documents.get(`library/notebooks/${name}`)).toEqual({ version: 2 });
});

test('a title is the first heading outside code, and keeps its punctuation', () => {
  const code = '```sql cell=q\n# not a title\n```';
  expect(withTitle(file(`${code}\n\n# Old\n\nText`), 'New')).toBe(file(`${code}\n\n# New\n\nText`));
  expect(withTitle(file(code), 'New')).toBe(file(`# New\n\n${code}`));
  expect(titleOf(withTitle(file('# Old'), '<b>a_b</b> *$&* #'))).toBe('<b>a_b</b> *$&* #');
});

test('a title is shown without its markup, which a copy keeps', () => {
  const marked = file('# A *bold* `a_b` [link](#x) &amp; <b>more</b> #');
  expect(titleOf(marked)).toBe('A bold a_b link & more');
  expect(withLabel(marked, 'copy')).toBe(marked.replace('</b>', '</b> (copy)'));
});
