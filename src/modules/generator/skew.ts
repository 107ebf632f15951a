// The hot keys. Half of the skewed rows are a bot's, and half belong to a few hot users.
import { productId } from './shop';

export const BOT_USER = 1;
export const HOT_USERS = [2, 3, 4];
export const FIRST_ORDINARY_USER = 5;
/** Where the bot and the hot users live. */
export const HOT_CITIES = [0, 1];
/** All that they click on: goods that are not popular otherwise, as in a flash sale. */
export const HOT_PRODUCTS = [productId(7, 4), productId(12, 3), productId(15, 2)];

export type Crowd = 'bot' | 'hot' | 'ordinary';

/** Assigns rows to the crowds, so that each keeps its share in every part of a partition. */
export class CrowdMixer {
  readonly #rows = { bot: 0, hot: 0, ordinary: 0 };

  constructor(private readonly skew: number) {}

  next(): Crowd {
    const { bot, hot, ordinary } = this.#rows;
    const due = (this.skew / 2) * (bot + hot + ordinary + 1);
    if (bot < due) return 'bot';
    return hot < due ? 'hot' : 'ordinary';
  }

  count(crowd: Crowd, rows: number): void {
    this.#rows[crowd] += rows;
  }
}
