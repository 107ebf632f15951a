// Which column holds an action's price, its quantity, or the name of its product or category.
import type { InputTable } from '../contract/api';
import { AmountParser } from '../rows/amounts';
import { PLACEHOLDERS } from '../rows/placeholders';
import { nameKey } from '../text/cells';
import type { SampleRecord } from '../text/sample';
import { LINE_TOTALS } from './names';
import { isAboutOther } from './nested-names';

export const AMOUNT_ROLES: readonly string[] = ['price', 'quantity'];
const NAME_ROLES: readonly string[] = ['product_name', 'category_name'];
const NO_VALUE = new Set(['', 'null', 'NULL', '\\N', ...PLACEHOLDERS.value]);
const TOTAL_KEYS = new Set(LINE_TOTALS.split(' ').map(nameKey));

export function isProductRole(table: InputTable, field: string): boolean {
  return table === 'user_visit_action' && (AMOUNT_ROLES.includes(field) || NAME_ROLES.includes(field));
}

/** The name without its path or its unit: `price` for `properties.$price` and for `Price (EUR)`. */
function bareKey(name: string): string {
  return nameKey(
    name
      .normalize('NFKC')
      .replace(/\(.*\)$/, '')
      .replace(/^.*\.\$?|^\$/, ''),
  );
}

/** The columns that have one of these names once they are bare, the likeliest first. */
export function nestedAs(keys: readonly string[], names: readonly string[]): number[] {
  const bare = names.map((name) => (isAboutOther(name) ? '' : bareKey(name)));
  return keys.map((key) => bare.indexOf(key));
}

export function isLineTotal(name: string | undefined): boolean {
  return name !== undefined && TOTAL_KEYS.has(bareKey(name));
}

/** The first whose values suit the role. Failing that, the first without any: payments may come late in a log. */
export function bestForRole(
  role: string,
  candidates: readonly number[],
  rows: readonly SampleRecord[],
): number | undefined {
  const amounts = new AmountParser();
  const suits = (text: string): boolean =>
    AMOUNT_ROLES.includes(role) ? amounts.parseText(text) : /\p{L}/u.test(text);
  const values = candidates.map((at) =>
    rows.map(({ cells }) => cells[at] ?? '').filter((text) => !NO_VALUE.has(text)),
  );
  return (
    candidates.find((_, i) => 2 * values[i].filter(suits).length > values[i].length) ??
    candidates.find((_, i) => values[i].length === 0)
  );
}
