// A notebook's SQL and Python cells as a job.
import {
  listOf,
  normalizeTimeZone,
  phrase,
  qualifiedName,
  reason,
  ShufflebookError,
  splitStatements,
  VIEW_TEXT,
  worded,
  type Engine,
  type Reason,
} from '../../engine';
import { LAYOUT_TABLES, quoteIdentifier } from '../../ingest';
import type { SparkCell, SparkCellsRequest, SparkJob } from './api';
import { assemble } from './assemble';
import { jobInputs } from './inputs';
import { bracketed, literal, sqlBlock } from './python-text';
import { exportedSettings, leftOutNote, suitsSpark } from './settings';

const SETTING = /^(?:SET\s+([\w.]+)\s*=([^]*)|RESET\s+([\w.]+))$/i;
const ZONE_SETTING = /^(SET\s+(?:TIME\s+ZONE\s+['"]|spark\.sql\.session\.timeZone\s*=\s*))([^'"\s]+)/i;
const REPLACED_TABLE = /^CREATE\s+OR\s+REPLACE\s+TABLE\s+((?:\w+|`[^`]+`|\.)+)/i;

export function cellsJob(engine: Engine, request: SparkCellsRequest): SparkJob {
  const { tables, views } = withoutViews(engine, request.tables);
  const cells = [...views, ...request.cells];
  const isLayout = (name: string): boolean => LAYOUT_TABLES.some((table) => table.name === name);
  const read = tables.map((name) => (isLayout(name) ? 'user_visit_action' : name));
  const {
    settings: reading,
    constants,
    definitions,
    ...inputs
  } = jobInputs(engine, read, tables.some(isLayout));
  const { settings, leftOut } = exportedSettings(engine, reading);
  const entries = cells.flatMap(({ name, isView = false, sql, python }) => {
    if (name !== undefined && !/^[\w-]+$/.test(name)) {
      throw new ShufflebookError(
        'parameter',
        reason('INVALID_RESULT_NAME', "{name} cannot name a result's folder.", {
          name: JSON.stringify(name),
        }),
      );
    }
    if (python)
      return `(${literal(name)}, ${literal(isView)}, (${literal(python.inputs)}, ${sqlBlock(python.source)}))`;
    const written = splitStatements(sql).map(({ text }) => withZoneId(text.trim()));
    const statements = written.flatMap((statement) => {
      const [, set, value = '1', reset] = SETTING.exec(statement) ?? [];
      const key = set ?? reset;
      if (key === undefined) return withoutReplace(statement);
      // Spark fixes the others when it starts.
      if (key.startsWith('spark.sql.') && suitsSpark(key, value)) return [statement];
      if (set && suitsSpark(key, value)) settings[key] = value.trim();
      else leftOut.push(key);
      return [];
    });
    const folder = SETTING.test(written.at(-1) ?? '') ? undefined : name;
    const list = bracketed('[', statements.map(sqlBlock), ']');
    return statements.length > 0 ? [`(${literal(folder)}, ${literal(isView)}, ${list})`] : [];
  });
  if (entries.length === 0)
    throw new ShufflebookError(
      'parameter',
      reason('NOTHING_TO_EXPORT', 'There is no SQL or Python cell that Spark could run.'),
    );
  const script = assemble({
    kind: 'notebook',
    about: [
      "A notebook's cells, exported from Shufflebook for Spark 4.",
      '',
      '    spark-submit job.py --out OUT [other paths: see --help]',
    ].join('\n'),
    constants: [
      `# For each cell: the name of its result, whether later cells read that as a view, and its SQL statements,\n# or else its inputs and its Python.\nCELLS = ${bracketed('[', entries, ']')}`,
      'NAME = "shufflebook notebook"',
      `SETTINGS = ${literal(settings)}`,
      ...constants,
    ],
    definitions,
  });
  return {
    ...inputs,
    script,
    ...worded({
      notes: [...inputs.notes, ...otherDatabasesNote(engine, request.tables), ...leftOutNote(leftOut)],
    }),
  };
}

function otherDatabasesNote({ catalog }: Engine, words: readonly string[]): Reason[] {
  const named = catalog.tables().filter((table) => {
    const { database, name } = qualifiedName(table);
    return name !== table.name && words.includes(database) && words.includes(name);
  });
  if (named.length === 0) return [];
  return [
    phrase(
      'The job gets only tables of the database default, and not {named}. Unless a cell makes those, copy them to default first.',
      { named: listOf(named.map(({ name }) => name)) },
    ),
  ];
}

/** A stored view has no rows of its own. The job defines it again, after the views that it reads. */
function withoutViews(
  { catalog }: Engine,
  names: readonly string[],
): { tables: string[]; views: SparkCell[] } {
  const seen = new Set<string>();
  const tables: string[] = [];
  const views: SparkCell[] = [];
  function visit(name: string): void {
    const table = catalog.table(name);
    if (!table || seen.has(name)) return;
    seen.add(name);
    const query = table.properties[VIEW_TEXT];
    if (query === undefined) return void tables.push(name);
    query
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu)
      ?.forEach(visit);
    const columns = table.schema.map((column) => quoteIdentifier(column.name)).join(', ');
    views.push({ sql: `CREATE VIEW ${quoteIdentifier(name)} (${columns}) AS\n${query.trim()}` });
  }
  names.forEach(visit);
  return { tables, views };
}

/** Spark's own catalog cannot replace a table. */
function withoutReplace(statement: string): string[] {
  const table = REPLACED_TABLE.exec(statement)?.[1];
  return table ? [`DROP TABLE IF EXISTS ${table}`, statement.replace(/\s+OR\s+REPLACE/i, '')] : [statement];
}

/** The setting takes more spellings here than Spark does. */
function withZoneId(statement: string): string {
  return statement.replace(ZONE_SETTING, (_, start: string, zone: string) => start + normalizeTimeZone(zone));
}
