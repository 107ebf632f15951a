import * as v from 'valibot';
import type { SqlResult } from '../../host/api';
import type { SqlCell } from '../document/notebook-file';
import { bindSql } from '../document/variables';
import { STORED_OUTPUT, STORED_ROWS } from './stored-cell';
import { FIRST_ROWS, TableCell } from './table-cell';

interface SqlOutput {
  readonly result: SqlResult;
  /** The source with its variables' values in place. */
  readonly bound?: string;
}

export class SqlCellState extends TableCell<SqlCell, SqlOutput> {
  readonly kind = 'sql';
  protected readonly schema = v.object({
    ...STORED_OUTPUT,
    result: STORED_ROWS,
    bound: v.optional(v.string()),
  });

  get ranText(): string {
    return this.output?.bound ?? this.output?.source ?? '';
  }

  execute(): Promise<void> {
    const { source } = this;
    const { variables } = this.environment;
    return this.compute(async (engine, options) => {
      const bound = bindSql(source, variables);
      const result = await engine.sql(bound, { ...options, maxRows: FIRST_ROWS });
      await this.environment.publish(engine);
      return { result, bound };
    });
  }
}
