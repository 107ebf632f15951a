// The course and the shipped notebooks in each language. `static-data/LANGUAGE` mirrors `static-data`: for each file
// it has a JSON object from English phrases to their translations, and `common.json` has those that several files use.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rephrase } from '../src/notebook/document/phrases.ts';

export const STATIC_DATA = fileURLToPath(new URL('../static-data', import.meta.url));

/** Wrapping a paragraph anew, or aligning a table, leaves its translation valid. */
function keyOf(phrase) {
  return phrase.replace(/\s+/g, ' ').replace(/-{4,}/g, '---');
}

/**
 * Everything in one language. A phrase without a translation stays English, and is among the `faults`, as is a
 * translation without its phrase.
 */
export function translateShipped(root, language) {
  const [sources, faults] = [[], []];
  const read = (path) => {
    sources.push(join(root, path));
    return readFileSync(join(root, path), 'utf8');
  };

  function open(name) {
    const path = `${language}/${name}.json`;
    const entries = new Map(Object.entries(existsSync(join(root, path)) ? JSON.parse(read(path)) : {}));
    return { path, entries, unused: new Set(entries.keys()) };
  }

  function close({ path, unused }) {
    for (const key of unused)
      faults.push(
        `${path}: the English no longer has ${JSON.stringify(key)}. Revise this entry, or remove it.`,
      );
  }

  const common = open('common');

  function translated(name, apply) {
    const own = open(name);
    const result = apply((phrase) => {
      if (language === 'en') return phrase;
      const key = keyOf(phrase);
      const file = [own, common].find(({ entries }) => entries.get(key));
      if (!file) faults.push(`${own.path}: translate ${JSON.stringify(key)}, with this as the entry's key.`);
      file?.unused.delete(key);
      return file?.entries.get(key) ?? phrase;
    });
    close(own);
    return result;
  }

  function folder(kind) {
    const names = (path) =>
      existsSync(join(root, path))
        ? readdirSync(join(root, path)).map((file) => file.replace(/\.\w+$/, ''))
        : [];
    const english = names(kind);
    for (const name of names(`${language}/${kind}`))
      if (!english.includes(name)) close(open(`${kind}/${name}`));
    return Object.fromEntries(
      english.map((name) => [
        name,
        translated(`${kind}/${name}`, (replace) => rephrase(read(`${kind}/${name}.md`), replace)),
      ]),
    );
  }

  const { chapters, symptoms } = JSON.parse(read('course.json'));
  const outline = translated('course', (replace) => ({
    chapters: chapters.map((chapter) => ({ ...chapter, title: replace(chapter.title) })),
    symptoms: symptoms.map((entry) => ({ ...entry, symptom: replace(entry.symptom) })),
  }));
  const [course, notebooks] = [{ ...outline, lessons: folder('lessons') }, folder('notebooks')];
  close(common);
  return { course, notebooks, faults: [...new Set(faults)], sources };
}

/**
 * Gives `virtual:course.LANGUAGE`. Each is a chunk with the language in its name, by which the service worker keeps
 * only that of the page's language.
 * @returns {import('vite').Plugin}
 */
export function courseTexts() {
  const resolved = /[\\/]static-data[\\/]course\.([\w-]+)\.js$/;
  return {
    name: 'course-texts',
    resolveId: {
      filter: { id: /^virtual:course\./ },
      handler: (id) => join(STATIC_DATA, `${id.slice('virtual:'.length)}.js`),
    },
    load: {
      filter: { id: resolved },
      handler(id) {
        const { course, sources } = translateShipped(STATIC_DATA, resolved.exec(id)[1]);
        for (const file of sources) this.addWatchFile(file);
        return `export default ${JSON.stringify(course)};`;
      },
    },
  };
}
