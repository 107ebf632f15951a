import type { Json } from '../../engine';
import { groupDigits, valueText } from '../common/format';

export interface TableColumn {
  readonly name: string;
  /** Spark's name for the type, shown under the column's name. */
  readonly type?: string;
  /** A `number` is right-aligned and grouped, an `id` only right-aligned, and `prose` may wrap. Reports leave an `action` out. */
  readonly look?: 'number' | 'id' | 'prose' | 'action';
}

const FIGURE_SPACE = '\u2007';
const PUNCTUATION_SPACE = '\u2008';

/** A column's numbers, grouped alike and padded so that their decimal points line up. */
export function alignNumbers(values: readonly Json[]): string[] {
  const parts = values.map((value) => valueText(value).split('.'));
  const places = Math.max(0, ...parts.map(([, fraction = '']) => fraction.length));
  return parts.map(([whole, fraction]) => {
    if (places === 0) return groupDigits(whole);
    const point = fraction === undefined ? PUNCTUATION_SPACE : '.';
    return groupDigits(whole) + point + (fraction ?? '').padEnd(places, FIGURE_SPACE);
  });
}

/** A number that is named for one thing, such as `product`, is that thing's id. A count of them is `products`. */
const ID_NAME =
  /(^|[_ ])(ids?|year|zip|sku)$|^(user|item|product|category|order|page|ad|session|customer|city)(id)?$|(?<!per)_page$|^(uid|key)$|^year\(/i;
/** Functions that return one of their input values. */
const PICKING = /^(?:min|max|first|last|any_value|mode|min_by|max_by|coalesce)\((\w+)[^()]*\)$/i;

/** How a result column of SQL looks. Ids and years are numbers that nobody groups. */
export function numberLook(name: string): TableColumn['look'] {
  const column = PICKING.exec(name)?.[1] ?? name;
  return ID_NAME.test(column.replace(/([a-z])([A-Z])/g, '$1_$2')) ? 'id' : 'number';
}
