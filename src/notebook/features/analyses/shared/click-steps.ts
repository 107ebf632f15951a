// A session's actions, in words.
import { t } from '#messages';
import { formatItems, valueText } from '../../../common/format';
import type { Names } from './names';
import type { Row } from './rows';

export interface ClickStep {
  readonly time: string;
  readonly kind: 'Search' | 'Click' | 'Order' | 'Payment' | 'View';
  /** As the log spells it, or else the kind. */
  readonly event: string;
  readonly page: string;
  readonly detail: string;
  readonly price: number | undefined;
  readonly quantity: number | undefined;
}

const COLUMNS = [
  ['Payment', 'pay_category_ids', 'pay_product_ids'],
  ['Order', 'order_category_ids', 'order_product_ids'],
  ['Click', 'click_category_id', 'click_product_id'],
] as const;

const EVENTS: Record<ClickStep['kind'], string> = {
  Search: t('Search'),
  Click: t('Click'),
  Order: t('Order'),
  Payment: t('Payment'),
  View: t('View'),
};

function idsIn(row: Row, column: string): string[] {
  const text = valueText(row[column]);
  return (column.endsWith('s') ? text.split(',') : [text]).filter(Boolean);
}

export function productsIn(row: Row): string[] {
  return COLUMNS.flatMap(([, , products]) => idsIn(row, products));
}

/** `products` has the names that the rows themselves lack. */
export function toStep(row: Row, products: Names): ClickStep {
  const [category, product] = [valueText(row.category_name), valueText(row.product_name)];
  const all = COLUMNS.map(([kind, categoryIds, productIds]): [ClickStep['kind'], string] => [
    kind,
    joined([
      described('category', idsIn(row, categoryIds), () => undefined, category),
      described('product', idsIn(row, productIds), (id) => products.get(id), product),
    ]),
  ]);
  all.push(['Search', valueText(row.search_keyword)]);
  const [main, ...others] = all.filter(([, text]) => text !== '');
  const [kind, detail] = main ?? ['View', joined([category, product])];
  return {
    time: valueText(row.action_time),
    kind,
    event: valueText(row.event) || EVENTS[kind],
    page: valueText(row.page_id),
    detail: others.reduce(
      (before, [other, text]) =>
        t('{before}; {other, select, Order {order} Click {click} other {search}}: {text}', {
          before,
          other,
          text,
        }),
      detail,
    ),
    price: typeof row.price === 'number' ? row.price : undefined,
    quantity: typeof row.quantity === 'number' ? row.quantity : undefined,
  };
}

/** `own` is the name on the row, which can only be that of a single id. */
function described(
  kind: 'category' | 'product',
  ids: readonly string[],
  nameOf: (id: string) => string | undefined,
  own: string,
): string {
  if (own && ids.length === 1) return own;
  const names = ids.map(nameOf);
  const unnamed = (some: readonly string[]): string =>
    t('{kind, select, category {category} other {product}} {ids}', { kind, ids: formatItems(some) });
  if (names.some(Boolean)) return formatItems(ids.map((id, i) => names[i] ?? unnamed([id])));
  return ids.length > 0 ? unnamed(ids) : '';
}

function joined(parts: readonly string[]): string {
  return parts.filter(Boolean).join(' · ');
}
