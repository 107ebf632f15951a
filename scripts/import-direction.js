// An ESLint rule: imports under src/ point one way, and enter the engine only through its entry points.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

/** A layer may import itself and those with a smaller number. `index` is the package's main export. */
const LEVELS = {
  engine: 0,
  ingest: 1,
  modules: 2,
  export: 3,
  compare: 4,
  host: 5,
  'service-worker': 5,
  index: 6,
  cli: 7,
  notebook: 7,
};

const ENGINE_ENTRY = /^engine(\/index|\/platform\/[^/]+)?$/;
const ENGINE_TESTING = /^engine\/testing(\/|$)/;
const TEST_CODE = /\.test$|(^|\/)testing(\/|$)/;

/** A path as `layer/folder/file`, without its extension or Vite's query. */
function inSource(path) {
  return relative(SOURCE, path)
    .replaceAll(sep, '/')
    .replace(/(\.[jt]s)?(\?.*)?$/, '');
}

function faultOf(file, specifier) {
  const importer = inSource(file);
  const [from] = importer.split('/');
  if (!specifier.startsWith('.')) {
    return /^svelte(\/|$)/.test(specifier) && from !== 'notebook'
      ? 'Only notebook may use Svelte.'
      : undefined;
  }
  const target = inSource(resolve(dirname(file), specifier)) || 'index';
  const [to] = target.split('/');
  if (to === from || to === '..') return undefined;
  // The command line runs notebook files, whose model needs no page.
  if (from === 'cli' && target.startsWith('notebook/document/')) return undefined;
  if (!(LEVELS[to] < LEVELS[from])) {
    return `${from} may not import ${to}. Imports point one way: notebook, cli -> host -> compare -> export -> modules -> ingest -> engine.`;
  }
  if (to !== 'engine' || ENGINE_ENTRY.test(target)) return undefined;
  if (ENGINE_TESTING.test(target) && TEST_CODE.test(importer)) return undefined;
  return `Import the engine through its index, not through ${target}.`;
}

export const importDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check({ source }) {
      const message = typeof source?.value === 'string' && faultOf(context.filename, source.value);
      if (message) context.report({ node: source, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
