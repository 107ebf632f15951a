export interface Query {
  readonly name: string;
  /** Spark SQL. */
  readonly sql: string;
  /** Where DuckDB needs other words. */
  readonly duckdb?: string;
}
