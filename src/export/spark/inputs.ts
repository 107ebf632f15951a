// The part of a job that gets from files to the tables that its SQL reads.
import {
  groupBy,
  fixedPhrase,
  listOf,
  phrase,
  reasonText,
  type Engine,
  type Reason,
  type TableInfo,
  type Unworded,
} from '../../engine';
import {
  fileSources,
  identifyUsersSql,
  INPUT_FLAGS,
  INPUT_TABLES,
  isInputTable,
  isSideTable,
  lastOfEachIdSql,
  LAYOUT_TABLES,
  quoteIdentifier,
  rowCount,
  SHARED_KEYS,
  splitSessionsSql,
  tableOrigin,
  type FileSource,
} from '../../ingest';
import type { SparkJob } from './api';
import { mayLackSession } from './column-code';
import { bracketed, definition, dictionary, literal, sqlBlock } from './python-text';
import { isTimestamp, readerCode } from './reader-code';

/** What Spark and the job's Python add to the lines of a file. */
const WORKING_COLUMN =
  /^_(metadata|corrupt_record|file|block|size|whole|header|fits|record|item|typed|row|shift)$/i;

export interface JobInputs extends Omit<Unworded<SparkJob, 'notes'>, 'script'> {
  readonly settings: Record<string, string>;
  readonly constants: string[];
  readonly definitions: string[];
}

interface Loading {
  readonly table: string;
  readonly sources: { readonly name: string; readonly paths: string[]; readonly code: string }[];
  readonly readers: string[];
  readonly store: string;
  readonly settings?: Record<string, string>;
  /** Why the job reads a copy, and not the table's own files. */
  readonly copied?: Reason;
}

/** The tables in `onDemand` are stored only if they are given paths, or once the job finds that it needs them. */
export function jobInputs(
  { catalog, session }: Engine,
  names: readonly string[],
  laysOut: boolean,
  onDemand: readonly string[] = [],
): JobInputs {
  const tables = [...new Set([...names, ...onDemand])].flatMap((name) => catalog.table(name) ?? []);
  const timeZone = session.settings.get('spark.sql.session.timeZone');
  const loadings = tables.map((table, i) => loadingOf(table, i, timeZone));
  const sources = loadings.flatMap((loading) => loading.sources);
  const flags = INPUT_FLAGS.filter(([, table]) => tables.some(({ name }) => name === table));
  const flagOf = (name: string): string => {
    const flag = flags.find(([, table]) => table === name)?.[0];
    return flag ? `--${flag} ` : `--table ${name}=`;
  };
  const layout = (laysOut ? LAYOUT_TABLES : []).map(({ name, description, query, buckets }) => {
    const parts = [name, buckets.columns, buckets.sortBy].map(literal);
    return `# ${description}\n(${parts.join(', ')}, ${sqlBlock(query)})`;
  });
  const later = loadings.filter(({ table }) => onDemand.includes(table));
  const copied = loadings.flatMap(({ table, copied: why }) => (why ? [{ table, why }] : []));
  return {
    settings: Object.assign({}, ...loadings.map(({ settings }) => settings)),
    constants: [
      `LAYOUT = ${bracketed('[', layout, ']')}`,
      ...(laysOut ? [`SHARED_KEYS = ${sqlBlock(SHARED_KEYS)}`] : []),
    ],
    definitions: [
      ...loadings.flatMap(({ readers }) => readers),
      [
        '# The job stops if it finds another number of rows than Shufflebook did, in files of the same size.',
        'Source = namedtuple("Source", "table read paths size rows")',
        `SOURCES = ${dictionary(sources.map(({ name, code }) => [name, code]))}`,
        `FLAGS = ${literal(Object.fromEntries(flags.map(([flag, table]) => [`--${flag}`, table])))}`,
      ].join('\n'),
      ...later.map(({ table, store }) => definition(`load_${table}(spark, paths=None)`, [store])),
      definition('load(spark, paths=None)', [
        '"""Stores the input tables. `paths` has lists of files or folders, by the names in SOURCES."""',
        ...loadings.map((loading) =>
          later.includes(loading)
            ? `if any((paths or {}).get(name) for name in ${literal(loading.sources.map(({ name }) => name))}):\n    load_${loading.table}(spark, paths)`
            : loading.store,
        ),
      ]),
    ],
    copies: copied.map(({ table }) => table),
    inputs: sources.map(({ name, paths }) => ({ flag: flagOf(name), paths })),
    notes: [...groupBy(copied, ({ why }) => reasonText(why)).values()].map((same) =>
      phrase('The job reads a Parquet copy of {tables}: {why}', {
        tables: listOf(same.map(({ table }) => table)),
        why: same[0].why,
      }),
    ),
  };
}

