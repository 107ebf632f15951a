// Trends, funnels, retention and paths by brute force, straight from their definitions.
// An action has the log's columns, `ms`, `seq`, `event` and `paid`. A condition comes with a `test` in JavaScript.
const MINUTE = 60_000;
const clocks = new Map();

/** `2024-02-05 13:20`, on the zone's clock. */
export function localTime(ms, timeZone) {
  const options = { timeZone, dateStyle: 'short', timeStyle: 'short' };
  if (!clocks.has(timeZone)) clocks.set(timeZone, new Intl.DateTimeFormat('sv', options));
  return clocks.get(timeZone).format(ms);
}

function periodOf(ms, interval, zone) {
  const time = localTime(ms, zone);
  if (interval === 'hour') return `${time.slice(0, 13)}:00`;
  const day = new Date(`${time.slice(0, 10)}T00:00Z`);
  if (interval === 'month') day.setUTCDate(1);
  while (interval === 'week' && day.getUTCDay() !== 1) day.setUTCDate(day.getUTCDate() - 1);
  return day.toISOString().slice(0, 10);
}

function periodsOf(actions, interval, zone) {
  const names = new Set(actions.map(({ ms }) => periodOf(ms, interval, zone)));
  for (let ms = actions[0]?.ms; ms < actions.at(-1)?.ms; ms += (interval === 'hour' ? 5 : 180) * MINUTE)
    names.add(periodOf(ms, interval, zone));
  return [...names].sort();
}

function groupBy(items, keyOf) {
  const found = new Map();
  for (const item of items) found.set(keyOf(item), [...(found.get(keyOf(item)) ?? []), item]);
  return found;
}

const actorOf = (action) => (action.user_id === null ? `session ${action.session_id}` : action.user_id);
const groups = (actions, key) => [...groupBy(actions, key).values()];
const bySession = (actions) => groups(actions, (action) => action.session_id);
const ratio = (part, whole) => (whole === 0 ? null : part / whole);
const countActors = (actions) => new Set(actions.map(actorOf)).size;

/** The actions that pass, in order, each with its segment. */
function filtered({ actions, users, zone }, { where, startDate, excludeUsers = [], sex, breakdown }) {
  const userOf = (action) => users.find((user) => user.user_id === action.user_id);
  const rows = actions
    .filter((action) => (where?.test(action) ?? true) && !excludeUsers.includes(action.user_id))
    .filter((action) => !startDate || localTime(action.ms, zone) >= startDate);
  const inOrder = (a, b) => a.ms - b.ms || a.seq - b.seq;
  return bySession(rows.sort(inOrder))
    .filter(([first]) => !sex || userOf(first)?.sex === sex)
    .flat()
    .sort(inOrder)
    .map((action) => ({ ...action, segment: { ...userOf(action), ...action }[breakdown] ?? null }));
}

/** The rows that `rowsOf` makes of each segment's items. */
function perSegment(items, breakdown, rowsOf) {
  if (!breakdown) return rowsOf(items);
  return groups(items, (item) => item.segment).flatMap((some) =>
    rowsOf(some).map((row) => ({ segment: some[0].segment, ...row })),
  );
}

function trends(data, actions, { interval = 'day', breakdown }) {
  const periods = periodsOf(actions, interval, data.zone);
  const firsts = new Set(groups(actions, actorOf).map(([first]) => first));
  const lengths = new Map(bySession(actions).map((session) => [session[0], session.length]));
  const trend = perSegment(actions, breakdown, (some) => {
    const inPeriod = groupBy(some, ({ ms }) => periodOf(ms, interval, data.zone));
    return periods.map((period) => {
      const rows = inPeriod.get(period) ?? [];
      const starts = rows.filter((action) => lengths.has(action));
      const payments = rows.filter(({ paid }) => paid);
      const cents = payments.map(({ price, quantity }) => Math.round(price * 100) * (quantity ?? 1));
      return {
        period,
        events: rows.length,
        users: countActors(rows),
        new_users: rows.filter((action) => firsts.has(action)).length,
        sessions: starts.length,
        bounce_rate: ratio(starts.filter((action) => lengths.get(action) === 1).length, starts.length),
        buyers: countActors(payments),
        revenue: data.hasPrice ? cents.reduce((sum, each) => sum + each, 0) / 100 : null,
      };
    });
  });
  return { trend };
}

