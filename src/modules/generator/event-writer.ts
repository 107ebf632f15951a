// The columns of the shop of several weeks: the course's, filled as an imported event log fills them, and its own.
import { BIGINT, DATE, DOUBLE, STRING, TIMESTAMP, type Batch, type Schema } from '../../engine';
import { inputSchema } from '../../ingest';
import { CHANNELS, type Visitor } from './audience';
import type { Product } from './catalogue';
import { EVENTS, PAGES, type Action } from './journeys';
import { DAY_SECONDS, FIRST_DAY, type Part } from './shop';
import { DoubleWriter, LongWriter, StringWriter, utf8 } from './writers';

export const EVENT_SCHEMA: Schema = [
  ...inputSchema('user_visit_action', new Set(['page'])),
  { name: 'event', type: STRING },
  { name: 'price', type: DOUBLE },
  { name: 'quantity', type: BIGINT },
  ...['product_name', 'category_name', 'brand', 'device', 'channel', 'campaign', 'user_agent'].map(
    (name) => ({ name, type: STRING }),
  ),
];

export interface Visit extends Pick<Visitor, 'user' | 'device' | 'channel'> {
  readonly actions: readonly Action[];
  /** In seconds from the start of the log. */
  readonly arrival: number;
  readonly inSale: boolean;
}

const WORDS = Object.fromEntries([...PAGES, ...EVENTS].map((word) => [word, utf8(word)]));
const CAMPAIGN = utf8('summer sale');
const SALE_PRICE = 0.85;

export class EventWriter {
  rows = 0;
  readonly #dates: Int32Array;
  /** In the order of EVENT_SCHEMA, after `date`. */
  readonly #columns;

  constructor(private readonly part: Part) {
    const length = part.end - part.start;
    const long = (): LongWriter => new LongWriter(BIGINT, length);
    const text = (): StringWriter => new StringWriter(length);
    this.#dates = new Int32Array(length);
    this.#columns = {
      user: long(),
      session: text(),
      page: text(),
      time: new LongWriter(TIMESTAMP, length),
      keyword: text(),
      clickCategory: long(),
      clickProduct: long(),
      orderCategory: text(),
      orderProduct: text(),
      payCategory: text(),
      payProduct: text(),
      city: long(),
      seq: long(),
      event: text(),
      price: new DoubleWriter(length),
      quantity: long(),
      productName: text(),
      categoryName: text(),
      brand: text(),
      device: text(),
      channel: text(),
      campaign: text(),
      userAgent: text(),
    };
  }

  write(session: Uint8Array, { user, device, channel, actions, arrival, inSale }: Visit): void {
    const { start, weekStart } = this.part;
    const columns = this.#columns;
    const fromCampaign = inSale && channel !== CHANNELS.direct && channel !== CHANNELS.organic;
    for (const { event, page, second, product, quantity } of actions) {
      const row = this.rows++;
      this.#dates[row] = FIRST_DAY + Math.floor((arrival + second) / DAY_SECONDS);
      columns.user.set(row, user.id);
      columns.session.set(row, session);
      columns.time.set(row, (weekStart + arrival + second) * 1e6);
      columns.city.set(row, user.cityId);
      columns.seq.set(row, start + row + 1);
      columns.event.set(row, WORDS[event]);
      columns.device.set(row, device.name);
      columns.channel.set(row, channel.name);
      columns.userAgent.set(row, device.userAgent);
      if (page) columns.page.set(row, WORDS[page]);
      if (fromCampaign) columns.campaign.set(row, CAMPAIGN);
      if (quantity) columns.quantity.set(row, quantity);
      if (product && event === 'search') columns.keyword.set(row, product.text.good);
      else if (product) this.#writeProduct(row, event, product, inSale);
    }
  }

  finish(): Batch {
    const length = this.rows;
    const others = Object.values(this.#columns).map((writer) => writer.finish());
    return { length, columns: [{ type: DATE, length, values: this.#dates }, ...others] };
  }

  #writeProduct(row: number, event: Action['event'], product: Product, inSale: boolean): void {
    const columns = this.#columns;
    const { id, categoryId, cents, text } = product;
    columns.price.set(row, (inSale ? Math.round(cents * SALE_PRICE) : cents) / 100);
    columns.productName.set(row, text.name);
    columns.categoryName.set(row, text.category);
    columns.brand.set(row, text.brand);
    if (event === 'view') {
      columns.clickCategory.set(row, categoryId);
      columns.clickProduct.set(row, id);
    } else {
      (event === 'cart' ? columns.orderCategory : columns.payCategory).set(row, text.categoryId);
      (event === 'cart' ? columns.orderProduct : columns.payProduct).set(row, text.id);
    }
  }
}
