// The ads rules, one event at a time. A lift `{ user, seq }` takes effect after the line `seq`.
const MINUTE = 60_000;

function tally(events, keyOf) {
  const groups = new Map();
  for (const event of events) {
    const key = JSON.stringify(keyOf(event));
    const counts = groups.get(key) ?? { clicks: 0, impressions: 0 };
    counts[event.click ? 'clicks' : 'impressions']++;
    groups.set(key, counts);
  }
  return [...groups].map(([key, counts]) => ({ key: JSON.parse(key), ...counts }));
}

export function referenceTables(events, threshold, lifts = []) {
  const day = ({ time }) => new Date(time).toISOString().slice(0, 10);
  const banned = new Set();
  const towardsBan = new Map();
  const kept = [];
  events.forEach((event, i) => {
    if (event && event.time <= Date.now() + 24 * 60 * MINUTE && !banned.has(event.user)) {
      kept.push(event);
      if (event.click && event.user !== null) {
        const earlier = towardsBan.get(event.user) ?? [];
        towardsBan.set(event.user, [...earlier, event]);
        const same = earlier.filter((other) => other.ad === event.ad && day(other) === day(event));
        if (same.length + 1 === threshold) banned.add(event.user);
      }
    }
    for (const { user } of lifts.filter(({ seq }) => seq === i + 1)) {
      banned.delete(user);
      towardsBan.delete(user);
    }
  });

  const minute = ({ time }) => Math.floor(time / MINUTE);
  const newest = Math.max(...kept.map(minute));
  const recent = kept.filter((event) => minute(event) >= newest - 59);
  const clicksBy = (some, keyOf) =>
    tally(some, keyOf).flatMap(({ key, clicks }) => (clicks > 0 ? [[...key, clicks]] : []));
  const byProvince = clicksBy(kept, (e) => [day(e), e.province, e.ad]);
  const rank = ([date, province, ad, clicks]) =>
    1 +
    byProvince.filter(
      ([d, p, a, c]) => d === date && p === province && (c > clicks || (c === clicks && a < ad)),
    ).length;
  return {
    ad_blacklist: [...banned].map((user) => [user]),
    ad_user_click_count: clicksBy(kept, (e) => [day(e), e.user, e.ad]),
    ad_stat: tally(kept, (e) => [day(e), e.province, e.city, e.ad]).map((g) => [
      ...g.key,
      g.clicks,
      g.impressions,
    ]),
    ad_province_top3: byProvince
      .map((row) => [row[0], row[1], rank(row), row[2], row[3]])
      .filter((row) => row[2] <= 3),
    ad_click_trend: clicksBy(recent, (e) => [
      new Date(e.time).toISOString().slice(0, 16).replace('T', ' '),
      e.ad,
    ]),
    ad_city_window: tally(recent, (e) => [e.province, e.city]).map((g) => [
      ...g.key,
      g.impressions,
      g.clicks,
    ]),
  };
}
