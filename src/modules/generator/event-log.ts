// user_visit_action of the shop of several weeks: one visit after another, in the order in which they begin.
import type { Batch } from '../../engine';
import { botSessionId, sessionId } from './actions';
import { Audience, CHANNELS, CRAWLER, CRAWLER_USER, DESKTOP, SCRAPER_USER } from './audience';
import { Calendar } from './calendar';
import { PRODUCTS } from './catalogue';
import { EventWriter, type Visit } from './event-writer';
import { crawl, Journey } from './journeys';
import { Random } from './random';
import { DAY_SECONDS, type Part } from './shop';
import { CrowdMixer, HOT_PRODUCTS } from './skew';
import { userOf } from './users';
import { CRAWL_STEPS } from './visits';

/** The crawler is slow and says what it is. The scraper poses as a browser, and only its rate gives it away. */
const ROBOTS = [
  { id: CRAWLER_USER, device: CRAWLER, share: 0.02, length: 25, pause: 20 },
  { id: SCRAPER_USER, device: DESKTOP, share: 0.012, length: 300, pause: 0.2 },
];
const HOT_GOODS = HOT_PRODUCTS.map((id) => PRODUCTS[id - 1]);

class EventLog {
  readonly #random: Random;
  readonly #calendar: Calendar;
  readonly #writer: EventWriter;

  constructor(
    private readonly part: Part,
    weeks: number,
  ) {
    this.#random = new Random(part.seed, 'actions', part.start);
    this.#calendar = new Calendar(weeks);
    this.#writer = new EventWriter(part);
  }

  generate(): Batch {
    const { part } = this;
    const random = this.#random;
    const length = part.end - part.start;
    const audience = new Audience(part, this.#calendar.days, random);
    const mixer = new CrowdMixer(part);
    const botSession = botSessionId(part);
    const robotVisits = this.#planRobots(length);
    // The robots' rows do not move the clock, or nobody would come for hours after a burst of them.
    const rows = robotVisits.reduce((left, { robot }) => left - robot.length, length);
    for (let row = 0; row < rows;) {
      const progress = (row + random.fraction()) / rows;
      const fraction = (part.start + progress * length) / part.total;
      const arrival = this.#calendar.secondAt(fraction);
      const inSale = this.#calendar.inSale(arrival);
      const crowd = mixer.next();
      const visitor = audience.next(crowd, fraction, inSale);
      const actions = (
        crowd === 'bot'
          ? crawl(HOT_GOODS, row, CRAWL_STEPS, 1)
          : new Journey(visitor, random, { inSale, hot: crowd === 'hot' }).actions
      ).slice(0, rows - row);
      this.#write({ ...visitor, actions, arrival, inSale }, crowd === 'bot' ? botSession : undefined);
      mixer.count(crowd, actions.length);
      row += actions.length;
      while (robotVisits.length > 0 && robotVisits[0].due <= row / rows) {
        this.#writeRobot(robotVisits[0].robot, arrival);
        robotVisits.shift();
      }
    }
    return this.#writer.finish();
  }

  /** Each visit is due when a fraction of the partition's other rows has been written. */
  #planRobots(rows: number): { robot: (typeof ROBOTS)[number]; due: number }[] {
    return ROBOTS.flatMap((robot) => {
      const length = Math.round((robot.share * rows) / robot.length + 0.25);
      return Array.from({ length }, (_, i) => ({ robot, due: (i + this.#random.fraction()) / length }));
    }).sort((a, b) => a.due - b.due);
  }

  #writeRobot({ id, device, length, pause }: (typeof ROBOTS)[number], arrival: number): void {
    this.#write({
      user: userOf(this.part.seed, id),
      device,
      channel: CHANNELS.direct,
      actions: crawl(PRODUCTS, this.#random.word(), length, pause),
      arrival,
      inSale: this.#calendar.inSale(arrival),
    });
  }

  #write(visit: Visit, session = sessionId(this.#random, this.part.start + this.#writer.rows)): void {
    const latest = this.#calendar.days * DAY_SECONDS - 1 - visit.actions[visit.actions.length - 1].second;
    this.#writer.write(session, visit.arrival > latest ? { ...visit, arrival: latest } : visit);
  }
}

export function eventRows(part: Part, weeks: number): Batch[] {
  return [new EventLog(part, weeks).generate()];
}
