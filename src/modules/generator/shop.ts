// The made-up shop: its week, its cities and what it sells.
import { Weights } from './random';

/** One partition of a generated table. Its rows depend on nothing else. */
export interface Part {
  readonly seed: number;
  readonly skew: number;
  readonly bot: number;
  readonly guests: number;
  readonly guestIds: number;
  readonly weeks?: number;
  readonly users: number;
  readonly productsPerCategory: number;
  /** When the first week begins in the session time zone, in seconds since 1970. */
  readonly weekStart: number;
  /** The rows from `start` up to `end`, of the table's `total`. */
  readonly start: number;
  readonly end: number;
  readonly total: number;
}

export const DAY_SECONDS = 86_400;
/** Monday 2 June 2025. */
export const FIRST_DAY = Date.UTC(2025, 5, 2) / 1000 / DAY_SECONDS;
/** No time zone changed its clocks in this many weeks from then, so every day has 24 hours. */
export const MOST_WEEKS = 13;

export const TRAFFIC_BY_DAY = [10, 9.5, 9.5, 10, 11, 13.5, 12.5];
export const TRAFFIC_BY_HOUR = [
  22, 12, 7, 5, 4, 6, 12, 24, 38, 50, 60, 62, 68, 64, 56, 54, 52, 50, 56, 74, 94, 100, 82, 48,
];
const TRAFFIC = new Weights(TRAFFIC_BY_DAY.flatMap((day) => TRAFFIC_BY_HOUR.map((hour) => day * hour)));

export const WEEK_SECONDS = TRAFFIC_BY_DAY.length * DAY_SECONDS;

/** How many seconds into the week this fraction of its traffic has passed. */
export function secondOfWeek(fraction: number): number {
  return TRAFFIC.quantile(fraction) * 3600;
}

/** The course's cities. The index is the id. */
export const CITIES = [
  { name: 'Beijing', province: 'Beijing', area: 'China North', weight: 20 },
  { name: 'Shanghai', province: 'Shanghai', area: 'China East', weight: 21 },
  { name: 'Nanjing', province: 'Jiangsu', area: 'China East', weight: 8 },
  { name: 'Guangzhou', province: 'Guangdong', area: 'China South', weight: 15 },
  { name: 'Sanya', province: 'Hainan', area: 'China South', weight: 2 },
  { name: 'Wuhan', province: 'Hubei', area: 'China Middle', weight: 8 },
  { name: 'Changsha', province: 'Hunan', area: 'China Middle', weight: 5 },
  { name: 'Xian', province: 'Shaanxi', area: 'West North', weight: 6 },
  { name: 'Chengdu', province: 'Sichuan', area: 'West South', weight: 11 },
  { name: 'Haerbin', province: 'Heilongjiang', area: 'East North', weight: 4 },
] as const;

/** Ids count from 1. A category's goods are both its search keywords and the names of its products. */
export const CATEGORIES = [
  { weight: 14, goods: ['novel', 'cookbook', 'comic'] },
  { weight: 31, goods: ['laptop', 'monitor', 'keyboard'] },
  { weight: 7, goods: ['tent', 'backpack', 'sleeping bag'] },
  { weight: 62, goods: ['dress', 'jeans', 'down jacket'] },
  { weight: 11, goods: ['green tea', 'coffee beans', 'oolong'] },
  { weight: 4, goods: ['guitar', 'piano', 'ukulele'] },
  { weight: 80, goods: ['phone', 'phone case', 'charger'] },
  { weight: 17, goods: ['rice cooker', 'wok', 'kettle'] },
  { weight: 9, goods: ['cat food', 'dog lead', 'fish tank'] },
  { weight: 38, goods: ['lipstick', 'sunscreen', 'face mask'] },
  { weight: 5, goods: ['drill', 'screwdriver', 'ladder'] },
  { weight: 47, goods: ['hotpot', 'cake', 'instant noodles'] },
  { weight: 12, goods: ['building blocks', 'puzzle', 'kite'] },
  { weight: 3, goods: ['flower pot', 'seeds', 'watering can'] },
  { weight: 26, goods: ['running shoes', 'sandals', 'boots'] },
  { weight: 8, goods: ['sofa', 'desk', 'lamp'] },
  { weight: 21, goods: ['headphones', 'speaker', 'camera'] },
  { weight: 6, goods: ['watch', 'necklace', 'sunglasses'] },
  { weight: 10, goods: ['yoga mat', 'bicycle', 'badminton racket'] },
  { weight: 15, goods: ['nappies', 'milk powder', 'pushchair'] },
] as const;

export const CATEGORY_WEIGHTS = new Weights(CATEGORIES.map(({ weight }) => weight));

/** The product at a rank of popularity, from 0, within a category. */
export function productId(categoryId: number, rank: number): number {
  return rank * CATEGORIES.length + categoryId;
}

export function categoryOf(product: number): number {
  return ((product - 1) % CATEGORIES.length) + 1;
}
