// Writes one table of an import as a draft, which the session then sees under the table's name.
import {
  counted,
  phrase,
  typeName,
  type DataType,
  type Reason,
  type Session,
  type TableInfo,
} from '../../engine';
import type { InputTable, RunOptions, TableReport } from '../contract/api';
import { isNamed } from '../contract/sql-text';
import { count } from '../text/cells';
import { countOverlap, widenedNote, type OverlapSides } from './append';
import { recountNote } from './day-zone';
import { fileSources, mergeSources, withDaysIn, withFileSources, type FileSources } from './file-sources';
import { incomingRows, type IncomingRows, type IncomingTable } from './incoming-rows';
import { extraColumns, idColumn, isInputTable, isSideTable, type IdKind } from '../contract/input-tables';
import { countIds, lastOfEachIdSql } from './one-row-per-id';
import { importedFiles, originProperties, rowCount } from './summaries';

export type Origin = 'generated' | 'imported';

export interface Drafted {
  readonly draft: TableInfo;
  readonly report: TableReport;
  readonly warnings: Reason[];
}

export async function draftTable(
  session: Session,
  table: IncomingTable,
  origin: Origin,
  appendedTo: TableInfo | undefined,
  textIds: ReadonlySet<IdKind>,
  options: RunOptions,
): Promise<Drafted> {
  const { name, files = [] } = table;
  const rows = await incomingRows(session, table, appendedTo, textIds, options);
  const allFiles = [...(appendedTo ? importedFiles(appendedTo) : []), ...files];
  const write = (query: string, description: string): Promise<TableInfo> =>
    session.writeDraft(name, query, {
      ...options,
      description,
      partitionBy: appendedTo?.partitionBy,
      buckets: appendedTo?.buckets,
      properties: { ...originProperties(origin, allFiles), ...rows.properties },
    });
  const importing = `${origin === 'imported' ? 'Import' : 'Generate'} ${name}`;
  const warnings = rows.recounted ? [recountNote(session)] : [];
  const compare = async (sides: OverlapSides): Promise<void> => {
    const overlap = await countOverlap(session, name, table.source.schema, sides, options);
    if (overlap)
      warnings.push(
        phrase('{name}: it already held {overlap} of the new rows. They are kept twice.', {
          name,
          overlap: count(overlap),
        }),
      );
  };
  let before = appendedTo && rowCount(appendedTo);
  let draft: TableInfo;
  if (isSideTable(name) && (appendedTo || files.length > 1)) {
    if (appendedTo) before = await countIds(session, name, options);
    draft = await write(lastOfEachIdSql(name, inOrder(rows), ['is_new', 'place']), importing);
    const outdated = (appendedTo ? rowCount(appendedTo) : 0) + (table.rows ?? 0) - rowCount(draft);
    if (outdated > 0) {
      const dropped = counted(outdated, 'earlier row');
      warnings.push(
        phrase('{name}: kept the last row of each {id}, in place of {dropped}.', {
          name,
          id: idColumn(name),
          dropped,
        }),
      );
    }
  } else {
    // A log is compared once it is written, which saves reading its files again. Other tables have no `seq` for that.
    const { held, added, lastSeq } = rows;
    if (held && lastSeq === undefined) await compare({ held, added });
    draft = await write(rows.query, importing);
    const part = (side: string): string => `SELECT * FROM ${name} WHERE seq ${side} ${lastSeq}`;
    if (lastSeq) await compare({ held: part('<='), added: part('>') });
  }
  const added = before === undefined ? {} : { added: rowCount(draft) - before };
  const changes = appendedTo && isInputTable(name) ? widenedColumns(name, appendedTo, draft) : [];
  warnings.push(...changes.map(({ column, from, to }) => widenedNote(name, column, from, to)));
  // Numbers that became text are spelt as they print, which their files need not do.
  const respelt = changes.some(({ to }) => to.kind === 'string');
  return {
    draft: withFileSources(
      draft,
      respelt ? undefined : sourcesAfter(session, table, appendedTo, rows.recounted),
    ),
    report: { name, files: [...files], rows: rowCount(draft), ...added },
    warnings,
  };
}

function widenedColumns(
  table: InputTable,
  before: TableInfo,
  after: TableInfo,
): { column: string; from: DataType; to: DataType }[] {
  return extraColumns(table, before.schema)
    .map(({ name, type }) => ({
      column: name,
      from: type,
      to: after.schema.find(isNamed(name))?.type ?? type,
    }))
    .filter(({ from, to }) => typeName(from) !== typeName(to));
}

/** A source has a partition for each piece, in the order of the files. */
function inOrder({ held, added }: IncomingRows): string {
  const numbered = (query: string, isNew: number): string =>
    `SELECT *, ${isNew} AS is_new, monotonically_increasing_id() AS place FROM (${query})`;
  return held ? `${numbered(held, 0)} UNION ALL ${numbered(added, 1)}` : numbered(added, 1);
}

function sourcesAfter(
  session: Session,
  incoming: IncomingTable,
  appendedTo: TableInfo | undefined,
  recounted: boolean,
): FileSources | undefined {
  const stored = appendedTo && fileSources(appendedTo);
  const current = recounted ? withDaysIn(session.settings.get('spark.sql.session.timeZone'), stored) : stored;
  const earlier = appendedTo ? current?.sources : [];
  if (!earlier || !incoming.fileSources) return undefined;
  return {
    sources: mergeSources([...earlier, ...incoming.fileSources]),
    sessionGap: session.settings.get('shufflebook.import.sessionGap'),
  };
}