function loadingOf(table: TableInfo, position: number, timeZone: string): Loading {
  const imported = fileSources(table);
  const obstacle = imported ? imported.sources.map(obstacleIn).find(Boolean) : withoutFiles(table);
  if (!imported || obstacle) return copyOf(table, obstacle);
  const { sources, sessionGap } = imported;
  // A table's name need not be one that Python takes.
  const stem = /^\w+$/.test(table.name) ? `read_${table.name}` : `read${position + 1}`;
  const reader = (i: number): string => (i === 0 ? stem : `${stem}__${i + 1}`);
  const legacy = sources.some(({ saved }) => saved.kind === 'text' && !saved.encoding.startsWith('utf'));
  const nanos = sources.some(
    ({ saved }) => saved.kind === 'parquet' && (saved.nanos ?? saved.types.filter(isTimestamp)).length > 0,
  );
  return {
    table: table.name,
    sources: sources.map(({ paths, bytes, rows }, i) => ({
      name: i === 0 ? table.name : `${table.name}.${i + 1}`,
      paths: [...paths],
      code: sourceCode(table, reader(i), paths, bytes, rows),
    })),
    readers: sources.map((source, i) => readerCode(reader(i), source, table.schema, timeZone)),
    store: storeCode(table, sources, sessionGap),
    settings: {
      // A line with too few or too many fields is noticed only if all its fields are parsed.
      ...(sources.some(({ saved }) => saved.kind === 'text') && {
        'spark.sql.csv.parser.columnPruning.enabled': 'false',
      }),
      ...(nanos && { 'spark.sql.legacy.parquet.nanosAsLong': 'true' }),
      ...(legacy && { 'spark.sql.legacy.javaCharsets': 'true' }),
    },
  };
}

function sourceCode(
  table: TableInfo,
  reader: string,
  paths: readonly string[],
  size?: number,
  rows?: number,
): string {
  return bracketed(
    'Source(',
    [literal(table.name), reader, literal(paths), `size=${literal(size)}`, `rows=${literal(rows)}`],
    ')',
  );
}

function obstacleIn({ saved, names, format }: FileSource): Reason | undefined {
  const advice = phrase(
    'To run on other data, save it as delimited text, JSON Lines or Parquet that Spark reads, import that, and export again.',
  );
  if (saved.kind === 'other')
    return phrase('Spark cannot read its file, which is {what}. {advice}', {
      what: fixedPhrase(saved.what),
      advice,
    });
  const rename = phrase('To run on other data, rename that column and import again.');
  const clash = names.find((name) => WORKING_COLUMN.test(name));
  if (clash)
    return phrase('the job needs the name {clash} for a column of its own. {rename}', { clash, rename });
  const lower = names.map((name) => name.toLowerCase());
  const twin = saved.kind === 'text' ? undefined : names.find((_, i) => lower.indexOf(lower[i]) !== i);
  if (twin)
    return phrase('Spark cannot tell {twin} from a name that differs only in case. {rename}', {
      twin: JSON.stringify(twin),
      rename,
    });
  const isPlain = format.columns.some(({ content, own }) => content.kind === 'inferred' && !own);
  if (saved.kind === 'text' && isPlain && saved.headerLine > 1) {
    return phrase(
      'Spark would take the lines above its header for rows. To run on other data, remove them and import again.',
    );
  }
  return undefined;
}

function withoutFiles(table: TableInfo): Reason {
  return tableOrigin(table) === 'imported'
    ? phrase(
        'its rows are no longer just those of its files, in the order of their names. To read the files, import them again.',
      )
    : phrase('these rows were made here, and come from no file.');
}

function copyOf(table: TableInfo, why: Reason | undefined): Loading {
  const paths = [`${table.name}.parquet`];
  const name = literal(table.name);
  return {
    table: table.name,
    sources: [{ name: table.name, paths, code: sourceCode(table, 'None', paths) }],
    readers: [],
    store: `store(spark, ${name}, copy_of(spark, ${name}, paths))`,
    copied: why,
  };
}

function storeCode(table: TableInfo, sources: readonly FileSource[], sessionGap: number): string {
  const { name, schema } = table;
  const { columns } = sources[0].format;
  const isLog = isInputTable(name) && INPUT_TABLES[name].role === 'log';
  const whole = schema.filter(
    (column, i) =>
      column.type.kind === 'bigint' && (isLog ? column.name !== 'seq' : columns[i].content.kind !== 'typed'),
  );
  const ages = columns.filter(({ content }) => content.kind === 'age');
  const lines = [`rows = rows_for(spark, ${literal(name)}, paths)`];
  const idsRepeat = isSideTable(name) && rowCount(table) < sources.reduce((sum, { rows }) => sum + rows, 0);
  if (idsRepeat || isLog) lines.push('rows = numbered(rows)');
  if (whole.length > 0)
    lines.push(`rows = ${bracketed('integers(', ['rows', ...whole.map((each) => literal(each.name))], ')')}`);
  for (const age of ages)
    lines.push(`rows = rows.withColumn(${literal(age.name)}, F.col(${literal(age.name)}).cast("int"))`);
  if (idsRepeat) {
    const lastRows = lastOfEachIdSql(name, 'SELECT * FROM incoming_rows', ['seq']);
    return [...lines, `store(spark, ${literal(name)}, rows, ${sqlBlock(lastRows)})`].join('\n');
  }
  // `numbered` puts seq last.
  const inOrder = !isLog || schema.at(-1)?.name === 'seq';
  const all = `SELECT ${inOrder ? '*' : schema.map((column) => quoteIdentifier(column.name)).join(', ')} FROM incoming_rows`;
  let query = name === 'user_visit_action' ? identifyUsersSql(all, schema) : all;
  if (sources.some(({ format }) => mayLackSession(format.columns))) {
    const given = sources.some(({ format }) =>
      format.columns.some((each) => each.name === 'session_id' && each.field !== undefined),
    );
    query = splitSessionsSql(query, schema, sessionGap, given ? 'some' : 'all').replace(/^\n/, '');
  }
  const sql = inOrder && query === all ? '' : `, ${sqlBlock(query)}`;
  return [...lines, `store(spark, ${literal(name)}, rows${sql})`].join('\n');
}
