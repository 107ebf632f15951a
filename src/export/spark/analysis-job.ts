// An analysis as a PySpark job.
import { phrase, worded, type Engine } from '../../engine';
import { LAYOUT_TABLES } from '../../ingest';
import { checkRun, FILTER_CONDITIONS, inputTable, programFor, resultSql } from '../../modules';
import type { SparkJob, SparkTaskRequest } from './api';
import { assemble } from './assemble';
import { databaseCode } from './database-code';
import { jobInputs } from './inputs';
import { parameterCode, placeholderCode } from './parameter-code';
import { definition, dictionary, literal, sqlBlock } from './python-text';
import { exportedSettings, leftOutNote } from './settings';
import { stepCode } from './step-code';

export function analysisJob(engine: Engine, { module, param = {}, strategy }: SparkTaskRequest): SparkJob {
  const run = checkRun(module, param, strategy);
  const program = programFor(engine, run, true);
  const tables = program.inputs.flatMap((input) => inputTable(engine, input)?.name ?? []);
  const {
    exported: [steps, findings],
    variants,
    sql,
    onDemand,
  } = stepCode(engine, run, program);
  const laysOut = LAYOUT_TABLES.some(({ name }) => sql.includes(name));
  const {
    settings: reading,
    constants,
    definitions,
    ...inputs
  } = jobInputs(engine, tables, laysOut, onDemand);
  const { settings, leftOut } = exportedSettings(engine, {
    ...program.settings,
    ...reading,
  });
  const conditions = Object.entries(FILTER_CONDITIONS).flatMap(([name, filters]) =>
    sql.includes(`\${${name}}`) ? Object.values(filters) : [],
  );
  const has = (placeholder: string): boolean =>
    [sql, ...conditions].some((text) => text.includes(`\${${placeholder}}`));
  const placeholders = placeholderCode(engine, run.analysis, has);
  const parameters = parameterCode(engine, run, param, has);
  const results = program.outputs.map((output) => [output.table, sqlBlock(resultSql(output, run))] as const);
  const script = assemble({
    kind: 'task',
    about: [
      `${run.analysis.title} with the ${run.strategy} strategy, exported from Shufflebook for Spark 4.`,
      '',
      '    spark-submit job.py --out OUT [--param JSON] [other paths: see --help]',
      '    spark-submit --packages com.mysql:mysql-connector-j:9.4.0 job.py --jdbc-url URL --task-id N',
    ].join('\n'),
    constants: [
      parameters.exported,
      steps,
      `RESULTS = ${dictionary(results)}`,
      findings,
      `NAME = ${literal(`shufflebook ${module}`)}`,
      `SETTINGS = ${literal(settings)}`,
      ...constants,
      databaseCode(module, program.outputs),
    ],
    definitions: [
      definition('blanks(p)', [`return with_clauses(p, ${dictionary(placeholders)})`]),
      ...definitions,
      parameters.rules,
      variants,
    ],
  });
  const partitions = program.settings['spark.sql.shuffle.partitions'];
  const notes = [
    ...inputs.notes,
    ...program.warnings,
    ...leftOutNote(leftOut),
    ...(partitions
      ? [
          phrase(
            "This strategy's SQL is written for {partitions} shuffle partitions. For a large log, set spark.sql.shuffle.partitions and export again.",
            { partitions },
          ),
        ]
      : []),
  ];
  return { ...inputs, script, ...worded({ notes }) };
}
