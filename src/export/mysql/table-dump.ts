import { idLiteral } from '../../modules/script/sql-text';
import type { SheetRows } from '../sheet';
import { literal, quotedName } from './literals';
import { createTable, isId, isNumbered, ROW_NUMBER, widenIds } from './schema';

/** Far below any server's max_allowed_packet, even at three bytes each. */
const STATEMENT_CHARACTERS = 250_000;

export interface ResultTable {
  readonly name: string;
  /** The first is task_id. */
  readonly columns: readonly string[];
  readonly pieces: Iterable<SheetRows> | AsyncIterable<SheetRows>;
}

/** Kept separate, because DDL would implicitly commit the transaction that the rows are loaded in. */
export interface TableDump {
  readonly definition: string;
  readonly inserts: Blob;
}

/** The rows go under the id in the variable `@task_id`. */
export async function dumpTable({ name, columns, pieces }: ResultTable): Promise<TableDump> {
  const numbered = isNumbered(name);
  const names = numbered ? [...columns, ROW_NUMBER] : columns;
  const head = `INSERT INTO ${quotedName(name)} (${names.map(quotedName).join(', ')}) VALUES\n`;
  const ids = columns.flatMap((column, i) => (isId(column) ? [i] : []));
  const textIds = new Set<string>();
  const statements: Blob[] = [];
  let values = '';
  let count = 0;

  function endStatement(): void {
    if (values !== '') statements.push(new Blob([head, values, ';\n']));
    values = '';
  }

  for await (const rows of pieces) {
    for (const row of rows) {
      for (const i of ids) {
        if (typeof row[i] === 'string' && !idLiteral(row[i], 'BIGINT')) textIds.add(columns[i]);
      }
      const cells = ['@task_id', ...row.slice(1).map(literal), ...(numbered ? [++count] : [])];
      values += `${values && ',\n'}(${cells.join(', ')})`;
      if (values.length > STATEMENT_CHARACTERS) endStatement();
    }
  }
  endStatement();
  return {
    definition: createTable(name, columns.slice(1)) + widenIds(name, [...textIds]),
    inserts: new Blob(statements),
  };
}
