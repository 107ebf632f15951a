import type { Value } from '../../core/types';
import type { Expr } from '../../contract/plan/expression';
import type { ColumnStatistics } from '../../contract/catalog';

type Columns = ReadonlyMap<number, ColumnStatistics>;

/** The share of rows that a condition keeps, taking values as evenly spread and columns as independent. */
export function selectivity(condition: Expr, columns: Columns, rows: number): number {
  return Math.min(1, Math.max(0, shareOf(condition, columns, rows) ?? 1));
}

function shareOf(condition: Expr, columns: Columns, rows: number): number | undefined {
  if (condition.kind !== 'call') return undefined;
  const { name, args } = condition;
  if (name === 'and') return args.reduce((share, term) => share * selectivity(term, columns, rows), 1);
  if (name === 'or')
    return 1 - args.reduce((share, term) => share * (1 - selectivity(term, columns, rows)), 1);
  if (name === 'not') {
    const share = shareOf(args[0], columns, rows);
    return share === undefined ? undefined : 1 - share;
  }
  const flipped = args[0]?.kind === 'literal';
  const [column, ...others] = flipped ? args.toReversed() : args;
  const statistics = column?.kind === 'attribute' ? columns.get(column.id) : undefined;
  if (!statistics || !others.every((other) => other.kind === 'literal')) return undefined;
  const [min, max] = [numberOf(statistics.min), numberOf(statistics.max)];
  const values = others.map((other) => numberOf(other.value));
  switch (name) {
    case 'isnull':
      return statistics.nulls / Math.max(1, rows);
    case 'isnotnull':
      return 1 - statistics.nulls / Math.max(1, rows);
    case '=':
    case '<=>':
    case 'in':
      return (
        values.filter((value) => !(value < min || value > max)).length / Math.max(1, statistics.distinct)
      );
    case '<':
    case '<=':
    case '>':
    case '>=': {
      const below = Math.min(1, Math.max(0, (values[0] - min) / (max - min)));
      if (Number.isNaN(below)) return undefined;
      const share = name.startsWith('<') !== flipped ? below : 1 - below;
      return name.endsWith('=') && values[0] >= min && values[0] <= max
        ? Math.max(share, 1 / Math.max(1, statistics.distinct))
        : share;
    }
    default:
      return undefined;
  }
}

function numberOf(value: Value): number {
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : NaN;
}
