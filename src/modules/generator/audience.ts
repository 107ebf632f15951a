// Who comes to the shop of several weeks, on what device and by which channel.
import { scramble, Weights, type Random } from './random';
import type { Part } from './shop';
import { DEFAULT_CITY, type Crowd } from './skew';
import { drawGuestId, drawUser, userOf, type User } from './users';
import { utf8 } from './writers';

export const CRAWLER_USER = 5;
export const SCRAPER_USER = 6;
export const AD_BOT_USER = 7;
const FIRST_CUSTOMER = 8;

/** `intent` multiplies the chance of filling the cart. */
export interface Channel {
  readonly name: Uint8Array;
  readonly bounce: number;
  readonly intent: number;
  readonly landing: readonly ('home' | 'category' | 'product' | 'offers')[];
}

/** `completion` is the share of checkouts that end in a purchase. */
export interface Device {
  readonly name: Uint8Array;
  readonly userAgent: Uint8Array;
  readonly bounce: number;
  readonly completion: number;
}

export const CHANNELS = {
  direct: { name: utf8('direct'), bounce: 0.14, intent: 1.1, landing: ['home'] },
  organic: { name: utf8('organic'), bounce: 0.26, intent: 0.9, landing: ['home', 'category', 'product'] },
  email: { name: utf8('email'), bounce: 0.1, intent: 1.6, landing: ['home', 'offers', 'offers'] },
  social: { name: utf8('social'), bounce: 0.46, intent: 0.5, landing: ['home', 'product'] },
  ads: { name: utf8('ads'), bounce: 0.36, intent: 0.8, landing: ['home', 'offers', 'product'] },
} as const satisfies Record<string, Channel>;

/** In the order of CHANNELS. */
const CHANNEL_WEIGHTS = {
  newcomer: new Weights([14, 40, 2, 24, 20]),
  returning: new Weights([46, 22, 16, 9, 7]),
  sale: new Weights([18, 14, 34, 12, 22]),
};
const CHANNEL_LIST: readonly Channel[] = Object.values(CHANNELS);

function device(name: string, bounce: number, completion: number, userAgent: string): Device {
  return { name: utf8(name), bounce, completion, userAgent: utf8(`Mozilla/5.0 (${userAgent}`) };
}

const FIREFOX = 'rv:139.0) Gecko/20100101 Firefox/139.0';
const SAFARI = 'OS 18_5 like Mac OS X) AppleWebKit/605.1.15 Mobile/15E148';
export const DESKTOP = device('desktop', 0, 0.88, `Windows NT 10.0; Win64; x64; ${FIREFOX}`);
export const CRAWLER = device('desktop', 0, 0, 'compatible; Googlebot/2.1; +http://www.google.com/bot.html)');
const DEVICES = [
  device('mobile', 0.09, 0.56, 'Android 15; Mobile; rv:139.0) Gecko/139.0 Firefox/139.0'),
  device('mobile', 0.09, 0.6, `iPhone; CPU iPhone ${SAFARI}`),
  DESKTOP,
  device('desktop', 0, 0.88, `Macintosh; Intel Mac OS X 10.15; ${FIREFOX}`),
  device('tablet', 0.04, 0.74, `iPad; CPU ${SAFARI}`),
];
const DEVICE_WEIGHTS = new Weights([31, 23, 26, 11, 9]);

export interface Visitor {
  readonly user: User;
  readonly device: Device;
  readonly channel: Channel;
  /** From 0 to 1, and near 0 for most. The loyal come back more often, and buy more readily. */
  readonly loyalty: number;
}

/** The share of users who were customers before the log begins. */
const OLD_CUSTOMERS = 0.2;
/** The time from a first visit to a later one is log-uniform between these, so retention falls as 1/t. */
const RETURN_DAYS = { least: 0.7, most: 120 };
const OTHER_DEVICE = 0.15;

/** Customers' ids are in the order of their first visits, so a partition knows who came before it without their rows. */
export class Audience {
  readonly #firstNewcomer: number;
  readonly #newcomers: number;
  #nextNewcomer: number;

  constructor(
    private readonly part: Part,
    private readonly days: number,
    private readonly random: Random,
  ) {
    this.#firstNewcomer = FIRST_CUSTOMER + Math.ceil(OLD_CUSTOMERS * part.users);
    this.#newcomers = part.users + 1 - this.#firstNewcomer;
    this.#nextNewcomer = this.#newcomerAt(part.start / part.total);
  }

  /** Who begins a visit when this fraction of all traffic has passed. */
  next(crowd: Crowd, fraction: number, inSale: boolean): Visitor {
    const { part, random } = this;
    const isNew = crowd === 'ordinary' && this.#nextNewcomer < this.#newcomerAt(fraction);
    const user = isNew ? userOf(part.seed, this.#nextNewcomer++) : this.#returning(crowd);
    const usualDevice = !random.chance(OTHER_DEVICE) && user.id > 0;
    const devicePlace = usualDevice ? this.#trait(user.id, 1) : random.fraction();
    const channels = CHANNEL_WEIGHTS[inSale ? 'sale' : isNew ? 'newcomer' : 'returning'];
    return {
      user,
      device: DEVICES[Math.floor(DEVICE_WEIGHTS.quantile(devicePlace))],
      channel: CHANNEL_LIST[channels.draw(random)],
      loyalty: this.#loyalty(user.id),
    };
  }

  #newcomerAt(fraction: number): number {
    return this.#firstNewcomer + Math.floor(fraction * this.#newcomers);
  }

  #returning(crowd: Crowd): User {
    const { part, random } = this;
    if (crowd === 'bot' || crowd === 'hot') return drawUser(part, crowd, random);
    let id: number;
    do id = this.#earlierCustomer();
    while (!random.chance(this.#loyalty(id)));
    const user = userOf(part.seed, id);
    return crowd === 'guest' ? { ...user, id: drawGuestId(part, random), cityId: DEFAULT_CITY } : user;
  }

  #earlierCustomer(): number {
    const { least, most } = RETURN_DAYS;
    const daysAgo = least * (most / least) ** this.random.fraction();
    const id = this.#nextNewcomer - Math.ceil((daysAgo / this.days) * this.#newcomers);
    if (id >= this.#firstNewcomer) return id;
    return FIRST_CUSTOMER + Math.floor(this.random.fraction() * (this.#firstNewcomer - FIRST_CUSTOMER));
  }

  /** Never 0, so that the search for a returning customer ends. */
  #loyalty(id: number): number {
    return 0.02 + 0.98 * this.#trait(id, 2) ** 8;
  }

  /** A fraction that follows from the seed and the user alone. */
  #trait(id: number, trait: number): number {
    return (scramble(id ^ scramble(this.part.seed + trait)) + 0.5) / 2 ** 32;
  }
}
