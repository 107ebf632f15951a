// How the answers to a query are compared, where the two engines may add up fractions in different orders.
import type { Json } from '../src/engine';

export type Rows = readonly (readonly Json[])[];

/** Spark's average of decimals has six places, where DuckDB's is a double. */
const ABSOLUTE = 1e-6;
const RELATIVE = 1e-11;

/** The peer gives every value as text, and we give decimals so. */
function plain(value: Json): number | string | null {
  if (value === null || typeof value === 'number') return value;
  const text = String(value);
  return /^-?\d+(\.\d+)?(e[-+]?\d+)?$/.test(text) ? Number(text) : text;
}

function close(a: ReturnType<typeof plain>, b: typeof a): boolean {
  if (typeof a !== 'number' || typeof b !== 'number') return a === b;
  if (Number.isInteger(a) && Number.isInteger(b)) return a === b;
  return Math.abs(a - b) <= ABSOLUTE + RELATIVE * Math.abs(a);
}

/** Whether a query's last clause sets the order of its rows. */
export function isOrdered(sql: string): boolean {
  return /\bORDER BY\b[^()]*$/i.test(sql);
}

/** The first difference. Rows in no order are sorted as text, so their keys must come before any fraction. */
export function difference(ours: Rows, theirs: Rows, ordered: boolean): string | undefined {
  if (ours.length !== theirs.length) return `${ours.length} rows here, ${theirs.length} there`;
  const [a, b] = [ours, theirs].map((rows) => {
    const values = rows.map((row) => row.map(plain));
    return ordered ? values : values.sort((x, y) => (JSON.stringify(x) < JSON.stringify(y) ? -1 : 1));
  });
  const at = a.findIndex(
    (row, i) => row.length !== b[i].length || row.some((value, j) => !close(value, b[i][j])),
  );
  return at < 0 ? undefined : `row ${at + 1}: ${JSON.stringify(a[at])} here, ${JSON.stringify(b[at])} there`;
}
