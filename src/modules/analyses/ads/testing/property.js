// Random logs, and the check that a run and a stream of them give the reference's tables.
import fc from 'fast-check';
import { expect } from 'vitest';
import { importFiles } from '../../../../ingest';
import { query } from '../../../../ingest/testing';
import { runAnalysis } from '../../..';
import { expectTables, fileSource, finished, MIDNIGHT, streamOn, streamTables, until } from './harness';
import { referenceTables } from './reference';

const HOUR = 3_600_000;

const anyEvent = fc.record({
  time: fc.oneof(
    {
      weight: 12,
      arbitrary: fc.integer({ min: -70, max: 25 }).map((minute) => MIDNIGHT + minute * 60_000 + 59_999),
    },
    { weight: 2, arbitrary: fc.constantFrom(MIDNIGHT, MIDNIGHT - 1, MIDNIGHT - 50 * HOUR) },
    { weight: 1, arbitrary: fc.constant(Date.UTC(2200, 0)) },
  ),
  province: fc.constantFrom('北京', "o'x", null),
  city: fc.constantFrom('a', 'b', null),
  user: fc.constantFrom(0, 0, 0, 1, 1, 2, 3, 4, 5, 6, null),
  ad: fc.constantFrom(2, 2, 2, 2, 0, 9, 10, 11),
  click: fc.constantFrom(true, true, true, false),
});

const anyBatch = fc.record({
  lines: fc.oneof(
    fc.integer({ min: 1, max: 8 }),
    fc.integer({ min: 20, max: 70 }),
    fc.integer({ min: 20, max: 70 }),
  ),
  crash: fc.constantFrom('never', 'never', 'before the commit', 'after the commit'),
  lift: fc.boolean(),
});

export const anyCase = fc.record({
  events: fc.array(fc.option(anyEvent, { freq: 30 }), { minLength: 90, maxLength: 120 }),
  threshold: fc.integer({ min: 1, max: 4 }),
  textIds: fc.boolean(),
  batches: fc.array(anyBatch, { minLength: 5, maxLength: 5 }),
});

function eventsOf({ events, textIds }) {
  return events.map((event) => (event && textIds ? { ...event, ad: `ad${event.ad}` } : event));
}

export async function checkRun(engine, one, strategy) {
  const events = eventsOf(one);
  await importFiles(engine, [{ name: 'ads.log', table: 'ad_log', content: fileSource(events).content }]);
  const { tables, columns } = await runAnalysis(
    engine,
    'ads',
    { blacklistThreshold: one.threshold },
    { strategy },
  );
  const rowsOf = (name) => tables[name].map((row) => columns[name].slice(1).map((column) => row[column]));
  expectTables(
    Object.fromEntries(Object.keys(tables).map((name) => [name, rowsOf(name)])),
    referenceTables(events, one.threshold),
  );
}

/** The engine as one tab has it. Once that tab has crashed, nothing more of it reaches the store. */
function tabOver(engine, onBatch) {
  const tab = { crashed: false };
  async function commit(change) {
    if (tab.crashed) throw new Error('The tab is gone.');
    const lines = change.documents?.['streams/ads']?.progress.position.lines;
    const stored = (await engine.catalog.document('streams/ads'))?.progress.position.lines;
    const crash = lines > stored ? onBatch() : 'never';
    if (crash !== 'before the commit') await engine.catalog.commit(change);
    tab.crashed = crash !== 'never';
    if (tab.crashed) throw new Error('The tab is gone.');
  }
  const catalog = new Proxy(engine.catalog, {
    get: (target, key) => (key === 'commit' ? commit : target[key].bind(target)),
  });
  tab.stream = streamOn({ ...engine, catalog });
  return tab;
}

/** Gives how many crashes and lifts it went through. */
export async function checkStream(engine, one, strategy) {
  const events = eventsOf(one);
  const plan = [...one.batches];
  const size = () =>
    engine.session.settings.set('shufflebook.streaming.maxLinesPerBatch', plan[0]?.lines ?? 1000);
  let wantsLift = false;
  function onBatch() {
    const { crash = 'never', lift = false } = plan.shift() ?? {};
    size();
    wantsLift = lift;
    if (lift) tab.stream.control({ action: 'pause' }).catch(() => undefined);
    return crash;
  }

  let tab = tabOver(engine, onBatch);
  const lifts = [];
  let crashes = 0;
  size();
  await tab.stream.control({ action: 'reset' });
  await tab.stream.control({
    action: 'create',
    source: fileSource(events),
    blacklistThreshold: one.threshold,
    strategy,
  });
  for (;;) {
    const { state, position } = await until(tab.stream, (status) => status.state !== 'running');
    if (!tab.crashed && state !== 'paused') break;
    if (tab.crashed) {
      crashes++;
      await tab.stream.close();
      tab = tabOver(engine, onBatch);
    }
    const [[user] = []] = wantsLift
      ? await query(engine, 'SELECT * FROM stream_ad_blacklist ORDER BY 1')
      : [];
    if (user !== undefined) {
      await tab.stream.control({ action: 'lift', userId: user });
      lifts.push({ user, seq: position.lines });
    }
    await (state === 'paused' ? tab.stream.control({ action: 'start' }) : tab.stream.recover());
  }
  const { position, skipped } = await finished(tab.stream);
  await tab.stream.close();
  expect(position.lines).toBe(events.length);
  expect(skipped.count).toBe(events.filter((event) => !event || event.time > Date.now()).length);
  expectTables(await streamTables(engine), referenceTables(events, one.threshold, lifts));
  return { crashes, lifts: lifts.length };
}
