// ad_log, in time order. A click is rare next to impressions, but the bot only clicks, and on one ad.
import { BIGINT, TIMESTAMP, type Batch } from '../../engine';
import { AD_BOT_USER } from './audience';
import { AD_PUSH_SHARE, adSecondAt } from './calendar';
import { Random, Weights } from './random';
import { CITIES, secondOfWeek, type Part } from './shop';
import { chasesHotItems, CrowdMixer } from './skew';
import { drawUser, userOf } from './users';
import { LongWriter, StringWriter, utf8 } from './writers';

const AD_WEIGHTS = Weights.zipf(20);
const HOT_AD = 9;
const PLACES = CITIES.map(({ province, name }) => ({ province: utf8(province), city: utf8(name) }));
const CLICK = utf8('click');
const IMPRESSION = utf8('impression');

/** From 5% to 17%, and unrelated to how often the ad is shown. */
function clickRate(ad: number): number {
  return 0.05 + 0.02 * ((ad * 3) % 7);
}

/** In the shop of several weeks, a bot joins the last hour with about this many clicks: well over the default threshold. */
const AD_BOT_CLICKS = 240;

function isAdBots(row: number, { weeks, total }: Part): boolean {
  const stride = Math.max(3, Math.round((AD_PUSH_SHARE * total) / AD_BOT_CLICKS));
  return weeks !== undefined && row >= (1 - AD_PUSH_SHARE) * total && row % stride === 0;
}

export function adRows(part: Part): Batch[] {
  const { seed, weeks, weekStart, start, end, total } = part;
  const length = end - start;
  const random = new Random(seed, 'ads', start);
  const mixer = new CrowdMixer(part);
  const columns = {
    time: new LongWriter(TIMESTAMP, length),
    province: new StringWriter(length),
    city: new StringWriter(length),
    user: new LongWriter(BIGINT, length),
    ad: new LongWriter(BIGINT, length),
    event: new StringWriter(length),
    seq: new LongWriter(BIGINT, length),
  };
  for (let row = 0; row < length; row++) {
    const adBot = isAdBots(start + row, part);
    const crowd = adBot ? 'bot' : mixer.next();
    const user = adBot ? userOf(seed, AD_BOT_USER) : drawUser(part, crowd, random);
    const ad = chasesHotItems(crowd) ? HOT_AD : AD_WEIGHTS.draw(random) + 1;
    const fraction = (start + row + random.fraction()) / total;
    const millisecond = Math.floor(1000 * (weeks ? adSecondAt(weeks, fraction) : secondOfWeek(fraction)));
    columns.time.set(row, weekStart * 1e6 + millisecond * 1000);
    columns.province.set(row, PLACES[user.cityId].province);
    columns.city.set(row, PLACES[user.cityId].city);
    columns.user.set(row, user.id);
    columns.ad.set(row, ad);
    columns.event.set(row, crowd === 'bot' || random.chance(clickRate(ad)) ? CLICK : IMPRESSION);
    columns.seq.set(row, start + row + 1);
    if (!adBot) mixer.count(crowd, 1);
  }
  return [{ length, columns: Object.values(columns).map((writer) => writer.finish()) }];
}
