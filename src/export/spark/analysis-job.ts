// A module's task as a job.
import type { Engine, Json } from '../../engine';
import { LAYOUT_TABLES, storedIdTypes } from '../../ingest';
import { ALIASES, checkTask, DATE_CONDITIONS, inputTable, programFor, resultSql } from '../../modules';
import type { Blank, TaskParameters } from '../../modules';
import type { SparkJob, SparkTaskRequest } from './api';
import { assemble } from './assemble';
import { jobInputs } from './inputs';
import { bracketed, definition, dictionary, literal, sqlBlock, type PythonValue } from './python-text';
import { exportedSettings, leftOutNote } from './settings';

type Key = keyof TaskParameters;

/** For each blank, the Python that gives its text from the parameters `p`. */
function blankCode(engine: Engine, has: (blank: Blank) => boolean): Record<Blank, string> {
  const { category, page } = storedIdTypes(engine);
  const list = (key: Key): string => `literals(p["${key}"])`;
  return {
    dateRange: 'date_range(p)',
    startAge: 'whole_number(p, "startAge")',
    endAge: `whole_number(p, "endAge"${has('startAge') ? ', least=whole_number(p, "startAge")' : ''})`,
    professionals: list('professionals'),
    cities: list('cities'),
    sex: list('sex'),
    keywords: list('keywords'),
    categoryIds: `literals(p["categoryIds"], "${category}")`,
    targetPageFlow: `", ".join(page_ids(p, "${page}"))`,
    flowSteps: `flow_steps(p, "${page}")`,
    flowLetters: `flow_letters(p, "${page}")`,
    flowTests: `flow_tests(p, "${page}")`,
    flowLength: 'len(p["targetPageFlow"])',
    sampleSize: 'whole_number(p, "sampleSize")',
    seed: 'whole_number(p, "seed", least=-2**31)',
    blacklistThreshold: 'whole_number(p, "blacklistThreshold", least=1)',
  };
}

export function taskJob(engine: Engine, { module, param = {}, strategy }: SparkTaskRequest): SparkJob {
  const task = checkTask(module, param, strategy);
  const program = programFor(engine, task, true);
  const sql = program.steps.map((step) => step.sql).join('\n');
  const tables = program.inputs.flatMap((input) => inputTable(engine, input)?.name ?? []);
  const laysOut = LAYOUT_TABLES.some(({ name }) => sql.includes(name));
  const { settings: reading, constants, definitions, ...inputs } = jobInputs(engine, tables, laysOut);
  const { settings, leftOut } = exportedSettings(engine, {
    ...program.settings,
    ...reading,
  });
  const has = (blank: string): boolean => sql.includes(`\${${blank}}`);
  const blanks = Object.entries(blankCode(engine, has)).filter(([blank]) => has(blank));
  const steps = program.steps.map((step) => `# ${step.description}\n${sqlBlock(step.sql)}`);
  const results = program.outputs.map(
    (output) => [output.table, sqlBlock(resultSql(output, task.parameters.perDay))] as const,
  );
  const script = assemble({
    kind: 'task',
    about: [
      `${task.module.title} with the ${task.strategy} strategy, exported from Shufflebook for Spark 4.`,
      '',
      '    spark-submit job.py --out OUT [--param JSON] [other paths: see --help]',
    ].join('\n'),
    constants: [
      `NAME = ${literal(`shufflebook ${module}`)}`,
      `SETTINGS = ${literal(settings)}`,
      parameterCode(task.parameters, param, has),
      ...constants,
      `STEPS = ${bracketed('[', steps, ']')}`,
      `RESULTS = ${dictionary(results)}`,
      `FINDINGS = ${dictionary(program.findings.map((each) => [each.description, sqlBlock(each.sql)]))}`,
    ],
    definitions: [definition('blanks(p)', [`return ${dictionary(blanks)}`]), ...definitions],
  });
  const partitions = program.settings['spark.sql.shuffle.partitions'];
  const notes = [
    ...inputs.notes,
    ...program.warnings,
    ...leftOutNote(leftOut),
    ...(partitions
      ? [
          `This strategy's SQL is written for ${partitions} shuffle partitions. For a large log, set spark.sql.shuffle.partitions and export again.`,
        ]
      : []),
  ];
  return { ...inputs, script, notes };
}

function parameterCode(
  parameters: TaskParameters,
  given: Record<string, Json>,
  has: (blank: string) => boolean,
): string {
  const keys = Object.keys(ALIASES) as Key[];
  const isDate = (key: Key): boolean => Object.hasOwn(DATE_CONDITIONS, key);
  const open = keys.filter((key) => has(isDate(key) ? 'dateRange' : key));
  const fixed = keys.filter(
    (key) => !open.includes(key) && [key, ...ALIASES[key]].some((name) => name in given),
  );
  // "yesterday" stays a word, so that a nightly job moves on.
  const valueOf = (key: Key): PythonValue =>
    isDate(key) && /yesterday/i.test(String(given[key])) ? 'yesterday' : parameters[key];
  const values = (chosen: readonly Key[]): string =>
    literal(Object.fromEntries(chosen.map((key) => [key, valueOf(key)])));
  const aliases = keys.flatMap((key) => ALIASES[key].map((alias) => [alias, key]));
  return [
    '# These fill the ${blanks} in the SQL, and --param changes them. The SQL was written for those in FIXED.',
    `PARAMETERS = ${values(open)}`,
    `FIXED = ${values(fixed)}`,
    `ALIASES = ${literal(Object.fromEntries(aliases))}`,
    ...(has('dateRange') ? [`DATE_CONDITIONS = ${literal(DATE_CONDITIONS)}`] : []),
  ].join('\n');
}
