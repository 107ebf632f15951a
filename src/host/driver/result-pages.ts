// Large results stay on the driver, so that a page only ever holds the rows that it shows.
import { ShufflebookError, toJson, type Engine, type QueryResult, reason } from '../../engine';
import type { PageOptions, ResultPage } from '../api';
import { rowOrder, type SortKey } from './row-order';

const MOST_HELD = 2;

interface Held {
  readonly query: string;
  readonly result: QueryResult;
  sorted?: { readonly by: string; readonly order: Uint32Array };
}

export class ResultPages {
  /** The one that was read last comes last. */
  readonly #held = new Map<string, Held>();

  async read({ session }: Engine, query: string, options: PageOptions): Promise<ResultPage> {
    const { key, offset, count, sort, signal, group, maxRows } = options;
    if (![offset, count, maxRows ?? 0].every((value) => Number.isInteger(value) && value >= 0)) {
      throw new ShufflebookError(
        'parameter',
        reason('INVALID_ARGUMENT', '`offset`, `count` and `maxRows` must be whole numbers from 0.'),
      );
    }
    let held = this.#held.get(key);
    if (held?.query !== query) {
      held = { query, result: await session.sql(query, { signal, group, maxRows }) };
    }
    this.#held.delete(key);
    this.#held.set(key, held);
    for (const old of [...this.#held.keys()].slice(0, -MOST_HELD)) this.#held.delete(old);

    const { schema, rows, truncated } = held.result;
    const timeZone = session.settings.get('spark.sql.session.timeZone');
    if (sort && held.sorted?.by !== JSON.stringify(sort)) {
      const field = schema[sort.column];
      if (!field)
        throw new ShufflebookError(
          'parameter',
          reason('POSITION_OUT_OF_RANGE', 'The result has no column {column}.', { column: sort.column }),
        );
      const keys = rows.map(({ [sort.column]: value }): SortKey =>
        typeof value === 'object' && value !== null
          ? JSON.stringify(toJson(value, field.type, timeZone))
          : value,
      );
      held.sorted = { by: JSON.stringify(sort), order: rowOrder(keys, sort.descending) };
    }
    const order = sort && held.sorted?.order.subarray(offset, offset + count);
    const page = order ? Array.from(order, (at) => rows[at]) : rows.slice(offset, offset + count);
    return {
      rows: page.map((row) => row.map((value, i) => toJson(value, schema[i].type, timeZone))),
      total: rows.length,
      truncated,
    };
  }
}
