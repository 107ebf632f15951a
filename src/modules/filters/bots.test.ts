import { afterAll, expect, test } from 'vitest';
import { STRING } from '../../engine';
import { importFiles } from '../../ingest';
import { fileOf, query, startImportingEngine } from '../../ingest/testing';
import { stringLiteral } from '../script/sql-text';
import { runAnalysis } from '..';
import { agentSourceOf, isCrawler } from './crawlers';

const engine = await startImportingEngine();
afterAll(() => engine.close());

const CHROME =
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/124.0 Safari/537.36';
const GOOGLEBOT = 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)';

/** A session with `count` actions, of which the i-th is `secondOf(i)` seconds into the day. */
function visit(session_id, user_id, count, secondOf) {
  return Array.from({ length: count }, (_, i) => ({
    session_id,
    user_id,
    page_id: 1,
    action_time: new Date(Date.UTC(2024, 0, 1, 0, 0, secondOf(i)))
      .toISOString()
      .slice(0, 19)
      .replace('T', ' '),
  }));
}

async function sessionsLeft(param, strategy) {
  const { tables, warnings } = await runAnalysis(engine, 'sessions', param, { strategy });
  return { left: tables.session_random_extract.map((row) => row.session_id).sort(), warnings };
}

test('the rule on rate leaves out scrapers, and keeps baskets and coarse times', async () => {
  await importFiles(engine, [
    fileOf('user_visit_action', [
      ...visit('scraper', 1, 200, (i) => Math.floor(i / 10)),
      ...visit('scraper-again', 1, 1, () => 50_000),
      ...visit('bursts', 2, 240, (i) => 3600 * Math.floor(i / 20) + (i % 20)),
      ...visit('poller', 3, 720, (i) => 60 * i),
      ...visit('guest-scraper', null, 60, (i) => i),
      ...visit('guest', null, 59, (i) => i),
      ...visit('other-guest', null, 59, (i) => i),
      ...visit('basket', 4, 600, (i) => 10 * Math.floor(i / 200)),
      ...visit('hourly', 5, 2400, (i) => 3600 * (i % 24)),
      ...visit('daily', 6, 500, () => 0),
      ...visit('keen', 7, 400, (i) => 5 * i),
    ]),
  ]);
  const left = ['basket', 'daily', 'guest', 'hourly', 'keen', 'other-guest'];
  for (const strategy of ['tuned', 'baseline']) {
    expect(await sessionsLeft({ excludeBots: true }, strategy)).toEqual({
      left,
      warnings: [
        expect.stringMatching(
          /261 actions of 2 bots.*one minute.*user 1 \(201 actions\), session guest-scraper \(60 actions\)/,
        ),
        expect.stringMatching(/240 actions of 1 bot.*most of their actions.*user 2 /),
        expect.stringMatching(/720 actions of 1 bot.*minutes of one day.*user 3 /),
      ],
    });
  }
  // The scraper's one late action is all that this condition leaves of it.
  const late = await sessionsLeft({ excludeBots: true, where: 'hour(action_time) = 13' });
  expect(late.left).toEqual(['hourly']);
});

test('users that hold their agent are found by it, and can be left out despite its commas', async () => {
  const crawlers = Array.from({ length: 12 }, (_, i) =>
    visit(`c${i}`, `10.0.0.${i} Crawler${i}/1.0`, 1, () => 0),
  );
  await importFiles(engine, [
    fileOf('user_visit_action', [
      ...crawlers.flat(),
      ...visit('google', `2001:db8::1 ${GOOGLEBOT}`, 2, (i) => i),
      ...visit('person', `10.0.1.1 ${CHROME}`, 1, () => 0),
      ...visit('office', `10.0.1.2 ${CHROME}`, 1, () => 0),
      ...visit('named', 'Rob the robot', 1, () => 0),
    ]),
  ]);
  const { left, warnings } = await sessionsLeft({ excludeBots: true, excludeUsers: [`10.0.1.2 ${CHROME}`] });
  expect(left).toEqual(['named', 'person']);
  expect(warnings[0]).toMatch(
    /^Left out 14 actions of 13 known crawlers.*Googlebot.*\(2 actions\).*and 3 more\.$/,
  );
});

test('crawlers and scripts are told from browsers and apps', async () => {
  const bots = [
    GOOGLEBOT,
    'Mozilla/5.0+(compatible;+bingbot/2.0)',
    'curl/8.5.0',
    'python-requests/2.31',
    'axios/1.6',
  ];
  const people = [
    CHROME,
    CHROME.replaceAll(' ', '+'),
    'Mozilla/5.0 (iPhone; CPU iPhone OS 17_4 like Mac OS X) AppleWebKit/605.1.15 Version/17.4 Mobile/15E148 Safari/604.1',
    'Mozilla/5.0%20(Linux;%20Android%209;%20CUBOT%20X19)%20Chrome/90.0',
    'Mozilla/5.0',
    'Firefox',
    'okhttp/4.12.0',
    '-',
    '',
  ];
  const agents = [...bots, ...people].map((agent) => `(${stringLiteral(agent)})`);
  const found = await query(
    engine,
    `SELECT agent FROM VALUES ${agents.join()} AS t(agent) WHERE ${isCrawler('agent')}`,
  );
  expect(found.flat().sort()).toEqual(bots.sort());
});

test.each([
  [['cs(User-Agent)'], '`cs(User-Agent)`'],
  [['context.userAgentData.platform', 'context.userAgent'], '`context.userAgent`'],
  [['properties.$raw_user_agent'], '`properties.$raw_user_agent`'],
  [['agent', 'referer'], '`agent`'],
  [['agent'], undefined],
])('among %j the agent is in %s', (names, column) => {
  expect(agentSourceOf(names.map((name) => ({ name, type: STRING })))?.column).toBe(column);
});
