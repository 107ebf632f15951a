// For each shape of problem that a log shows, a comparison of the problem with its fixes.
import { t } from '#messages';
import type { JoinFacts } from '../../../engine';
import type { Finding } from '../../../host/api';
import { formatFigure, formatShare, joinSentences } from '../../common/format';

type Shape = NonNullable<Finding['shape']>;
type Of<Kind> = Shape & { readonly kind: Kind };

interface Model {
  readonly title: string;
  /** What it takes from the log. */
  readonly measured: string;
  readonly source: string;
}

const SETUP = `--- setup once
SET spark.sql.adaptive.enabled = false;
SET spark.sql.autoBroadcastJoinThreshold = -1;
SET spark.locality.wait = 0;`;
/** Stands for the job's work on a row. */
const WORK = 'sum(levenshtein(seen, known)) AS work';
const TEXT = 'sha2(string(id), 256)';
const SALTS = 8;
const AS_LOGGED = t('As logged');

function within(value: number, least: number, most: number): number {
  return Math.min(Math.max(Math.round(value) || least, least), most);
}

/** What the log has, and what the model uses if that differs. */
function scaled(logged: string, count: number, used: number): string {
  return used === count ? logged : t('{logged} ({used} here)', { logged, used });
}

function scaledPartitions(count: number, used: number): string {
  return scaled(t('{count, plural, one {# partition} other {# partitions}}', { count }), count, used);
}

function variants(all: Readonly<Record<string, string | false>>): string {
  return Object.entries(all)
    .flatMap(([name, code]) =>
      code === false ? [] : `--- variant${name === AS_LOGGED ? '' : ' fix'}: ${name}\n${code}`,
    )
    .join('\n\n');
}

/** The large side goes on the left, so a right join becomes a left one. So do the joins that give no columns of the right. */
function joinWords(type: JoinFacts['type'] = 'Inner'): string {
  return type === 'Inner' || type === 'Cross' ? 'JOIN' : type === 'FullOuter' ? 'FULL JOIN' : 'LEFT JOIN';
}

function skew({ share, partitions, operator, joinType, smallSide }: Of<'skew'>): Model {
  const used = within(partitions, 4, 16);
  const setup = `${SETUP}
SET spark.sql.shuffle.partitions = ${used};
SET spark.sql.files.maxPartitionBytes = 4m; -- a task for each file
CREATE TABLE model_large USING parquet AS
  SELECT id, if(id % 100 < ${within(100 * share, 1, 99)}, 0, id % 997 + 1) AS key, ${TEXT} AS seen FROM range(0, 10000, 1, 4);`;
  const measured = t(
    "From your log it takes the largest task's share of the rows, {share}, as one hot key, and the {partitions}.",
    { share: formatShare(share), partitions: scaledPartitions(partitions, used) },
  );
  if (operator === 'join') {
    const join = joinWords(joinType);
    const splits = joinType !== 'FullOuter';
    const query = (hint = ''): string =>
      `SELECT ${hint}${WORK} FROM model_large ${join} model_small USING (key)`;
    const fixes = variants({
      [AS_LOGGED]: query(),
      [t('Broadcast')]: smallSide && query('/*+ BROADCAST(model_small) */ '),
      [t('AQE splits it')]:
        splits &&
        `SET spark.sql.adaptive.enabled = true;
SET spark.sql.adaptive.coalescePartitions.enabled = false;
SET spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes = 32k;
SET spark.sql.adaptive.advisoryPartitionSizeInBytes = 16k;
${query()}`,
      [t('Salted')]: `SELECT ${WORK}
FROM (SELECT *, id % ${SALTS} AS salt FROM model_large)
${join} (SELECT *, explode(sequence(0L, ${SALTS - 1}L)) AS salt FROM model_small) USING (key, salt)`,
    });
    const small = `CREATE TABLE model_small USING parquet AS SELECT id AS key, ${TEXT} AS known FROM range(998);`;
    return {
      title: t('A model of your skewed join'),
      measured: joinSentences([measured, t('Its join is a {join}.', { join })]),
      source: `${setup}\n${small}\n\n${fixes}`,
    };
  }
  const fixes = variants({
    [AS_LOGGED]: `SELECT ${WORK}\nFROM (SELECT seen, min(seen) OVER (PARTITION BY key) AS known FROM model_large)`,
    [t('Aggregate first')]: `SELECT /*+ BROADCAST(firsts) */ ${WORK}
FROM model_large JOIN (SELECT key, min(seen) AS known FROM model_large GROUP BY key) firsts USING (key)`,
  });
  const stands = operator !== 'window' && t("A window stands for your step that needs all of a key's rows.");
  return {
    title: t('A model of your skewed stage'),
    measured: joinSentences([measured, stands]),
    source: `${setup}\n\n${fixes}`,
  };
}

