// What a visitor to the shop of several weeks does, from the landing page on.
import type { Visitor } from './audience';
import { drawCompanion, drawProduct, PRODUCTS, type Product } from './catalogue';
import { Weights, type Random } from './random';
import { HOT_PRODUCTS } from './skew';
import { drawCategory } from './users';
import { drawPause } from './visits';

const BROWSING_PAGES = ['home', 'search', 'category', 'product', 'offers', 'account'] as const;
export const PAGES = [...BROWSING_PAGES, 'cart', 'checkout', 'confirmation'] as const;
export const EVENTS = ['page_view', 'search', 'view', 'cart', 'checkout', 'purchase'] as const;

type BrowsingPage = (typeof BROWSING_PAGES)[number];
type Page = (typeof PAGES)[number];

export interface Action {
  readonly event: (typeof EVENTS)[number];
  /** Absent from a purchase's second item on, since the page is shown once. */
  readonly page?: Page;
  /** From the start of the visit. */
  readonly second: number;
  /** Of a search, what is searched for. */
  readonly product?: Product;
  readonly quantity?: number;
}

function leadsTo(leave: number, weights: Partial<Record<BrowsingPage, number>>): Exits {
  return { leave, next: new Weights(BROWSING_PAGES.map((page) => weights[page] ?? 0)) };
}

interface Exits {
  readonly leave: number;
  readonly next: Weights;
}

const EXITS: Readonly<Record<Page, Exits>> = {
  home: leadsTo(0.2, { search: 36, category: 42, product: 8, offers: 9, account: 5 }),
  search: leadsTo(0.14, { product: 76, search: 10, category: 14 }),
  category: leadsTo(0.16, { product: 84, search: 9, home: 7 }),
  product: leadsTo(0.46, { product: 34, category: 30, search: 22, home: 14 }),
  offers: leadsTo(0.2, { product: 70, category: 30 }),
  account: leadsTo(0.55, { home: 80, offers: 20 }),
  cart: leadsTo(0.4, { category: 40, search: 40, home: 20 }),
  checkout: leadsTo(0.9, { home: 100 }),
  confirmation: leadsTo(0.85, { account: 60, home: 40 }),
};

const ADD_TO_CART = 0.19;
const LOOK_AT_COMPANION = 0.55;
const ADD_COMPANION = 0.7;
const CHECK_OUT = 0.55;
const CHANGE_OF_MIND = 0.45;
const SALE_INTENT = 1.25;
const MOST_ACTIONS = 150;
/** Cheaper goods are often bought in twos and threes. */
const BULK_CENTS = 2500;
const QUANTITIES = new Weights([62, 26, 9, 3]);

export class Journey {
  readonly actions: Action[] = [];
  readonly #cart = new Map<Product, number>();
  readonly #pace: number;
  /** Divides the chance of leaving, so that a few visits are very long. */
  readonly #patience: number;
  readonly #intent: number;
  #category: number;
  #searched?: Product;

  constructor(
    private readonly visitor: Visitor,
    private readonly random: Random,
    private readonly mood: { readonly inSale: boolean; readonly hot: boolean },
  ) {
    const { user, channel, device, loyalty } = visitor;
    this.#pace = random.logNormal(26, 1);
    this.#patience = random.logNormal(0.9, 0.7);
    this.#intent = channel.intent * (0.75 + 0.9 * loyalty) * (mood.inSale ? SALE_INTENT : 1);
    this.#category = drawCategory(user, random);
    const landing = random.pick(channel.landing);
    if (random.chance(channel.bounce + device.bounce)) this.#show(landing);
    else this.#browse(landing);
  }

  #browse(landing: BrowsingPage): void {
    const { random, actions } = this;
    for (let page = landing; actions.length < MOST_ACTIONS;) {
      const product = this.#show(page);
      const last = product && this.#wants(product) ? this.#shop(product) : page;
      if (actions.length > 1 && random.chance(EXITS[last].leave / this.#patience)) return;
      page = BROWSING_PAGES[EXITS[last].next.draw(random)];
    }
  }

  /** Gives the product, if the page shows one. */
  #show(page: BrowsingPage): Product | undefined {
    const { random } = this;
    const searched = this.#searched;
    this.#searched = undefined;
    if (page === 'product') {
      const product = this.mood.hot
        ? PRODUCTS[random.pick(HOT_PRODUCTS) - 1]
        : (searched ?? drawProduct(this.#category, random));
      this.#add('view', page, product);
      return product;
    }
    if (random.chance(CHANGE_OF_MIND)) this.#category = drawCategory(this.visitor.user, random);
    if (page === 'search') this.#searched = drawProduct(this.#category, random);
    this.#add(page === 'search' ? 'search' : 'page_view', page, this.#searched);
    return undefined;
  }

  /** The dearer a product, the more often it is only looked at. */
  #wants(product: Product): boolean {
    const appeal = (3000 / product.cents) ** 0.3 * (product.dearer ? 0.7 : 1);
    return !this.#cart.has(product) && this.random.chance(ADD_TO_CART * this.#intent * appeal);
  }

  /** From the cart on. Gives the page on which that ends. */
  #shop(product: Product): Page {
    const { random } = this;
    const quantity = product.cents < BULK_CENTS ? QUANTITIES.draw(random) + 1 : 1;
    this.#cart.set(product, quantity);
    this.#add('cart', 'cart', product, quantity);
    const companion = this.mood.hot ? undefined : drawCompanion(product, random);
    if (companion && !this.#cart.has(companion) && random.chance(LOOK_AT_COMPANION)) {
      this.#add('view', 'product', companion);
      if (random.chance(ADD_COMPANION)) return this.#shop(companion);
      this.#add('page_view', 'cart');
    }
    return random.chance(CHECK_OUT) ? this.#checkOut() : 'cart';
  }

  #checkOut(): Page {
    this.#add('checkout', 'checkout');
    if (!this.random.chance(this.visitor.device.completion)) return 'checkout';
    const second = this.#nextSecond();
    [...this.#cart].forEach(([product, quantity], i) =>
      this.actions.push({
        event: 'purchase',
        page: i === 0 ? 'confirmation' : undefined,
        second,
        product,
        quantity,
      }),
    );
    this.#cart.clear();
    return 'confirmation';
  }

  #add(event: Action['event'], page: Page, product?: Product, quantity?: number): void {
    this.actions.push({ event, page, second: this.#nextSecond(), product, quantity });
  }

  #nextSecond(): number {
    const last = this.actions.at(-1);
    return last ? last.second + drawPause(this.random, this.#pace) : 0;
  }
}

/** A program's visit: one product page after another, at a steady pace. */
export function crawl(products: readonly Product[], first: number, length: number, pause: number): Action[] {
  return Array.from({ length }, (_, step) => ({
    event: 'view',
    page: 'product',
    second: Math.floor(step * pause),
    product: products[(first + step) % products.length],
  }));
}
