// The names that programs and scripts rely on, each as a line of text. A later release may add lines, and lose none.
import { packageOf, runCli } from './build.js';

const SYSTEM_TABLES = ['tasks', 'stages', 'jobs', 'queries', 'executors', 'storage'];

export async function apiNames(checkout, shufflebook) {
  const exported = Object.entries(await packageOf(checkout)).map(
    ([name, value]) => `${typeof value} ${name}`,
  );
  const named = await shufflebook.evaluate(async (engine, tables) => {
    const names = Object.keys(engine).map((name) => `method ${name}`);
    for (const [key] of (await engine.sql('SET -v')).rows) names.push(`setting ${key}`);
    for (const [name] of (await engine.sql('SHOW FUNCTIONS')).rows) names.push(`SQL function ${name}`);
    for (const table of tables) {
      const { rows } = await engine.sql(`DESCRIBE system.${table}`);
      names.push(...rows.map(([name, type]) => `system.${table}.${name} ${type}`));
    }
    return names;
  }, SYSTEM_TABLES);
  return [...exported, ...named];
}

/** Commands, flags, whether each takes a value, and its choices, as `--help` gives them. */
export async function commandNames(checkout, command = []) {
  const { stdout } = await runCli(checkout, [...command, '--help']);
  const [help, commands = ''] = stdout.split('\nCommands:');
  const names = [];
  for (const entry of help.replace(/\n {3,}/g, ' ').split('\n')) {
    const [, term] = /^ {2}(\S.*?) {2}/.exec(entry) ?? [];
    if (!term) continue;
    const value = term.includes('<') ? ' VALUE' : '';
    const flags = term.match(/(?<=^| )--?[\w-]+/g) ?? [];
    const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(entry)?.[1].match(/"[^"]*"/g) ?? [];
    names.push(...flags.map((flag) => flag + value));
    names.push(...choices.map((choice) => `${flags.at(-1) ?? 'argument'} ${choice}`));
  }
  const below = (commands.match(/(?<=^ {2})(?!help)[\w-]+/gm) ?? []).map((name) =>
    commandNames(checkout, [name]),
  );
  return [
    ...names.map((name) => ['shufflebook', ...command, name].join(' ')),
    ...(await Promise.all(below)).flat(),
  ];
}

function* shapeOf(value, path) {
  yield path;
  if (Array.isArray(value)) for (const item of value) yield* shapeOf(item, `${path}[]`);
  else if (typeof value !== 'object') yield `${path}: ${typeof value}`;
  else for (const [key, item] of Object.entries(value ?? {})) yield* shapeOf(item, `${path}.${key}`);
}

/** The exit code of a call, and the path and type of everything in its lines of JSON. */
export async function outputShape(checkout, args, folder) {
  const { exitCode, stdout } = await runCli(checkout, args, folder);
  const lines = stdout.split('\n').filter(Boolean);
  const paths = lines.flatMap((line, index) => [...shapeOf(JSON.parse(line), `line ${index + 1}`)]);
  return [`exit code ${exitCode}`, ...new Set(paths)];
}