function spill({ share, partitions }: Of<'spill'>): Model {
  const used = within(partitions, 2, 4);
  const rows = 25_000 * used;
  // A row takes about 50 bytes, and execution has 0.6 of the memory.
  const kilobytes = within((25_000 * 50 * (1 - Math.min(share, 0.8))) / 0.6 / 1024, 256, 1500);
  return {
    title: t('A model of your spilling stage'),
    measured: t(
      'From your log it takes the share of the data that spilled, {share}, which sets the memory, and the {partitions}.',
      { share: formatShare(share), partitions: scaledPartitions(partitions, used) },
    ),
    source: `${SETUP}
CREATE TABLE model_large USING parquet AS SELECT id % 5000 AS key, md5(string(id)) AS seen FROM range(0, ${rows}, 1, 4);

--- setup
SET spark.sql.shuffle.partitions = ${used};
SET spark.executor.memory = ${kilobytes}k;

${variants({
  [AS_LOGGED]: '',
  [t('More partitions')]: `SET spark.sql.shuffle.partitions = ${8 * used};`,
  [t('More memory')]: `SET spark.executor.memory = ${8 * kilobytes}k;`,
})}

--- shared
SELECT sum(place) FROM (SELECT row_number() OVER (PARTITION BY key ORDER BY seen) AS place FROM model_large)

--- figures
SELECT sum(spill_bytes) AS \`${t('Bytes spilled by reducers')}\` FROM system.tasks WHERE shuffle_read_rows > 0`,
  };
}

function smallTasks({ tasks, cores }: Of<'small-tasks' | 'few-tasks'>): Model {
  const used = within((2 * tasks) / cores, 50, 600);
  return {
    title: t('A model of your many small tasks'),
    measured: t(
      "Your stage had {tasks, plural, one {# task} other {# tasks}} for {cores, plural, one {# core} other {# cores}}. Here {used} share this tab's cores.",
      { tasks, cores, used },
    ),
    source: `${SETUP}
SET spark.sql.shuffle.partitions = ${used};

${variants({ [AS_LOGGED]: '', [t('AQE merges them')]: 'SET spark.sql.adaptive.enabled = true;', [t('Fewer partitions')]: 'SET spark.sql.shuffle.partitions = 4;' })}

--- shared
SELECT max(n) FROM (SELECT count(*) AS n FROM range(0, 40000, 1, 2) GROUP BY id % 10000)`,
  };
}

function fewTasks({ tasks, cores }: Of<'small-tasks' | 'few-tasks'>): Model {
  const query = (parts: number): string =>
    `SELECT ${WORK} FROM (SELECT ${TEXT} AS seen, md5(string(id)) AS known FROM range(0, 16000, 1, ${parts}))`;
  return {
    title: t('A model of your idle cores'),
    measured: t(
      "Your stage had {tasks, plural, one {# task} other {# tasks}} for {cores, plural, one {# core} other {# cores}}. Here one task has all of this tab's cores.",
      { tasks, cores },
    ),
    source: `${SETUP}\n\n${variants({ [AS_LOGGED]: query(1), [t('More tasks')]: query(8) })}`,
  };
}

