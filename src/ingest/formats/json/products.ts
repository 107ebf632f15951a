// An event's products and their price, from its list of items or else from its own properties.
import type { FlatRow } from './flatten';
import { isEventProperty, leafKey } from './paths';

/** Each has the `leafKey`s of what may hold it, the likeliest first. */
const KEYS = {
  id: ['productid', 'itemid', 'sku', 'skuid', 'goodsid', 'product', 'item'],
  name: ['productname', 'itemname'],
  category: ['categoryid', 'itemcategory', 'productcategory'],
  categoryName: ['categoryname'],
  price: ['price', 'unitprice', 'itemprice'],
  quantity: ['quantity', 'qty'],
  total: ['revenue', 'purchaserevenue', 'total', 'amount'],
  currency: ['currency'],
  // These mean something else in an event without a product: a page has a name and a category too.
  anyId: ['id'],
  anyName: ['name', 'title'],
  anyCategory: ['category'],
  anyTotal: ['value'],
};

type Part = keyof typeof KEYS;
type Product = Partial<Record<Part, string>>;

/** The columns that `productCells` fills. */
export const PRODUCT_COLUMNS = [
  'product_id',
  'category_id',
  'product_name',
  'category_name',
  'price',
  'quantity',
] as const;

type ProductCells = Partial<Record<(typeof PRODUCT_COLUMNS)[number], string>>;

const PARTS = new Map(
  Object.entries(KEYS).flatMap(([part, keys]) =>
    keys.map((key, rank) => [key, { part: part as Part, rank }] as const),
  ),
);

export class ProductFinder {
  readonly #parts = new Map<string, { part: Part; rank: number } | null>();

  /** Several items stay one action: their ids are lists, and price times quantity is their total. */
  productCells(row: FlatRow, itemRows: readonly FlatRow[]): ProductCells {
    const event = this.#product(row);
    const items = itemRows.map((item) => named(this.#product(item), true));
    const products = items.length > 0 ? items : [named(event, false)];
    const amounts = amountsOf(products);
    const total = event.total ?? (event.currency === undefined ? undefined : event.anyTotal);
    const lone = products.length === 1 ? products[0] : undefined;
    return {
      product_id: listOf(products.map(({ id }) => id)),
      category_id: listOf(products.map(({ category }) => category)),
      product_name: lone?.name,
      category_name: lone?.categoryName,
      price: amounts.price ?? (total === undefined ? event.price : perUnit(total, amounts.quantity)),
      quantity: amounts.quantity,
    };
  }

  #product(row: FlatRow): Product {
    const product: Product = {};
    const ranks: Partial<Record<Part, number>> = {};
    row.forEach((cell, name) => {
      const found = cell ? this.#partOf(name) : null;
      if (!cell || !found || found.rank >= (ranks[found.part] ?? Infinity)) return;
      ranks[found.part] = found.rank;
      product[found.part] = cell;
    });
    return product;
  }

  #partOf(name: string): { part: Part; rank: number } | null {
    let found = this.#parts.get(name);
    if (found === undefined) {
      // The `nameKey` of `product.id` is that of `product_id`.
      const joined = name.replace(/(?<=^|\.)(product|item|category)\.(?=[^.]+$)/i, '$1_');
      const key = leafKey(joined);
      const own = isEventProperty(joined) ? (PARTS.get(key) ?? PARTS.get(key.replace(/^product/, ''))) : null;
      this.#parts.set(name, (found = own ?? null));
    }
    return found;
  }
}

function named(product: Product, isItem: boolean): Product {
  const given = product.id ?? (isItem ? product.anyId : undefined);
  if (!isItem && (given ?? product.name) === undefined) return product;
  const name = product.name ?? product.anyName;
  return { ...product, id: given ?? name, name, category: product.category ?? product.anyCategory };
}

function listOf(ids: readonly (string | undefined)[]): string | undefined {
  const given = ids.filter((id) => id !== undefined);
  return given.length > 1 ? JSON.stringify(given) : given[0];
}

function amountsOf(products: readonly Product[]): Pick<Product, 'price' | 'quantity'> {
  if (products.length === 1) return products[0];
  const unreadable = (part: 'price' | 'quantity'): string | undefined =>
    products.map((product) => product[part]).find((text) => Number.isNaN(Number(text ?? 0)));
  // The reader of the column reports a value that is no number.
  if (unreadable('price') ?? unreadable('quantity'))
    return { price: unreadable('price'), quantity: unreadable('quantity') };
  let [units, total] = [0, 0];
  for (const { price = 0, quantity = 1 } of products) {
    units += Number(quantity);
    total += Number(price) * Number(quantity);
  }
  const priced = products.some(({ price }) => price !== undefined);
  return { price: priced ? perUnit(String(total), String(units)) : undefined, quantity: String(units) };
}

function perUnit(total: string, quantity: string | undefined): string {
  const price = Number(total) / Number(quantity);
  return Number.isFinite(price) ? String(price) : total;
}
