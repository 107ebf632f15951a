// When the shop of several weeks is busy: by hour, by weekday, as it grows, and in its sale.
import { Weights } from './random';
import { DAY_SECONDS, TRAFFIC_BY_DAY, TRAFFIC_BY_HOUR } from './shop';

const WEEKLY_GROWTH = 1.05;
/** How much busier each day of the sale is, from its Wednesday on. */
const SALE_TRAFFIC = [2.1, 1.9, 1.6, 1.35, 1.3];
const WEDNESDAY = 2;
const HOUR_SECONDS = 3600;

export class Calendar {
  readonly days: number;
  readonly #saleStart: number;
  readonly #traffic: Weights;

  constructor(weeks: number) {
    this.days = 7 * weeks;
    this.#saleStart = 7 * Math.floor(0.6 * weeks) + WEDNESDAY;
    const byDay = Array.from(
      { length: this.days },
      (_, day) =>
        TRAFFIC_BY_DAY[day % 7] * WEEKLY_GROWTH ** (day / 7) * (SALE_TRAFFIC[day - this.#saleStart] ?? 1),
    );
    this.#traffic = new Weights(byDay.flatMap((day) => TRAFFIC_BY_HOUR.map((hour) => day * hour)));
  }

  /** The second by which this fraction of all traffic has passed. */
  secondAt(fraction: number): number {
    return Math.floor(this.#traffic.quantile(fraction) * HOUR_SECONDS);
  }

  inSale(second: number): boolean {
    const day = second / DAY_SECONDS - this.#saleStart;
    return day >= 0 && day < SALE_TRAFFIC.length;
  }
}

/** The ad log has the last two days, up to ten in the evening. Half of it is the push in its last hour. */
const AD_HOURS = [...TRAFFIC_BY_HOUR, ...TRAFFIC_BY_HOUR.slice(0, 21)];
export const AD_PUSH_SHARE = 0.5;
const PUSH_BY_MINUTE = Array.from({ length: 60 }, (_, minute) => 2 + Math.sin((minute - 15) / 14));

function scaled(weights: readonly number[], share: number): number[] {
  const sum = weights.reduce((a, b) => a + b, 0);
  return weights.map((weight) => (weight * share) / sum);
}

const AD_TRAFFIC = new Weights([
  ...scaled(
    AD_HOURS.flatMap((hour) => Array<number>(60).fill(hour)),
    1 - AD_PUSH_SHARE,
  ),
  ...scaled(PUSH_BY_MINUTE, AD_PUSH_SHARE),
]);

/** The second by which this fraction of the ad log has passed. */
export function adSecondAt(weeks: number, fraction: number): number {
  return (7 * weeks - 2) * DAY_SECONDS + AD_TRAFFIC.quantile(fraction) * 60;
}
