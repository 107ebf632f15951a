// An ESLint rule: imports under src/ point one way at every depth, and enter the engine only through its entry points.
import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LAYERS } from './layers.js';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

const ENGINE_ENTRY = /^engine(\/index|\/platform\/[^/]+)?$/;
const ENGINE_TESTING = /^engine\/testing(\/|$)/;
const FOR_DIAGNOSIS = /^(engine\/(diagnosis|contract|core)|messages)\//;
const TEST_CODE = /\.test$|(^|\/)testing(\/|$)|^cli\/lessons\//;

/** A path as `layer/folder/file`, without its extension or Vite's query. A folder stands for its index. */
function inSource(path) {
  const file =
    existsSync(resolve(path, 'index.ts')) && !existsSync(`${path}.ts`) ? resolve(path, 'index') : path;
  return relative(SOURCE, file)
    .replaceAll(sep, '/')
    .replace(/(\.[jt]s)?(\?.*)?$/, '');
}

/** The deepest folder that holds both files, and which of its children each is in. */
function parting(importer, target) {
  const [a, b] = [importer, target].map((path) => [...path.split('/').slice(0, -1), '.']);
  let depth = 0;
  while (a[depth] === b[depth] && a[depth] !== '.') depth++;
  return { folder: ['src', ...a.slice(0, depth)].join('/'), from: a[depth], to: b[depth] };
}

function orderFault({ folder, from, to }) {
  const order = LAYERS[folder] ?? '';
  const levels = order.split(' < ').map((level) => level.split(/ [|&] /));
  const levelOf = (name) => {
    const own = levels.findIndex((names) => names.includes(name));
    return own >= 0 ? own : levels.findIndex((names) => names.includes('*'));
  };
  const mutual = order.includes(`${from} & ${to}`) || order.includes(`${to} & ${from}`);
  if (from === to || mutual || (levelOf(to) >= 0 && levelOf(to) < levelOf(from))) return undefined;
  return `${from} may not import ${to}. In ${folder}, scripts/layers.js has the order: ${order || 'none yet'}.`;
}

function faultOf(file, specifier) {
  const importer = inSource(file);
  const [layer] = importer.split('/');
  if (specifier === '#messages' && layer !== 'notebook')
    return 'Only notebook knows the language. Use phrase() of the engine.';
  if (!specifier.startsWith('.')) {
    return /^svelte(\/|$)/.test(specifier) && layer !== 'notebook'
      ? 'Only notebook may use Svelte.'
      : undefined;
  }
  const target = inSource(resolve(dirname(file), specifier));
  if (target.startsWith('..')) return undefined;
  const isTest = TEST_CODE.test(importer);
  const parted = parting(importer, target);
  // A test may use all of its own top-level layer, since it needs a whole engine or page to run.
  if (isTest && parted.folder !== 'src') return undefined;
  if (!isTest && TEST_CODE.test(target)) return 'Only tests may import test code.';
  // The command line runs notebook files, whose model needs no page.
  if (layer === 'cli' && target.startsWith('notebook/document/')) return undefined;
  const fault = orderFault(parted);
  if (fault) return fault;
  if (importer.startsWith('engine/diagnosis/') && !FOR_DIAGNOSIS.test(target))
    return 'Diagnosis reads events, wherever they came from, so it may import only contract and core.';
  if (parted.folder !== 'src' || parted.to !== 'engine' || ENGINE_ENTRY.test(target)) return undefined;
  if (ENGINE_TESTING.test(target) && isTest) return undefined;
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
