import * as v from 'valibot';
import type { SqlResult } from '../../host/api';
import { chartQuery, isComplete, MOST_CHART_ROWS, parseChart, type ChartSpec } from '../document/chart';
import type { ChartCell } from '../document/notebook-file';
import { STORED_OUTPUT, STORED_ROWS, StoredCell } from './stored-cell';

export class ChartCellState extends StoredCell<ChartCell, { readonly result: SqlResult }> {
  readonly kind = 'chart';
  protected readonly schema = v.object({ ...STORED_OUTPUT, result: STORED_ROWS });

  /** A chart's query only reads, so it is always safe to run. */
  override get automatic(): boolean {
    return isComplete(this.spec);
  }

  get spec(): ChartSpec {
    return parseChart(this.source);
  }

  execute(): Promise<void> {
    const { spec } = this;
    return this.compute(async (engine, options) => ({
      result: await engine.sql(chartQuery(spec), { ...options, maxRows: MOST_CHART_ROWS }),
    }));
  }
}
