// The live generator. An event follows from its number alone, so any range can be made again on any executor.
import { BIGINT, STRING, TIMESTAMP, type Batch, type Schema } from '../../engine';
import { scramble, Weights } from '../generator/random';
import { CITIES } from '../generator/shop';
import { LongWriter, StringWriter, utf8 } from '../generator/writers';
import type { GeneratorSpec } from './spec';

export const LIVE_SCHEMA: Schema = [
  { name: 'time', type: TIMESTAMP },
  { name: 'province', type: STRING },
  { name: 'city', type: STRING },
  { name: 'user_id', type: BIGINT },
  { name: 'ad_id', type: BIGINT },
  { name: 'event', type: STRING },
  { name: 'seq', type: BIGINT },
];

export interface LiveRange {
  readonly spec: GeneratorSpec;
  readonly start: number;
  readonly end: number;
}

const ADS = 20;
const FIRST_USER = 1000;
const USERS = 100_000;
const SHARE_PER_BOT = 0.005;
const AD_WEIGHTS = Weights.zipf(ADS);
const CITY_WEIGHTS = new Weights(CITIES.map(({ weight }) => weight));
const PLACES = CITIES.map(({ province, name }) => ({ province: utf8(province), city: utf8(name) }));
const [CLICK, IMPRESSION] = ['click', 'impression'].map(utf8);

function fraction(key: number, draw: number): number {
  return (scramble(key + Math.imul(draw, 0x9e3779b9)) + 0.5) / 2 ** 32;
}

export function liveEvents({ spec, start, end }: LiveRange): Batch[] {
  const { rate, bots, impressions, seed, startTime } = spec;
  const length = end - start;
  const [time, seq, users, ads] = [TIMESTAMP, BIGINT, BIGINT, BIGINT].map(
    (type) => new LongWriter(type, length),
  );
  const [provinces, cities, events] = Array.from({ length: 3 }, () => new StringWriter(length));
  const salt = scramble(seed + 1);
  for (let row = 0; row < length; row++) {
    const n = start + row;
    const key = scramble(n ^ salt) + Math.floor(n / 2 ** 32);
    const isBot = fraction(key, 1) < bots * SHARE_PER_BOT;
    // The square makes some bots busier than others, so that they are banned one after another.
    const user = isBot
      ? 1 + Math.floor(bots * fraction(key, 2) ** 2)
      : FIRST_USER + Math.floor(USERS * fraction(key, 2));
    const city = Math.floor(CITY_WEIGHTS.quantile(fraction(user ^ salt, 3)));
    const liked = Math.floor(AD_WEIGHTS.quantile(fraction(key, 4)));
    const ad = 1 + ((isBot ? 7 * user : liked + (city % 3)) % ADS);
    // Cities differ in how readily they click, except when everything or nothing is a click.
    const keenness = 0.7 + 0.06 * ((city * 7) % 11);
    time.set(row, 1000 * (startTime + Math.floor((1000 * n) / rate)));
    provinces.set(row, PLACES[city].province);
    cities.set(row, PLACES[city].city);
    users.set(row, user);
    ads.set(row, ad);
    events.set(row, isBot || fraction(key, 5) >= impressions ** keenness ? CLICK : IMPRESSION);
    seq.set(row, n + 1);
  }
  return [
    { length, columns: [time, provinces, cities, users, ads, events, seq].map((writer) => writer.finish()) },
  ];
}
