// What the shop of several weeks sells. Its categories have the ids of CATEGORIES, whose weights and tastes it shares.
import { Weights, type Random } from './random';
import { productId } from './shop';
import { utf8 } from './writers';

/** A category's name, its usual and its dearer brand, and three goods with their prices, the most popular first. */
const SHELVES: readonly (readonly [string, string, string, Readonly<Record<string, number>>])[] = [
  ['Books', 'Inkwell', 'Foxglove', { novel: 13, cookbook: 25, comic: 10 }],
  ['Computers', 'Voltara', 'Nimbra', { keyboard: 45, mouse: 22, monitor: 140 }],
  ['Camping', 'Ridgeway', 'Tarnwood', { tent: 110, 'sleeping bag': 55, backpack: 48 }],
  ['Clothing', 'Larkfield', 'Mirelle', { jeans: 42, 'linen shirt': 32, 'summer dress': 49 }],
  ['Tea and coffee', 'Hearthly', 'Oakmere', { 'coffee beans': 14, 'green tea': 9, teapot: 26 }],
  ['Music', 'Cadenzo', 'Foxglove', { guitar: 130, 'guitar strings': 8, ukulele: 45 }],
  ['Phones', 'Voltara', 'Nimbra', { phone: 180, 'phone case': 15, charger: 20 }],
  ['Kitchen', 'Hearthly', 'Oakmere', { wok: 35, 'coffee grinder': 40, 'rice cooker': 58 }],
  ['Pets', 'Pawsby', 'Oakmere', { 'cat food': 18, 'cat litter': 12, 'dog lead': 16 }],
  ['Beauty', 'Dewbell', 'Mirelle', { sunscreen: 15, shampoo: 10, conditioner: 11 }],
  ['Tools', 'Ridgeway', 'Voltara', { drill: 70, 'drill bits': 14, ladder: 60 }],
  ['Groceries', 'Hearthly', 'Oakmere', { noodles: 6, 'chilli oil': 7, 'jasmine rice': 12 }],
  ['Toys', 'Tumblo', 'Foxglove', { 'building blocks': 34, puzzle: 16, kite: 19 }],
  ['Garden', 'Larkfield', 'Tarnwood', { 'flower pot': 13, seeds: 4, 'watering can': 17 }],
  ['Shoes', 'Stridewell', 'Mirelle', { 'running shoes': 68, sandals: 33, boots: 85 }],
  ['Furniture', 'Hearthly', 'Tarnwood', { lamp: 36, desk: 125, 'office chair': 105 }],
  ['Audio', 'Voltara', 'Cadenzo', { headphones: 60, speaker: 48, microphone: 54 }],
  ['Accessories', 'Larkfield', 'Mirelle', { sunglasses: 28, watch: 80, belt: 21 }],
  ['Sports', 'Stridewell', 'Ridgeway', { 'yoga mat': 24, 'sports socks': 9, 'water bottle': 13 }],
  ['Baby', 'Tumblo', 'Dewbell', { nappies: 21, 'baby wipes': 6, pushchair: 150 }],
];

/** What a shopper goes on to look at after putting a good in the cart. A basket analysis finds these again. */
const COMPANIONS: Readonly<Record<string, readonly string[] | undefined>> = {
  novel: ['green tea'],
  cookbook: ['wok'],
  keyboard: ['mouse'],
  monitor: ['keyboard', 'desk'],
  tent: ['sleeping bag'],
  backpack: ['water bottle'],
  jeans: ['belt', 'linen shirt'],
  'summer dress': ['sandals'],
  'coffee beans': ['coffee grinder'],
  'green tea': ['teapot'],
  guitar: ['guitar strings'],
  phone: ['phone case', 'phone case', 'charger', 'headphones'],
  'phone case': ['charger'],
  wok: ['noodles'],
  'rice cooker': ['jasmine rice'],
  'cat food': ['cat litter'],
  sunscreen: ['sunglasses'],
  shampoo: ['conditioner'],
  drill: ['drill bits'],
  noodles: ['chilli oil'],
  'flower pot': ['seeds'],
  'running shoes': ['sports socks'],
  desk: ['office chair', 'lamp'],
  'yoga mat': ['water bottle'],
  nappies: ['baby wipes'],
};

export interface Product {
  readonly id: number;
  readonly categoryId: number;
  readonly name: string;
  readonly good: string;
  readonly dearer: boolean;
  readonly cents: number;
  /** The log's text columns, encoded once. */
  readonly text: Readonly<Record<'id' | 'categoryId' | 'name' | 'category' | 'brand' | 'good', Uint8Array>>;
}

const DEARER_BY = 1.4;
const RANKS = new Weights([36, 22, 14, 14, 9, 5]);

/** In the order of their ids, which count from 1. */
export const PRODUCTS: readonly Product[] = SHELVES.flatMap(([category, usual, dear, goods], shelf) =>
  [usual, dear].flatMap((brand, tier) =>
    Object.entries(goods).map(([good, price], place, { length }): Product => {
      const categoryId = shelf + 1;
      const id = productId(categoryId, tier * length + place);
      const name = `${brand} ${good}`;
      const text = {
        id: utf8(String(id)),
        categoryId: utf8(String(categoryId)),
        name: utf8(name),
        category: utf8(category),
        brand: utf8(brand),
        good: utf8(good),
      };
      const cents = 100 * Math.round(price * DEARER_BY ** tier) - 1;
      return { id, categoryId, name, good, dearer: tier > 0, cents, text };
    }),
  ),
).sort((a, b) => a.id - b.id);

export function drawProduct(categoryId: number, random: Random): Product {
  return PRODUCTS[productId(categoryId, RANKS.draw(random)) - 1];
}

/** A product that goes with this one, in the same price range. */
export function drawCompanion({ good, dearer }: Product, random: Random): Product | undefined {
  const companions = COMPANIONS[good];
  const wanted = companions && random.pick(companions);
  return PRODUCTS.find((product) => product.good === wanted && product.dearer === dearer);
}