function smallFiles({ files }: Of<'small-files'>): Model {
  const used = within(files, 100, 400);
  const query = (table: string): string => `SELECT key, count(*) FROM ${table} GROUP BY key`;
  return {
    title: t('A model of your small files'),
    measured: t(
      'From your log it takes the {files}. On cloud storage each costs a request too, which is not modelled.',
      { files: scaled(t('{files, plural, one {# file} other {# files}}', { files }), files, used) },
    ),
    source: `${SETUP}
SET spark.sql.shuffle.partitions = 2;
CREATE TABLE model_compacted USING parquet AS SELECT id % 10 AS key FROM range(0, ${100 * used}, 1, 1);
SET spark.sql.files.maxRecordsPerFile = 100;
CREATE TABLE model_scattered USING parquet AS SELECT * FROM model_compacted;

${variants({ [AS_LOGGED]: query('model_scattered'), [t('Compacted')]: query('model_compacted') })}`,
  };
}

function missedBroadcast({ ratio, joinType }: Of<'missed-broadcast'>): Model {
  const rows = 400_000;
  const small = within(rows / ratio, 10, rows / 10);
  return {
    title: t('A model of your shuffled join'),
    measured: t(
      "From your log it takes the ratio of the two sides' sizes, {ratio} to 1, and the type of the join.",
      { ratio: formatFigure(ratio) },
    ),
    source: `${SETUP}
SET spark.sql.shuffle.partitions = 16;
CREATE TABLE model_large USING parquet AS SELECT id % ${small} AS key, md5(string(id)) AS seen FROM range(0, ${rows}, 1, 4);
CREATE TABLE model_small USING parquet AS SELECT id AS key, md5(string(id)) AS known FROM range(${small});

${variants({ [AS_LOGGED]: '', [t('Broadcast')]: 'SET spark.sql.autoBroadcastJoinThreshold = 10m;' })}

--- shared
SELECT count_if(seen > known) FROM model_large ${joinWords(joinType)} model_small USING (key)`,
  };
}

function cartesian({ ratio }: Of<'cartesian'>): Model {
  const ranges = within(Math.sqrt(2e7 / ratio), 200, 4000);
  const query = (more: string): string =>
    `SELECT count(*) FROM model_points JOIN model_ranges\nON ${more}point >= low AND point < low + 100`;
  return {
    title: t('A model of your cartesian product'),
    measured: t(
      "From your log it takes the ratio of the two sides' rows, {ratio} to 1. A range stands for your join's condition.",
      { ratio: formatFigure(ratio) },
    ),
    source: `${SETUP}
SET spark.sql.shuffle.partitions = 4;
CREATE TABLE model_ranges USING parquet AS SELECT id * 100 AS low FROM range(${ranges});
CREATE TABLE model_points USING parquet AS SELECT id * 37 % ${100 * ranges} AS point FROM range(${Math.round(2e7 / ranges)});

${variants({ [AS_LOGGED]: query(''), [t('Join on buckets')]: query('point div 100 = low div 100 AND ') })}`,
  };
}

function slowHost({ ratio }: Of<'slow-host'>): Model {
  const stall = `SET shufflebook.faults.slowExecutor = ${within(200 * (ratio - 1), 400, 1500)}ms;`;
  return {
    title: t('A model of your slow host'),
    measured: t(
      'Your host was {ratio} times as slow as the others. Here the slowness is injected: one executor stalls in each task.',
      { ratio: formatFigure(ratio) },
    ),
    source: `${SETUP}

${variants({ [AS_LOGGED]: stall, [t('Speculation')]: `${stall}\nSET spark.speculation = true;` })}

--- shared
SELECT id FROM range(0, 80000, 1, 8) WHERE id % 1000 = 0`,
  };
}

export function modelOf(shape: Shape): Model {
  switch (shape.kind) {
    case 'skew':
      return skew(shape);
    case 'spill':
      return spill(shape);
    case 'small-tasks':
      return smallTasks(shape);
    case 'few-tasks':
      return fewTasks(shape);
    case 'small-files':
      return smallFiles(shape);
    case 'missed-broadcast':
      return missedBroadcast(shape);
    case 'cartesian':
      return cartesian(shape);
    case 'slow-host':
      return slowHost(shape);
  }
}
