// The query whose rows become an imported table.
import { typeName, type Schema, type Session, type SourceDefinition, type TableInfo } from '../../engine';
import type { RunOptions } from '../contract/api';
import { quoteIdentifier } from '../contract/sql-text';
import { DAY_ZONE, recountedDate } from './day-zone';
import type { FileSource } from './file-sources';
import { inputSchema, isInputTable, hasSeqColumn, type IdKind } from '../contract/input-tables';
import { GIVEN_SESSION_ID, SPLIT_SESSIONS, splitSessionsSql } from './split-sessions';

export interface IncomingTable {
  readonly name: string;
  /** For an input table, its schema begins with one that `inputSchema` gives. */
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
  const fixed = isInputTable(name) ? inputSchema(name, textIds) : [];
  const schema = [...fixed, ...source.schema.slice(fixed.length)];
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
  if (withoutSession) {
    const gap = session.settings.get('shufflebook.import.sessionGap');
    query = splitSessionsSql(query, gap, stored ? 'some' : withoutSession);
  }
  const properties = {
    ...((withoutSession || wasSplit) && { [SPLIT_SESSIONS]: 'true' }),
    ...(isActions && { [DAY_ZONE]: session.settings.get('spark.sql.session.timeZone') }),
  };
  return { query, held, added, properties, lastSeq, recounted: date !== undefined };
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
    const same = held.some((field) => field.name === name && typeName(field.type) === typeName(type));
    return same ? column : `CAST(${column} AS ${typeName(type)}) AS ${column}`;
  });
  return columns.join(', ');
}
