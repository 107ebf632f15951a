// The translations of the page's messages: each folder of src/ that has messages has a `LANGUAGE.json` beside them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { parse, TYPE } from '@formatjs/icu-messageformat-parser';

export const SOURCE = fileURLToPath(new URL('../src', import.meta.url));
export const TRANSLATED = ['zh-CN'];

const PAGE = 'notebook/';
/** The errors of queries and programs stay English, as Spark's are, and so do the command line's. */
const ENGLISH_ERRORS = /^(engine\/(?!storage)|ingest\/spark-files|host\/(facade|program|python|stream)|cli)/;
const LITERAL = /'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|`(?:[^`\\$]|\\.|\$(?!\{))*`/;
const callOf = (names, before = '') =>
  new RegExp(String.raw`(?<![\w$]|[^.]\.)(${names})\(\s*${before}(${LITERAL.source})`, 'g');

/** The calls that take a message, each with the files in which it counts. */
const CALLS = [
  [callOf('t|rich'), (path, source) => source.includes("from '#messages'")],
  [callOf('phrase|translatable'), () => true],
  [callOf('reason|inContext|parameterError', String.raw`[^,()]+,\s*`), (path) => !ENGLISH_ERRORS.test(path)],
];

const folderOf = (root, file) => relative(root, dirname(file)).replaceAll(sep, '/');

/** For each folder, its messages in the order of the source, each with the function that takes it. */
export function findMessages(root, language) {
  const folders = new Map();
  for (const path of readdirSync(root, { recursive: true }).sort()) {
    const file = join(root, path);
    const folder = folderOf(root, file);
    if (path.endsWith(`${language}.json`) && !folders.has(folder)) folders.set(folder, new Map());
    if (!/(?<!\.test)\.(ts|svelte)$/.test(path)) continue;
    const source = readFileSync(file, 'utf8');
    const calls = CALLS.flatMap(([call, counts]) =>
      counts(path.replaceAll(sep, '/'), source) ? [...source.matchAll(call)] : [],
    );
    for (const [, taker, literal] of calls.sort((a, b) => a.index - b.index)) {
      if (!folders.has(folder)) folders.set(folder, new Map());
      folders.get(folder).set(runInNewContext(literal), taker);
    }
  }
  return folders;
}

export function readTranslations(root, folder, language) {
  const file = join(root, folder, `${language}.json`);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** The parameters and tags of a pattern, and the cases of each `select`. */
function namesIn(elements) {
  return elements.flatMap(({ type, value, options = {}, children = [] }) => [
    ...(type === TYPE.literal || type === TYPE.pound
      ? []
      : [type === TYPE.tag ? `<${value}>` : `{${value}}`]),
    ...(type === TYPE.select ? Object.keys(options).map((name) => `${value}=${name}`) : []),
    ...namesIn([...children, ...Object.values(options).flatMap((option) => option.value)]),
  ]);
}

/** A `Reason`'s template has only plain placeholders, and no quoting. */
function namesOf(text, taker) {
  if (taker === 't' || taker === 'rich') return namesIn(parse(text, { ignoreTag: taker === 't' }));
  return text.match(/\{\w+\}/g) ?? [];
}

function faultOf(pattern, taker, translation) {
  if (!translation) return 'has no translation';
  try {
    const [wanted, found] = [pattern, translation].map((text) =>
      [...new Set(namesOf(text, taker))].sort().join(' '),
    );
    return wanted === found ? undefined : `has [${wanted}], but its translation has [${found}]`;
  } catch (error) {
    return `or its translation is not a valid message (${error.message})`;
  }
}

/** One language's catalogue as the page loads it, and all that is wrong with it. */
export function buildCatalogue(root, language) {
  const catalogue = {};
  const faults = [];
  for (const [folder, messages] of findMessages(root, language)) {
    const translations = readTranslations(root, folder, language);
    const report = (pattern, fault) => faults.push(`${folder}/${language}.json: “${pattern}” ${fault}.`);
    for (const pattern of Object.keys(translations))
      if (!messages.has(pattern)) report(pattern, 'is no longer in the source');
    for (const [pattern, taker] of messages) {
      const translation = Object.hasOwn(translations, pattern) ? translations[pattern] : '';
      // A message that travels as data no longer knows its folder.
      const scope = (catalogue[taker === 't' || taker === 'rich' ? folder : ''] ??= {});
      const differs = Object.hasOwn(scope, pattern) && scope[pattern] !== translation;
      const fault = differs ? 'has another translation elsewhere' : faultOf(pattern, taker, translation);
      if (fault) report(pattern, fault);
      else scope[pattern] = translation;
    }
  }
  return { catalogue, faults };
}

/**
 * Fails the build unless every message is translated. Gives each folder its own `#messages`, and the page the
 * address of each language's catalogue, as `virtual:catalogues`.
 * @param {(language: string) => object} more What else a language needs before the page first shows.
 * @returns {import('vite').Plugin}
 */
export function catalogues(more = () => ({})) {
  const translator = JSON.stringify(join(SOURCE, PAGE, 'common/translator.ts'));
  let serving = false;

  function addressOf(context, language) {
    const { catalogue, faults } = buildCatalogue(SOURCE, language);
    const source = JSON.stringify({ ...catalogue, ...more(language) });
    if (faults.length > 0)
      context[serving ? 'warn' : 'error'](`${faults.join('\n')}\nRun \`npm run messages\`, and translate.`);
    if (serving) return JSON.stringify(`data:application/json,${encodeURIComponent(source)}`);
    return `import.meta.ROLLUP_FILE_URL_${context.emitFile({ type: 'asset', name: `${language}.json`, source })}`;
  }

  return {
    name: 'catalogues',
    enforce: 'pre',
    configResolved: ({ command }) => void (serving = command === 'serve'),
    resolveId: {
      filter: { id: /^(#messages|virtual:catalogues)$/ },
      handler: (id, importer) =>
        id === '#messages' ? `\0messages:${folderOf(SOURCE, importer)}` : '\0catalogues',
    },
    load: {
      filter: { id: /^\0(messages:|catalogues$)/ },
      handler(id) {
        if (id === '\0catalogues')
          return `export default { ${TRANSLATED.map((name) => `'${name}': ${addressOf(this, name)}`)} };`;
        return `import { translatorOf } from ${translator};
          export { translate } from ${translator};
          export const { t, rich } = translatorOf(${JSON.stringify(id.slice('\0messages:'.length))});`;
      },
    },
  };
}
