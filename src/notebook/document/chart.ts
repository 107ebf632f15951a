// A chart cell's text: a mark, and the columns of a table or a named result.
import * as v from 'valibot';
import { ShufflebookError, reason } from '../../engine';
import { quoteIdentifier } from '../../ingest/contract/sql-text';
import { parseSpec } from './json-spec';

export const MARKS = ['bar', 'horizontal bar', 'line', 'area', 'dot'] as const;
export const AGGREGATES = ['count', 'sum', 'avg', 'min', 'max'] as const;
export const MOST_CHART_ROWS = 5000;

const name = v.optional(v.string());
const Spec = v.strictObject({
  title: name,
  from: name,
  mark: v.picklist(MARKS),
  x: name,
  y: name,
  aggregate: v.optional(v.picklist(AGGREGATES)),
  color: name,
});

export type ChartSpec = v.InferOutput<typeof Spec>;

export function parseChart(source: string): ChartSpec {
  return parseSpec('a chart', Spec, source);
}

export function measureOf({ y = '', aggregate }: ChartSpec): string {
  if (aggregate === 'count') return 'rows';
  return aggregate ? `${aggregate}(${y})` : y;
}

export function isComplete({ from, x, y, aggregate }: ChartSpec): boolean {
  return Boolean(from && x && (y || aggregate === 'count'));
}

/** Its columns are x, y, and the colour if there is one. */
export function chartQuery(spec: ChartSpec): string {
  const { from = '', x = '', y = '', aggregate, color } = spec;
  if (!isComplete(spec))
    throw new ShufflebookError(
      'analysis',
      reason('INCOMPLETE_CHART', 'Choose the data, and columns for x and y.'),
    );
  const measure =
    aggregate === 'count'
      ? 'count(*)'
      : aggregate
        ? `${aggregate}(${quoteIdentifier(y)})`
        : quoteIdentifier(y);
  const columns = [quoteIdentifier(x), measure, ...(color ? [quoteIdentifier(color)] : [])];
  const keys = color ? '1, 3' : '1';
  const grouping = aggregate ? ` GROUP BY ${keys} ORDER BY ${keys}` : '';
  return `SELECT ${columns.join(', ')} FROM ${from.split('.').map(quoteIdentifier).join('.')}${grouping}`;
}
