import { localToInstant } from '../../engine';
import { TimeParser } from '../rows/times';
import { SPACE } from '../text/ascii';
import { cellText } from '../text/cells';

export const DATE_BYTES = '2019-07-17'.length;
export const TIME_BYTES = '2019-07-17 08:05:09'.length;

const DAY_SECONDS = 86_400;
const LETTER_T = 0x54;
const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
const DAYS_KEPT = 1 << 12;

interface Day {
  /** Its ten bytes. */
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly days: number;
  /** When it starts, in seconds since 1970, or NaN if the clocks change on it. */
  readonly midnight: number;
}

/** Reads `2019-07-17` and `2019-07-17 08:05:09`, four bytes at a time. Results are left in fields. */
export class IsoTimes {
  /** Since 1970, as written. */
  days = 0;
  /** Since 1970, in UTC. */
  seconds = NaN;

  #midnight = NaN;
  readonly #known = new Array<Day | undefined>(DAYS_KEPT).fill(undefined);
  readonly #parser = new TimeParser(undefined);

  constructor(
    private readonly bytes: Uint8Array,
    private readonly view: DataView,
    private readonly timeZone: string,
  ) {}

  date(at: number): boolean {
    const { view } = this;
    const year = view.getInt32(at, true);
    const month = view.getInt32(at + 4, true);
    const day = view.getUint16(at + 8, true);
    const slot = Math.imul(year ^ Math.imul(month ^ day, 0x01000193) ^ (day << 3), 0x9e3779b1) >>> 20;
    let known = this.#known[slot];
    if (known === undefined || known.year !== year || known.month !== month || known.day !== day) {
      known = this.#learn(at, year, month, day);
      if (known === undefined) return false;
      this.#known[slot] = known;
    }
    this.days = known.days;
    this.#midnight = known.midnight;
    return true;
  }

  time(at: number): boolean {
    const { view } = this;
    const between = view.getUint8(at + DATE_BYTES);
    // Less `00:0` and `0:00`, a digit is its value and a colon is 0.
    const first = view.getInt32(at + 11, true) ^ 0x303a3030;
    const second = view.getInt32(at + 15, true) ^ 0x30303a30;
    // Adding to a digit carries into its upper half if it is above 9, or above 5 for tens.
    const unfit =
      ((first | (first + 0x0a000606)) & 0xf0fff0f0) | ((second | (second + 0x060a0006)) & 0xf0f0fff0);
    const hour = 10 * (first & 15) + ((first >> 8) & 15);
    if (unfit !== 0 || hour > 23 || (between !== SPACE && between !== LETTER_T) || !this.date(at))
      return false;
    const minute = 10 * (first >> 24) + (second & 15);
    this.seconds = this.#midnight + (3600 * hour + 60 * minute + 10 * ((second >> 16) & 15) + (second >> 24));
    return !Number.isNaN(this.seconds);
  }

  #learn(at: number, year: number, month: number, day: number): Day | undefined {
    const { bytes } = this;
    const end = at + DATE_BYTES;
    if (!ISO_DATE.test(cellText(bytes, at, end)) || !this.#parser.parse(bytes, at, end)) return undefined;
    const { seconds, days } = this.#parser;
    const [first, last] = [seconds, seconds + DAY_SECONDS - 1].map((local) =>
      Number(localToInstant(BigInt(local) * 1_000_000n, this.timeZone) / 1_000_000n),
    );
    return { year, month, day, days, midnight: last - first === DAY_SECONDS - 1 ? first : NaN };
  }
}
