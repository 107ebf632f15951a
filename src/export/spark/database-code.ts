// What a job needs to know of the dump's tables, to write its results there.
import { createTable, isId, isNumbered, TASK_COLUMNS, TEXT, widenIds } from '../mysql/schema';
import { dictionary, literal, sqlBlock } from './python-text';

export interface DatabaseTable {
  readonly table: string;
  /** As Spark SQL names them, some in backticks. */
  readonly columns: readonly string[];
}

/** The constant `MYSQL`. `taskType` is what the job's row in `task` has. */
export function databaseCode(taskType: string, results: readonly DatabaseTable[]): string {
  const tables = [{ table: 'task', columns: TASK_COLUMNS }, ...results].map(({ table, columns: inSql }) => {
    const columns = inSql.map((name) => name.replaceAll('`', ''));
    const widen = Object.fromEntries(
      columns.filter(isId).map((id) => [id, widenIds(table, [id]).replace(/;\n$/, '')]),
    );
    const create = sqlBlock(createTable(table, columns).replace(/;\n$/, ''));
    return [
      table,
      dictionary([
        ['create', create],
        ['numbered', literal(isNumbered(table))],
        ['widen', literal(widen)],
      ]),
    ] as const;
  });
  return `MYSQL = ${dictionary([
    ['type', literal(taskType)],
    ['text', literal(TEXT)],
    ['tables', dictionary(tables)],
  ])}`;
}
