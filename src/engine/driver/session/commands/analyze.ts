import { DOUBLE } from '../../../core/types';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { defaultSize } from '../../../planner/statistics/sizes';
import { analysisError, at } from '../../../sql/analyser/context';
import type { Analyze } from '../../../contract/ast';
import { aggregate, call, int } from '../../../sql/plan/build';
import { literal, named, type AggregateExpr, type Attribute } from '../../../contract/plan/expression';
import type { ColumnStatistics } from '../../../contract/catalog';
import { scanOf } from '../state/relations';
import type { ActiveStatement } from '../state/statement';
import { columnIndex, storedTable } from './targets';

/** A table's size is always known, so NOSCAN has nothing to add. */
export async function analyze(command: Analyze, { session, run }: ActiveStatement): Promise<void> {
  const { position } = command.name;
  const table = storedTable(command.name, session);
  if (!command.scan) return;
  const scan = scanOf(table);
  const isFlat = ({ type }: Attribute): boolean => !['array', 'map', 'struct', 'void'].includes(type.kind);
  const columns =
    command.columns === 'all'
      ? scan.output.filter(isFlat)
      : command.columns.map((name) => scan.output[at(position, () => columnIndex(table.schema, name))]);
  const nested = columns.find((column) => !isFlat(column));
  if (nested)
    throw analysisError(
      position,
      reason('UNSUPPORTED_STATISTICS', '`{name}` holds nested values, which have no statistics.', {
        name: nested.name,
      }),
    );

  const calls = [aggregate('count', int(1)), ...columns.flatMap(measures)];
  const [[count, ...values]] = await run.collect({
    kind: 'aggregate',
    child: scan,
    groups: [],
    aggregates: calls.map((expr) => named(expr.name, expr)),
  });
  const rows = Number(count);
  const measured = columns.map((column, i): [string, ColumnStatistics] => {
    const [distinct, present, low, high] = values.slice(4 * i);
    const counts = { distinct: Math.min(Number(distinct), Number(present)), nulls: rows - Number(present) };
    const size = defaultSize(column.type);
    return hasLength(column)
      ? [
          column.name,
          {
            ...counts,
            min: null,
            max: null,
            averageLength: Math.ceil(Number(low ?? size)),
            maxLength: Number(high ?? size),
          },
        ]
      : [column.name, { ...counts, min: low, max: high, averageLength: size, maxLength: size }];
  });
  await session.exclusively(() => {
    const current = storedTable(command.name, session);
    const fileIds = ({ files }: typeof table): string => files.map((file) => file.fileId).join();
    if (fileIds(current) !== fileIds(table))
      throw new ShufflebookError(
        'execution',
        reason('TABLE_CHANGED', '`{name}` changed while it was analysed. Run ANALYZE again.', {
          name: table.name,
        }),
      );
    const statistics = { rows, columns: { ...current.statistics?.columns, ...Object.fromEntries(measured) } };
    return session.runtime.catalog.commit({ put: [{ ...current, statistics }] });
  });
}

function hasLength({ type }: Attribute): boolean {
  return type.kind === 'string' || type.kind === 'binary';
}

function measures(column: Attribute): AggregateExpr[] {
  const counts = [
    aggregate('approx_count_distinct', column, literal(DOUBLE, 0.05)),
    aggregate('count', column),
  ];
  if (!hasLength(column)) return [...counts, aggregate('min', column), aggregate('max', column)];
  return [...counts, aggregate('avg', call('length', column)), aggregate('max', call('length', column))];
}