function matches(action, step) {
  const { event, page, where } = typeof step === 'string' ? { event: step } : step;
  return (
    (event === undefined || action.event === event) &&
    (page === undefined || action.page_id === page) &&
    (where?.test(action) ?? true)
  );
}

function bestAttempt(actions, steps, window) {
  let best = [];
  for (const [i, start] of actions.entries()) {
    if (!matches(start, steps[0])) continue;
    const taken = [start];
    for (const action of actions.slice(i + 1)) {
      const inTime = action.ms - start.ms <= window * 1000;
      if (inTime && taken.length < steps.length && matches(action, steps[taken.length])) taken.push(action);
    }
    if (taken.length > best.length) best = taken;
  }
  return best;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ratio(sorted[Math.floor(middle)] + sorted[Math.ceil(middle)], sorted.length && 2);
}

function funnel(_, actions, { steps, unit = 'user', window = 86_400, breakdown }) {
  const attempts = (unit === 'user' ? groups(actions, actorOf) : bySession(actions))
    .map((own) => bestAttempt(own, steps, window))
    .filter((taken) => taken.length > 0)
    .map((taken) => ({ taken, segment: taken[0].segment }));
  const rates = (some) => {
    const reaching = (i) => some.filter(({ taken }) => taken.length > i);
    return steps.map((_, i) => {
      const ms = median(reaching(i).map(({ taken }) => taken[i].ms - taken[0].ms));
      return {
        step: i + 1,
        units: reaching(i).length,
        step_rate: ratio(reaching(i).length, reaching(i - 1).length),
        overall_rate: ratio(reaching(i).length, some.length),
        median_seconds: ms === null ? null : ms / 1000,
      };
    });
  };
  const isOpen = ({ taken }) => actions.at(-1).ms - taken[0].ms <= window * 1000;
  const pending = (some) =>
    steps.slice(1).map((_, i) => ({
      step: i + 1,
      units: some.filter((attempt) => attempt.taken.length === i + 1 && isOpen(attempt)).length,
    }));
  const dropouts = (some) =>
    some
      .filter(({ taken }) => taken.length < steps.length)
      .map(({ taken }) => {
        const { user_id, session_id } = taken.at(-1);
        const unit_id = String((unit === 'user' ? user_id : null) ?? session_id);
        return { step: taken.length, unit_id, session_id };
      });
  return {
    funnel: perSegment(attempts, breakdown, rates),
    funnel_pending: perSegment(attempts, breakdown, pending),
    funnel_dropout: perSegment(attempts, breakdown, dropouts),
  };
}

function retention({ zone }, actions, { interval = 'week', startEvent, returnEvent }) {
  const periods = periodsOf(actions, interval, zone);
  const periodsWith = (own, event) =>
    own.filter((action) => matches(action, { event })).map(({ ms }) => periodOf(ms, interval, zone));
  const users = groups(actions, actorOf)
    .map((own) => ({ cohort: periodsWith(own, startEvent)[0], returns: periodsWith(own, returnEvent) }))
    .filter(({ cohort }) => cohort);
  const rows = [...groupBy(users, ({ cohort }) => cohort)].flatMap(([cohort, members]) =>
    periods.slice(periods.indexOf(cohort)).map((period, periods_later) => {
      const back = members.filter(({ returns }) => returns.includes(period)).length;
      return { cohort, periods_later, cohort_size: members.length, users: back, rate: back / members.length };
    }),
  );
  return { retention: rows };
}

function paths(_, actions, { depth = 5, start }) {
  const edges = bySession(actions).flatMap((session) => {
    const pages = session
      .flatMap(({ page_id }) => page_id ?? [])
      .filter((page, i, all) => page !== all[i - 1]);
    const first = start === undefined ? 0 : pages.indexOf(start);
    const path = first < 0 ? [] : pages.slice(first);
    return path
      .slice(0, depth)
      .map((page, i) => ({ step: i + 1, from_page: page, to_page: path[i + 1] ?? null }));
  });
  return {
    path_edge: groups(edges, (edge) => JSON.stringify(edge)).map((same) => ({
      ...same[0],
      sessions: same.length,
    })),
  };
}

export const BEHAVIOUR = { trends, funnel, retention, paths };

/** An analysis's tables, with their rows in no particular order. */
export function behaviourTables(module, data, param) {
  return BEHAVIOUR[module](data, filtered(data, param), param);
}
