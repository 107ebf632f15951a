// The shape of one visit: which pages, and when.
import { Weights, type Random } from './random';

/** Page ids. The first seven, in order, are the way to a purchase. */
export const PAGE = {
  home: 1,
  search: 2,
  listing: 3,
  product: 4,
  cart: 5,
  order: 6,
  payment: 7,
  account: 8,
  offers: 9,
} as const;

type Page = keyof typeof PAGE;

function pageWeights(weights: Partial<Record<Page, number>>): Weights {
  return new Weights(Object.keys(PAGE).map((page) => weights[page as Page] ?? 0));
}

const FIRST_PAGE = pageWeights({ home: 76, search: 6, product: 12, offers: 6 });

/** In the order of PAGE. Only a product leads to the cart, only the cart to an order, and only that to paying. */
const NEXT_PAGE = [
  pageWeights({ search: 64, listing: 8, product: 14, account: 6, offers: 8 }),
  pageWeights({ listing: 56, search: 12, product: 18, home: 14 }),
  pageWeights({ product: 64, listing: 10, search: 8, home: 18 }),
  pageWeights({ cart: 19, product: 34, home: 25, listing: 8, search: 14 }),
  pageWeights({ order: 52, home: 22, product: 26 }),
  pageWeights({ payment: 72, home: 28 }),
  pageWeights({ home: 65, account: 35 }),
  pageWeights({ home: 85, offers: 15 }),
  pageWeights({ product: 55, home: 45 }),
];

const MOST_STEPS = 150;
/** Below the half hour of silence that ends a session. */
const LONGEST_PAUSE = 1500;
export const CRAWL_STEPS = 20;

export interface Visit {
  readonly pages: readonly number[];
  /** Whole seconds from the first step to each. */
  readonly seconds: readonly number[];
}

/** Whole seconds between two steps, with a mean of about `pace`. */
export function drawPause(random: Random, pace: number): number {
  return Math.min(Math.ceil(random.exponential(pace)), LONGEST_PAUSE);
}

/** Most visits are short, and a few very long: both the steps and the pace are log-normal. */
export function shopperVisit(random: Random, maxSteps: number): Visit {
  const steps = Math.min(Math.ceil(random.logNormal(5.5, 1.1)), MOST_STEPS, maxSteps);
  const pace = random.logNormal(24, 1.3);
  const pages = [FIRST_PAGE.draw(random) + 1];
  const seconds = [0];
  for (let step = 1; step < steps; step++) {
    pages.push(NEXT_PAGE[pages[step - 1] - 1].draw(random) + 1);
    seconds.push(seconds[step - 1] + drawPause(random, pace));
  }
  return { pages, seconds };
}

/** A burst of the bot's one endless session: a listing, then a product page every second. */
export function botVisit(maxSteps: number): Visit {
  const seconds = Array.from({ length: Math.min(CRAWL_STEPS, maxSteps) }, (_, step) => step);
  return { pages: seconds.map((step) => (step === 0 ? PAGE.listing : PAGE.product)), seconds };
}
