// user_visit_action: one visit after another, in the order in which they begin.
import { BIGINT, DATE, TIMESTAMP, type Batch } from '../../engine';
import { Random, scramble, Weights } from './random';
import { CATEGORIES, categoryOf, productId, type Part } from './shop';
import { DAY_SECONDS, FIRST_DAY, secondOfWeek, WEEK_SECONDS } from './shop';
import { chasesHotItems, CrowdMixer, HOT_PRODUCTS, type Crowd } from './skew';
import { drawCategory, drawUser, type User } from './users';
import { botVisit, PAGE, shopperVisit, type Visit } from './visits';
import { LongWriter, StringWriter, utf8 } from './writers';

const KEYWORDS = CATEGORIES.map(({ goods }) => goods.map(utf8));
const HEX_DIGITS = utf8('0123456789abcdef');
const CHANGE_OF_MIND = 0.35;

/** 32 hex digits, as the course's are. Visits with different numbers never share an id. */
export function sessionId(random: Random, visitNumber: number): Uint8Array {
  const words = [random.word(), random.word(), random.word(), scramble(visitNumber)];
  const id = new Uint8Array(32);
  for (let i = 0; i < id.length; i++) id[i] = HEX_DIGITS[(words[i >>> 3] >>> (4 * (i & 7))) & 15];
  return id;
}

export function botSessionId({ seed, total }: Part): Uint8Array {
  return sessionId(new Random(seed, 'bot', 0), total);
}

/** The two id-list columns of an order or a payment. */
class BasketWriter {
  readonly categories: StringWriter;
  readonly products: StringWriter;

  constructor(length: number) {
    this.categories = new StringWriter(length);
    this.products = new StringWriter(length);
  }

  set(row: number, products: readonly number[]): void {
    this.categories.set(row, utf8([...new Set(products.map(categoryOf))].join(',')));
    this.products.set(row, utf8(products.join(',')));
  }
}

function actionColumns(length: number): ActionColumns {
  return {
    date: new Int32Array(length),
    user: new LongWriter(BIGINT, length),
    session: new StringWriter(length),
    page: new LongWriter(BIGINT, length),
    time: new LongWriter(TIMESTAMP, length),
    keyword: new StringWriter(length),
    category: new LongWriter(BIGINT, length),
    product: new LongWriter(BIGINT, length),
    order: new BasketWriter(length),
    pay: new BasketWriter(length),
    city: new LongWriter(BIGINT, length),
    seq: new LongWriter(BIGINT, length),
  };
}

type ActionColumns = Record<'user' | 'page' | 'time' | 'category' | 'product' | 'city' | 'seq', LongWriter> &
  Record<'session' | 'keyword', StringWriter> &
  Record<'order' | 'pay', BasketWriter> & { date: Int32Array };

class ActionLog {
  readonly #length: number;
  readonly #columns: ActionColumns;
  readonly #random: Random;
  readonly #productRanks: Weights;
  readonly #botSession: Uint8Array;

  constructor(private readonly part: Part) {
    this.#length = part.end - part.start;
    this.#columns = actionColumns(this.#length);
    this.#random = new Random(part.seed, 'actions', part.start);
    this.#productRanks = Weights.zipf(part.productsPerCategory);
    this.#botSession = botSessionId(part);
  }

  generate(): Batch {
    const length = this.#length;
    const mixer = new CrowdMixer(this.part);
    for (let row = 0; row < length;) {
      const crowd = mixer.next();
      const user = drawUser(this.part, crowd, this.#random);
      const visit = crowd === 'bot' ? botVisit(length - row) : shopperVisit(this.#random, length - row);
      this.#writeSteps(row, visit, user, crowd);
      this.#writeShopping(row, visit, user, crowd);
      mixer.count(crowd, visit.pages.length);
      row += visit.pages.length;
    }
    const { date, user, session, page, time, keyword, category, product, order, pay, city, seq } =
      this.#columns;
    const baskets = [order.categories, order.products, pay.categories, pay.products];
    const writers = [user, session, page, time, keyword, category, product, ...baskets, city, seq];
    return { length, columns: [{ type: DATE, length, values: date }, ...writers.map((w) => w.finish())] };
  }

  /** Who was where, and when. */
  #writeSteps(firstRow: number, { pages, seconds }: Visit, user: User, crowd: Crowd): void {
    const { start, total, weekStart } = this.part;
    const columns = this.#columns;
    const session = crowd === 'bot' ? this.#botSession : sessionId(this.#random, start + firstRow);
    const arrival = Math.floor(secondOfWeek((start + firstRow + this.#random.fraction()) / total));
    const begin = Math.min(arrival, WEEK_SECONDS - 1 - seconds[seconds.length - 1]);
    for (let step = 0; step < pages.length; step++) {
      const row = firstRow + step;
      const second = begin + seconds[step];
      columns.date[row] = FIRST_DAY + Math.floor(second / DAY_SECONDS);
      columns.user.set(row, user.id);
      columns.session.set(row, session);
      columns.page.set(row, pages[step]);
      columns.time.set(row, (weekStart + second) * 1e6);
      columns.city.set(row, user.cityId);
      columns.seq.set(row, start + row + 1);
    }
  }

  /** What they did there. They order only what they clicked, and pay only for what they ordered. */
  #writeShopping(firstRow: number, { pages }: Visit, user: User, crowd: Crowd): void {
    const columns = this.#columns;
    const random = this.#random;
    let category = drawCategory(user, random);
    let product = 0;
    let cart: number[] = [];
    for (let step = 0; step < pages.length; step++) {
      const row = firstRow + step;
      switch (pages[step]) {
        case PAGE.home:
          if (random.chance(CHANGE_OF_MIND)) category = drawCategory(user, random);
          break;
        case PAGE.search:
          columns.keyword.set(row, random.pick(KEYWORDS[category - 1]));
          break;
        case PAGE.product:
          product = chasesHotItems(crowd)
            ? random.pick(HOT_PRODUCTS)
            : productId(category, this.#productRanks.draw(random));
          columns.category.set(row, categoryOf(product));
          columns.product.set(row, product);
          break;
        case PAGE.cart:
          if (!cart.includes(product)) cart.push(product);
          break;
        case PAGE.order:
          columns.order.set(row, cart);
          break;
        case PAGE.payment:
          columns.pay.set(row, cart);
          cart = [];
      }
    }
  }
}

export function actionRows(part: Part): Batch[] {
  return [new ActionLog(part).generate()];
}
