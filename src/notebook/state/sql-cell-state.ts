import * as v from 'valibot';
import type { PageOptions, ResultPage, SqlResult } from '../../host/api';
import type { Chartable } from '../document/chart-suggestion';
import type { SqlCell } from '../document/notebook-file';
import { lastStatement } from '../document/sql-text';
import { bindSql } from '../document/variables';
import { STORED_OUTPUT, STORED_ROWS, StoredCell } from './stored-cell';

const FIRST_ROWS = 1000;

interface SqlOutput {
  readonly result: SqlResult;
  /** The source with its variables' values in place. */
  readonly bound?: string;
}

export class SqlCellState extends StoredCell<SqlCell, SqlOutput> {
  readonly kind = 'sql';
  protected readonly schema = v.object({
    ...STORED_OUTPUT,
    result: STORED_ROWS,
    bound: v.optional(v.string()),
  });

  /** The text that gave the output. */
  get ranText(): string {
    return this.output?.bound ?? this.output?.source ?? '';
  }

  get chartable(): Chartable {
    const { columns = [], types = [], rows } = this.output?.result ?? {};
    return { columns: columns.map((name, i) => ({ name, type: types[i] })), rows };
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

  async page(options: PageOptions): Promise<ResultPage> {
    return this.environment
      .session(await this.workspace.engine)
      .resultPage(lastStatement(this.ranText), options);
  }
}
