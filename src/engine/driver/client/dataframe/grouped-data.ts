import type * as Ast from '../../../contract/ast';
import { NOWHERE } from '../../../contract/frames';
import { valueText } from '../../../core/values/value-text';
import { check } from '../arguments';
import {
  aliasOf,
  Column,
  columnOf,
  expressionOf,
  keyOf,
  selectItemOf,
  type ColumnOrName,
  type Literal,
} from './column';
import { DataFrame } from './data-frame';
import { FrameHandle } from './frame-handle';
import { functions as F } from './functions';
import { columnsOf, given, isNumber } from './reshaping';
import { relationOf, typedLiteral } from './syntax';

/** Spark's `spark.sql.pivotMaxValues`. */
const MAX_PIVOT_VALUES = 10_000;
const SQL_NAMES: Readonly<Record<string, string>> = {
  mean: 'avg',
  average: 'avg',
  std: 'stddev',
  size: 'count',
};

/** Columns of aggregates, or an object from columns' names to functions' names. */
export type Aggregates = readonly (Column | readonly Column[] | Readonly<Record<string, string>>)[];

interface Grouping {
  readonly keys: readonly ColumnOrName[];
  readonly sets?: Ast.GroupBy['sets'];
  readonly pivot?: { readonly column: ColumnOrName; readonly values?: readonly (Literal | Column)[] };
}

export class GroupedData {
  constructor(
    private readonly frame: DataFrame,
    private readonly grouping: Grouping,
  ) {}

  agg(...aggregates: Aggregates): DataFrame {
    const columns = aggregates.flat().flatMap((one) => {
      if (one instanceof Column) return one;
      check(typeof one === 'object' && one !== null, 'agg', 'Columns, such as sum("price")', one);
      return Object.entries(one).map(([name, how]) =>
        F.call_function(SQL_NAMES[how.toLowerCase()] ?? how, name),
      );
    });
    check(columns.length > 0, 'agg', 'an aggregate', columns);
    const { keys, sets, pivot } = this.grouping;
    if (pivot) return this.#pivoted(pivot, columns);
    const items = [...keys, ...columns].map(selectItemOf);
    const groupBy = { keys: keys.map(keyOf), sets };
    return new DataFrame(FrameHandle.of(this.frame).followedBy({ kind: 'select', items, groupBy }));
  }

  count(): DataFrame {
    return this.agg(F.count(1).alias('count'));
  }

  /** Without names, these take every column of numbers. */
  sum(...names: readonly string[]): DataFrame {
    return this.#ofNumbers('sum', names);
  }
  avg(...names: readonly string[]): DataFrame {
    return this.#ofNumbers('avg', names);
  }
  mean(...names: readonly string[]): DataFrame {
    return this.avg(...names);
  }
  min(...names: readonly string[]): DataFrame {
    return this.#ofNumbers('min', names);
  }
  max(...names: readonly string[]): DataFrame {
    return this.#ofNumbers('max', names);
  }

  /** Without `values`, a job of its own finds them. */
  pivot(column: ColumnOrName, values?: readonly (Literal | Column)[]): GroupedData {
    check(!this.grouping.sets && !this.grouping.pivot, 'pivot', 'to follow groupBy', 'another grouping');
    return new GroupedData(this.frame, { ...this.grouping, pivot: { column, values } });
  }

  #ofNumbers(name: string, names: readonly string[]): DataFrame {
    return given(this.frame, async (all) => {
      const types = names.length > 0 ? await columnsOf(this.frame.select(names)) : [];
      for (const column of types) check(isNumber(column.type), name, 'columns of numbers', column.name);
      const columns =
        names.length > 0 ? names : all.filter(({ type }) => isNumber(type)).map(({ column }) => column);
      return this.agg(columns.map((column) => F.call_function(name, column)));
    });
  }

  #pivoted({ column, values }: NonNullable<Grouping['pivot']>, aggregates: readonly Column[]): DataFrame {
    const { frame, grouping } = this;
    const { connection, shared } = FrameHandle.of(frame);
    return given(frame, async () => {
      const relation: Ast.Relation = {
        position: NOWHERE,
        kind: 'pivot',
        child: relationOf(shared),
        aggregates: aggregates.map(selectItemOf),
        column: expressionOf(column),
        values: (await this.#pivotValues(column, values)).map(selectItemOf),
        keys: grouping.keys.map(selectItemOf),
      };
      return new DataFrame(FrameHandle.over(connection, { kind: 'relation', relation }));
    });
  }

  async #pivotValues(column: ColumnOrName, listed?: readonly (Literal | Column)[]): Promise<Column[]> {
    if (listed)
      return listed.map((value) =>
        value === null || value === undefined ? F.lit(null).alias('null') : F.lit(value),
      );
    const distinct = this.frame
      .select(columnOf(expressionOf(column)).alias('value'))
      .distinct()
      .sort('value');
    const { schema, rows, truncated, timeZone } = await FrameHandle.of(distinct).rows(
      'pivot',
      MAX_PIVOT_VALUES,
    );
    check(!truncated, 'pivot', 'a column with at most 10,000 values', aliasOf(column) ?? String(column));
    const [{ type }] = schema;
    return rows.map(([value]) => columnOf(typedLiteral(type, value)).alias(valueText(value, type, timeZone)));
  }
}

export function rollupSets(count: number): number[][] {
  return Array.from({ length: count + 1 }, (_, dropped) =>
    Array.from({ length: count - dropped }, (_, i) => i),
  );
}

export function cubeSets(count: number): number[][] {
  check(count <= 12, 'cube', 'at most 12 columns', count);
  return rollupSets(count)[0].reduce<number[][]>(
    (sets, key) => sets.flatMap((set) => [[...set, key], set]),
    [[]],
  );
}
