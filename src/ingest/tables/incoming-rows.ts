// The query whose rows become an imported table.
import {
  STRING,
  typeName,
  type Schema,
  type Session,
  type SourceDefinition,
  type TableInfo,
} from '../../engine';
import type { InputTable, RunOptions } from '../contract/api';
import { isNamed, quoteIdentifier } from '../contract/sql-text';
import { ALL_COLUMNS, mayLackColumns } from './all-columns';
import { DAY_ZONE, recountedDate } from './day-zone';
import type { FileSource } from './file-sources';
import { identifyUsersSql } from './identify-users';
import { extraColumns, inputSchema, isInputTable, hasSeqColumn, type IdKind } from '../contract/input-tables';
import { GIVEN_SESSION_ID, SPLIT_SESSIONS, splitSessionsSql } from './split-sessions';

export interface IncomingTable {
  readonly name: string;
  /** For an input table, its schema has the columns that `inputSchema` gives, and a log's may have more. */
  readonly source: SourceDefinition;
  readonly files?: readonly string[];
  /** How many rows the files give. */
  readonly rows?: number;
  readonly fileSources?: readonly FileSource[];
  /** Which of an action log's rows have no session id yet. */
  readonly withoutSession?: 'all' | 'some';
}

export interface IncomingRows {
  /** The whole table. */
  readonly query: string;
  /** The stored rows, if it is appended to, and the new ones. They have the same types, and sessions are not split yet. */
  readonly held?: string;
  readonly added: string;
  readonly properties: Readonly<Record<string, string>>;
  /** The `seq` of a log's last stored row, if it is appended to. */
  readonly lastSeq?: bigint;
  /** Whether the stored rows' days are counted again, in the session's zone. */
  readonly recounted: boolean;
}

export async function incomingRows(
  session: Session,
  { name, source, withoutSession }: IncomingTable,
  stored: TableInfo | undefined,
  textIds: ReadonlySet<IdKind>,
  options: RunOptions,
): Promise<IncomingRows> {
  session.defineSource('incoming_rows', source);
  const schema = isInputTable(name)
    ? await withExactIntegers(
        session,
        stored,
        inputSchemaWith(name, textIds, source.schema, stored?.schema),
        options,
      )
    : source.schema;
  const isActions = name === 'user_visit_action';
  const lastSeq = stored && hasSeqColumn(name) ? await lastSeqOf(session, name, options) : undefined;
  const wasSplit = stored?.properties[SPLIT_SESSIONS] !== undefined;
  const date = stored && isActions ? recountedDate(session, stored) : undefined;
  const added = `SELECT ${selectList(schema, source.schema, lastSeq ? { seq: `seq + ${lastSeq}` } : {})} FROM incoming_rows`;
  // New rows may continue a stored session, or come before it.
  const replaced = {
    ...(wasSplit && withoutSession && { session_id: GIVEN_SESSION_ID }),
    ...(date && { date }),
  };
  const held =
    stored && `SELECT ${selectList(schema, stored.schema, replaced)} FROM ${quoteIdentifier(name)}`;
  let query = held ? `${held} UNION ALL ${added}` : added;
  // New rows may also show who a stored visitor is.
  if (isActions) query = identifyUsersSql(query, schema);
  if (withoutSession) {
    const gap = session.settings.get('shufflebook.import.sessionGap');
    query = splitSessionsSql(query, schema, gap, stored ? 'some' : withoutSession);
  }
  const properties = {
    ...((withoutSession || wasSplit) && { [SPLIT_SESSIONS]: 'true' }),
    ...(isActions && !(stored && mayLackColumns(stored)) && { [ALL_COLUMNS]: 'true' }),
    ...(isActions && { [DAY_ZONE]: session.settings.get('spark.sql.session.timeZone') }),
  };
  return { query, held, added, properties, lastSeq, recounted: date !== undefined };
}

/** A log has the stored columns and the new ones. The types of the new rows were chosen to hold the stored ones too. */
function inputSchemaWith(
  table: InputTable,
  textIds: ReadonlySet<IdKind>,
  added: Schema,
  held: Schema = [],
): Schema {
  const extra = hasSeqColumn(table) ? extraColumns(table, [...held, ...added]) : [];
  return [
    ...inputSchema(table, textIds),
    ...extra.map((column) => added.find(isNamed(column.name)) ?? column),
  ];
}

/** A stored BIGINT that would widen to DOUBLE becomes text instead, if it has ids too long for a double. */
async function withExactIntegers(
  session: Session,
  stored: TableInfo | undefined,
  schema: Schema,
  options: RunOptions,
): Promise<Schema> {
  const widened = schema.filter(
    ({ name, type }) => type.kind === 'double' && stored?.schema.find(isNamed(name))?.type.kind === 'bigint',
  );
  if (!stored || widened.length === 0) return schema;
  const limit = Number.MAX_SAFE_INTEGER;
  const counts = widened.map(
    ({ name }) => `count_if(${quoteIdentifier(name)} NOT BETWEEN -${limit} AND ${limit})`,
  );
  const { rows } = await session.sql(`SELECT ${counts.join(', ')} FROM ${stored.name}`, {
    ...options,
    description: `Check the integers of ${stored.name}`,
  });
  const long = widened.filter((_, i) => rows[0][i] !== 0n);
  return schema.map((column) => (long.includes(column) ? { ...column, type: STRING } : column));
}

async function lastSeqOf(session: Session, table: string, options: RunOptions): Promise<bigint> {
  const { rows } = await session.sql(`SELECT CAST(coalesce(max(seq), 0) AS BIGINT) FROM ${table}`, {
    ...options,
    description: `Find the end of ${table}`,
  });
  return rows[0][0] as bigint;
}

function selectList(
  wanted: Schema,
  held: Schema,
  replaced: Readonly<Record<string, string | undefined>>,
): string {
  const columns = wanted.map(({ name, type }) => {
    const column = quoteIdentifier(name);
    if (Object.hasOwn(replaced, name)) return `${replaced[name]} AS ${column}`;
    if (!held.some(isNamed(name))) return `CAST(NULL AS ${typeName(type)}) AS ${column}`;
    const same = held.some((field) => field.name === name && typeName(field.type) === typeName(type));
    return same ? column : `CAST(${column} AS ${typeName(type)}) AS ${column}`;
  });
  return columns.join(', ');
}
