import type { Json } from '../../engine';
import type { PageOptions, ResultPage, SqlResult } from '../../host/api';
import { rowOrder, type SortKey } from '../../host/driver/row-order';
import { isNumericType } from '../common/format';
import { toProblem } from '../common/problem';

export type Row = readonly Json[];
export type Sort = NonNullable<PageOptions['sort']>;

const PAGE_ROWS = 400;
// The driver holds the rows as JavaScript values, and must not run out of memory.
const MOST_ROWS = 2_000_000;
const MOST_VALUES = 15_000_000;
let results = 0;

interface Loaded extends ResultPage {
  readonly offset: number;
  readonly sort?: Sort;
}

/** The rows of a result table. A small result is all here; of a large one, only those around the visible ones. */
export class ResultRows {
  sort = $state.raw<Sort>();
  loading = $state(false);
  problem = $state<string>();
  private loaded = $state.raw<Loaded>();
  private wanted = { first: 0, count: 0 };
  private controller = new AbortController();
  private readonly key = `result-${++results}`;
  private readonly local = $derived.by(() =>
    sorted(this.result, this.result.truncated ? undefined : this.sort),
  );

  constructor(
    private readonly result: SqlResult,
    private readonly fetch: (options: PageOptions) => Promise<ResultPage>,
  ) {}

  get total(): number {
    return this.loaded?.total ?? this.result.rows.length;
  }

  /** Whether there are rows beyond `total`. */
  get truncated(): boolean {
    return (this.loaded ?? this.result).truncated;
  }

  /** Whether the engine has yet to compute the rest. */
  get partial(): boolean {
    return this.result.truncated && !this.loaded;
  }

  /** A row that has not arrived is undefined. */
  slice(first: number, count: number): (Row | undefined)[] {
    const { rows, offset } = this.loaded ?? { rows: this.local, offset: 0 };
    return Array.from({ length: Math.min(count, this.total - first) }, (_, i) => rows[first + i - offset]);
  }

  /** Ascending, descending, and then as the query gave them. */
  sortBy(column: number): void {
    const same = this.sort?.column === column;
    this.sort = same && this.sort?.descending ? undefined : { column, descending: same };
    this.wanted = { ...this.wanted, first: 0 };
    if (this.result.truncated) void this.load();
  }

  look(first: number, count: number): void {
    this.wanted = { first, count };
    if (this.loaded && !this.covered) void this.load();
  }

  /** One request at a time, always for the latest scroll position, so that fast scrolling piles nothing up. */
  async load(): Promise<void> {
    if (this.loading) return;
    this.loading = true;
    this.problem = undefined;
    const { signal } = (this.controller = new AbortController());
    const maxRows = Math.min(MOST_ROWS, Math.floor(MOST_VALUES / this.result.columns.length));
    try {
      do {
        const { key, sort } = this;
        const offset = Math.max(0, this.wanted.first - PAGE_ROWS / 2);
        this.loaded = {
          ...(await this.fetch({ key, offset, count: PAGE_ROWS, sort, maxRows, signal })),
          offset,
          sort,
        };
      } while (!this.covered);
    } catch (error) {
      this.sort = this.loaded?.sort;
      if (!signal.aborted) this.problem = toProblem(error).message;
    } finally {
      this.loading = false;
    }
  }

  stop(): void {
    this.controller.abort();
  }

  private get covered(): boolean {
    return (
      this.loaded?.sort === this.sort && !this.slice(this.wanted.first, this.wanted.count).includes(undefined)
    );
  }
}

function sorted({ rows, types }: SqlResult, sort: Sort | undefined): readonly Row[] {
  if (!sort) return rows;
  const numeric = isNumericType(types[sort.column]);
  const keys = rows.map(({ [sort.column]: value }): SortKey => {
    if (typeof value === 'object') return value && JSON.stringify(value);
    if (!numeric || typeof value !== 'string') return value;
    // A column's decimals all have the same number of places.
    return /^-?[\d.]+$/.test(value) ? BigInt(value.replace('.', '')) : Number(value);
  });
  return Array.from(rowOrder(keys, sort.descending), (at) => rows[at]);
}
