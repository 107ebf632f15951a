// The live ad stream as a Structured Streaming job.
import { reason, ShufflebookError, worded, type Engine } from '../../engine';
import { clusterProgram } from '../../modules/ad-stream/cluster-program';
import type { SparkJob, SparkTaskRequest } from './api';
import { assemble } from './assemble';
import { databaseCode } from './database-code';
import { bracketed, definition, dictionary, literal, sqlBlock } from './python-text';
import { exportedSettings, leftOutNote } from './settings';

const TIME_ZONE = 'spark.sql.session.timeZone';

const ABOUT = `The live ad stream, from Kafka to MySQL, exported from Shufflebook for Spark 4.

    export MYSQL_USER=... MYSQL_PWD=...
    spark-submit --packages org.apache.spark:spark-sql-kafka-0-10_2.13:SPARK_VERSION,com.mysql:mysql-connector-j:9.4.0 \\\\
      job.py --kafka HOST:9092 --topic ads --jdbc-url jdbc:mysql://HOST/DATABASE --task-id N --checkpoint FOLDER

To lift a ban: INSERT INTO stream_lift (task_id, user_id) VALUES (N, 'USER')`;

function stepList(steps: readonly { description: string; sql: string }[]): string {
  return bracketed(
    '[',
    steps.map(({ description, sql }) => `# ${description}\n${sqlBlock(sql)}`),
    ']',
  );
}

function queries(byName: Readonly<Record<string, string>>): string {
  return dictionary(Object.entries(byName).map(([name, sql]) => [name, sqlBlock(sql)]));
}

export function streamJob(
  engine: Engine,
  { module, param = {}, strategy, stream = {} }: SparkTaskRequest,
): SparkJob {
  if (module !== 'ads')
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_ARGUMENT', 'Only `ads` runs as a stream, and not `{module}`.', { module }),
    );
  const program = clusterProgram(engine, param, strategy, stream.idTypes);
  const { settings, leftOut } = exportedSettings(engine, {
    ...program.settings,
    ...(stream.timeZone && { [TIME_ZONE]: stream.timeZone }),
  });
  const { blacklistThreshold, idTypes } = program;
  const parts = [
    'settings',
    'rules',
    'parse',
    'clicks',
    'state',
    'steps',
    'added',
    'summary',
    'skipped',
    'mysql',
  ];
  const script = assemble({
    kind: 'stream',
    about: ABOUT,
    constants: [
      `# They are in the SQL too. To change them, export again.\nRULES = ${literal({ blacklistThreshold, user_id: idTypes.user, ad_id: idTypes.ad })}`,
      `SETTINGS = ${literal(settings)}`,
      `PARSE = ${stepList(program.parse)}`,
      `# MySQL says which of these could reach the threshold.\nCLICKS = ${sqlBlock(program.clicks)}`,
      `# Its answers as views.\nSTATE = ${queries(program.state)}`,
      `STEPS = ${stepList(program.steps)}`,
      `# What each table gains.\nADDED = ${queries(program.added)}`,
      `SUMMARY = ${sqlBlock(program.summary)}`,
      `SKIPPED = ${sqlBlock(program.skipped)}`,
      databaseCode('ads-stream', program.tables),
    ],
    definitions: [
      definition('main()', [`run_stream(${dictionary(parts.map((part) => [part, part.toUpperCase()]))})`]),
    ],
  });
  return { script, copies: [], inputs: [], ...worded({ notes: leftOutNote(leftOut) }) };
}
