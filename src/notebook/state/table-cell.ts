import type { PageOptions, ResultPage, SqlResult } from '../../host/api';
import type { Chartable } from '../document/chart-suggestion';
import type { PythonCell, SqlCell } from '../document/notebook-file';
import { lastStatement } from '../document/sql-text';
import { StoredCell } from './stored-cell';

export const FIRST_ROWS = 1000;

/** A cell whose result is a query's first rows. The others come from running that query again. */
export abstract class TableCell<
  C extends SqlCell | PythonCell,
  Own extends { readonly result?: SqlResult },
> extends StoredCell<C, Own> {
  /** The SQL that gave the rows. */
  abstract get ranText(): string;

  /** Whether that SQL would give the same rows now. */
  get repeatable(): boolean {
    return !this.staleness && !this.run.running;
  }

  get chartable(): Chartable {
    const { columns = [], types = [], rows } = this.output?.result ?? {};
    return { columns: columns.map((name, i) => ({ name, type: types[i] })), rows };
  }

  async page(options: PageOptions): Promise<ResultPage> {
    return this.environment
      .session(await this.workspace.engine)
      .resultPage(lastStatement(this.ranText), options);
  }
}
