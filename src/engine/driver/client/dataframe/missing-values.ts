import { sparkTypeOf } from '../../../core/spark-type';
import type { DataType } from '../../../core/types';
import { check, entriesOf, type ByName } from '../arguments';
import type { Column } from './column';
import type { DataFrame } from './data-frame';
import { functions as F } from './functions';
import { given, isNumber, named, type InputColumn } from './reshaping';

export type Scalar = number | bigint | string | boolean;

const isFloat = ({ kind }: DataType): boolean => kind === 'float' || kind === 'double';

function suits(value: Scalar, type: DataType): boolean {
  return typeof value === 'string' || typeof value === 'boolean'
    ? type.kind === typeof value
    : isNumber(type);
}

function chosen(columns: readonly InputColumn[], subset?: readonly string[]): readonly InputColumn[] {
  return subset ? subset.flatMap((name) => named(columns, name)) : columns;
}

/** `df.na`. NaN counts as missing too. */
export class DataFrameNaFunctions {
  constructor(private readonly frame: DataFrame) {}

  /** Keeps the rows that have all their values, any value, or at least so many. */
  drop(how: 'any' | 'all' | number = 'any', subset?: readonly string[]): DataFrame {
    check(
      how === 'any' || how === 'all' || Number.isInteger(how),
      'na.drop',
      "'any', 'all' or a number",
      how,
    );
    return given(this.frame, (columns) => {
      const present = chosen(columns, subset).map(({ column, type }) =>
        isFloat(type) ? column.isNotNull().and(column.isNaN().not()) : column.isNotNull(),
      );
      if (how === 'any')
        return present.length > 0 ? this.frame.filter(present.reduce((a, b) => a.and(b))) : this.frame;
      const count = present.reduce((sum, test) => sum.plus(test.cast('int')), F.lit(0));
      return this.frame.filter(count.geq(how === 'all' ? 1 : how));
    });
  }

  /** One value fills the columns of its own kind. An object gives a value for each column that it names. */
  fill(value: Scalar | ByName<Scalar>, subset?: readonly string[]): DataFrame {
    check(value !== null && value !== undefined, 'na.fill', 'a value', value);
    return this.#changed((columns) => {
      const fills =
        typeof value === 'object'
          ? entriesOf(value).flatMap(([name, own]) =>
              named(columns, name).map((column) => [column, own] as const),
            )
          : chosen(columns, subset).flatMap((column) =>
              suits(value, column.type) ? [[column, value] as const] : [],
            );
      return fills.map(([input, own]) => {
        const { column, type } = input;
        const known = isFloat(type) ? F.nanvl(column, F.lit(null).cast(type.kind)) : column;
        return [input, F.coalesce(known, F.lit(own).cast(sparkTypeOf(type)))];
      });
    });
  }

  replace(replacements: Iterable<readonly [Scalar, Scalar | null]>, subset?: readonly string[]): DataFrame {
    const pairs = [...replacements];
    return this.#changed((columns) =>
      chosen(columns, subset).flatMap((input) => {
        const { column, type } = input;
        const branches = pairs
          .filter(([from]) => suits(from, type))
          .map(([from, to]) => [column.equalTo(from), F.lit(to).cast(sparkTypeOf(type))] as const);
        if (branches.length === 0) return [];
        const replaced = branches
          .slice(1)
          .reduce((all, branch) => all.when(...branch), F.when(...branches[0]));
        return [[input, replaced.otherwise(column)]];
      }),
    );
  }

  #changed(find: (columns: readonly InputColumn[]) => (readonly [InputColumn, Column])[]): DataFrame {
    return given(this.frame, (columns) => {
      const changes = new Map(find(columns));
      return this.frame.select(columns.map((input) => changes.get(input)?.alias(input.name) ?? input.column));
    });
  }
}
