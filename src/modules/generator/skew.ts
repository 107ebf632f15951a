// The hot keys. Half of the skewed rows are a bot's, and half belong to a few hot users.
// Guests shop like anyone else, but share a user id and the default city.
import { productId, type Part } from './shop';

export const BOT_USER = 1;
export const HOT_USERS = [2, 3, 4];
export const FIRST_ORDINARY_USER = 5;
export const DEFAULT_CITY = 0;
/** Where the bot and the hot users live. */
export const HOT_CITIES = [0, 1];
/** All that they click on: goods that are not popular otherwise, as in a flash sale. */
export const HOT_PRODUCTS = [productId(7, 4), productId(12, 3), productId(15, 2)];

export type Crowd = 'bot' | 'hot' | 'guest' | 'ordinary';

/** Whether the crowd clicks only the hot products and the hot ad. */
export function chasesHotItems(crowd: Crowd): boolean {
  return crowd === 'bot' || crowd === 'hot';
}

/** Assigns rows to the crowds, so that each keeps its share in every part of a partition. */
export class CrowdMixer {
  readonly #rows = { bot: 0, hot: 0, guest: 0, ordinary: 0 };

  constructor(private readonly shares: Pick<Part, 'skew' | 'bot' | 'guests'>) {}

  next(): Crowd {
    const { shares } = this;
    const { bot, hot, guest, ordinary } = this.#rows;
    const rows = bot + hot + guest + ordinary + 1;
    if (bot < (shares.skew / 2 + shares.bot) * rows) return 'bot';
    if (hot < (shares.skew / 2) * rows) return 'hot';
    return guest < shares.guests * rows ? 'guest' : 'ordinary';
  }

  count(crowd: Crowd, rows: number): void {
    this.#rows[crowd] += rows;
  }
}
