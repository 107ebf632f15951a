import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { reasonText } from '../../engine';
import { readAll } from '../formats/testing';
import { read as readTable } from '../testing/read';
import { previewInputs } from './preview';

const AGENT = 'Mozilla/5.0 (X11; Linux) Fox/9';
const [LOCAL, ISO] = ['01/Mar/2024:09:00:05 +0000', '2024-03-01T09:00:05Z'];
const VISITORS = ['203.0.113.7', '2001:db8::8', '203.0.113.9'];
const REQUEST = '"GET /tea?cups=2 HTTP/1.1"';
const AFTER = `[${LOCAL}] ${REQUEST} 200 512 "-" "${AGENT}"`;
const combined = (address) => `${address} - - ${AFTER}`;
const withPort = (address) => `${address}:40702`;
const json = JSON.stringify;
const logOf = (line, head = '') => head + VISITORS.map((address) => `${line(address)}\n`).join('');

const nginxJson = (remote_addr, more = {}) =>
  json({
    time_local: LOCAL,
    remote_addr,
    remote_user: '-',
    request: REQUEST.slice(1, -1),
    status: '200',
    request_time: 0.1,
    http_user_agent: AGENT,
    ...more,
  });
const elb = (address) =>
  `${ISO} app/lb/1 ${withPort(address)} 10.0.0.1:80 0.001 0.02 0.000 200 200 210 512 "GET https://shop.example:443/tea?cups=2 HTTP/1.1" "${AGENT}" - -`;
const HOST = { host: 'shop.example' };
const PROXIED = { proxy_addr: '10.0.0.2' };

/** Each writes the same request, and may add to what is expected of its first row. */
const LOGS = {
  combined: [combined, { bytes: 512, protocol: 'HTTP/1.1' }],
  'a host': [(a) => `shop.example ${combined(a)}`, HOST],
  'a host and port': [(a) => `shop.example:443 ${combined(a)}`, HOST],
  'a host as lighttpd writes it': [(a) => `${a} shop.example - ${AFTER}`, HOST],
  'a host at the end': [(a) => `${combined(a)} shop.example 0.25`, { ...HOST, extra_2: 0.25 }],
  'RFC 3164': [(a) => `<190>Mar  1 09:00:05 10.0.0.5 nginx[7]: ${combined(a)}`, { log_source: '10.0.0.5' }],
  'RFC 5424': [(a) => `<190>1 ${ISO} edge nginx 7 - [a b="c\\]"] ${combined(a)}`, { log_source: 'edge' }],
  journald: [(a) => `2024-03-01T09:00:05+0000 edge web[7]: shop.example ${combined(a)}`, HOST],
  compose: [(a) => `\x1b[36mweb-1   |\x1b[0m ${ISO} ${combined(a)}`, { log_source: 'web-1' }],
  kubectl: [(a) => `[pod/web-7/nginx] ${ISO} ${combined(a)}`, { log_source: 'pod/web-7/nginx' }],
  CRI: [(a) => `${ISO} stdout F ${nginxJson(a)}`],
  'an unknown prefix': [(a) => `INFO 17 >> ${combined(a)}`],
  grep: [(a) => `logs/access.log.1:${combined(a)}`],
  Docker: [(a) => json({ log: `${combined(a)}\n`, stream: 'stdout', time: ISO })],
  'Docker around JSON': [(a) => json({ log: `${nginxJson(a)}\n`, stream: 'stdout', time: ISO })],
  'a proxy': [(a) => `${combined('10.0.0.2')} "${a}, 10.0.0.1"`, PROXIED],
  'a proxy, with keys': [(a) => `${combined('10.0.0.2')} rt=0.5 ua="10.0.0.9:80" xff="${a}"`, PROXIED],
  'a proxy after the visitor': [(a) => `${a} ${combined('10.0.0.2')}`, PROXIED],
  'a proxy before the visitor': [(a) => `10.0.0.2 ${combined(a)}`, PROXIED],
  'a proxy, with a quoted list first': [(a) => `"${a}, 10.0.0.1" ${combined('10.0.0.2')}`, PROXIED],
  'a list for an address': [(a) => combined(`${a}, 10.0.0.1`)],
  'a CDN': [(a) => `${combined('198.51.100.1')} 0.2 "${a}"`, { proxy_addr: '198.51.100.1' }],
  "the server's own address": [(a) => `${combined(a)} "10.0.0.9"`, { extra_1: '10.0.0.9' }],
  'nginx JSON': [
    (a) => nginxJson('10.0.0.2', { http_x_forwarded_for: a }),
    { ...PROXIED, request_time: 0.1 },
  ],
  Caddy: [
    (a) =>
      json({
        ts: 1709283605.0,
        msg: 'handled request',
        request: {
          remote_ip: a,
          method: 'GET',
          host: 'shop.example',
          uri: '/tea?cups=2',
          headers: { 'User-Agent': [AGENT] },
        },
        user_id: '',
        size: 512,
        status: 200,
      }),
    { ...HOST, bytes: 512 },
  ],
  Traefik: [
    (a) =>
      json({
        ClientAddr: withPort(a),
        ClientHost: a,
        DownstreamStatus: 200,
        OriginStatus: 502,
        RequestHost: 'shop.example',
        RequestMethod: 'GET',
        RequestPath: '/tea?cups=2',
        StartUTC: ISO,
        'request_User-Agent': AGENT,
        time: '2024-03-01T09:00:09Z',
      }),
    HOST,
  ],
  'Google Cloud': [
    (a) =>
      json({
        httpRequest: {
          requestMethod: 'GET',
          requestUrl: 'https://shop.example/tea?cups=2',
          status: 200,
          userAgent: AGENT,
          remoteIp: a,
          serverIp: '10.0.0.9',
        },
        timestamp: ISO,
      }),
    HOST,
  ],
  Cloudflare: [
    (a) =>
      json({
        ClientIP: a,
        ClientRequestMethod: 'GET',
        ClientRequestURI: '/tea?cups=2',
        ClientRequestUserAgent: AGENT,
        EdgeResponseStatus: 200,
        EdgeStartTimestamp: '1709283605000000000',
      }),
  ],
  logfmt: [
    (a) => `time=${ISO} level=info remote_ip=${a} method=GET uri=/tea?cups=2 status=200 ua="${AGENT}" took=3`,
    { level: 'info', took: 3 },
  ],
  "Heroku's router": [
    (a) =>
      `2024-03-01T17:00:05.000000+08:00 heroku[router]: at=info method=GET path="/tea?cups=2" host=shop.example fwd="${a},10.0.0.1" dyno=web.1 status=200 bytes=512 ua="${AGENT}"`,
    { ...HOST, dyno: 'web.1', bytes: 512 },
  ],
  LTSV: [
    (a) =>
      `host:${a}\tuser:-\ttime:[${LOCAL}]\treq:${REQUEST.slice(1, -1)}\tstatus:200\tsize:512\tua:${AGENT}\tvhost:shop.example\treqtime:0.1`,
    { ...HOST, bytes: 512, reqtime: 0.1 },
  ],
  'LTSV whose host is the server': [
    (a) =>
      `time:${ISO}\tremote_addr:${a}\thost:shop.example\tmethod:GET\turi:/tea?cups=2\tstatus:200\tua:${AGENT}`,
    HOST,
  ],
  IIS: [
    (a) => `2024-03-01 09:00:05 GET /tea cups=2 10.0.0.2 ${AGENT.replaceAll(' ', '+')} 200 ${a},+10.0.0.1`,
    PROXIED,
    '#Version: 1.0\n#Fields: date time cs-method cs-uri-stem cs-uri-query c-ip cs(User-Agent) sc-status X-Forwarded-For\n',
  ],
  CloudFront: [
    (a) =>
      `2024-03-01 09:00:05 ${a} GET d1.cdn.example /tea 200 ${AGENT.replaceAll(' ', '%20')} cups=2 shop.example -`.replaceAll(
        ' ',
        '\t',
      ),
    HOST,
    '#Fields: date time c-ip cs-method cs(Host) cs-uri-stem sc-status cs(User-Agent) cs-uri-query x-host-header x-forwarded-for\n',
  ],
  ALB: [(a) => `h2 ${elb(a)} arn:tg/1 "Root=1-5" "shop.example" "-" 0`, { ...HOST, trace_id: 'Root=1-5' }],
  ELB: [elb, { ...HOST, bytes: 512 }],
  S3: [
    (a) =>
      `79a5 teas [${LOCAL}] ${a} - 3E57 REST.GET.OBJECT tea ${REQUEST} 200 - 512 512 7 - "-" "${AGENT}" -`,
    { bucket: 'teas' },
  ],
  HAProxy: [
    (a) =>
      `Mar  1 09:00:05 lb haproxy[14]: ${withPort(a)} [01/Mar/2024:09:00:05.000] in~ web/s1 1/0/3/6/10 200 512 - - ---- 1/1/1/1/0 0/0 {shop.example|${AGENT}} ${REQUEST}`,
    { ...HOST, backend: 'web' },
  ],
  Envoy: [
    (a) => `[${ISO}] ${REQUEST} 200 - 0 512 22 20 "${a}" "${AGENT}" "cc21" "shop.example" "10.0.2.1:80"`,
    HOST,
  ],
  Istio: [
    (a) =>
      `[${ISO}] ${REQUEST} 200 - via_upstream - "-" 0 512 4 4 "-" "${AGENT}" "cc21" "shop.example:80" "10.0.2.1:80" outbound|80||web 10.0.1.2:3765 10.0.4.1:80 ${withPort(a)} - default`,
    HOST,
  ],
  'ingress-nginx': [
    (a) => `${combined(a)} 81 0.004 [shop-80] [] 10.0.1.1:80, 10.0.1.2:80 0, 512 0.001, 0.003 502, 200 f3a`,
    { upstream_status: '502, 200' },
  ],
};

/** With the log's own columns in its records. */
async function read(content, options = undefined) {
  const table = await readTable(content, options);
  return { ...table, records: table.records.map((record, i) => ({ ...record, ...table.extras[i] })) };
}

async function expectRequests(content, first = {}, corrections = undefined) {
  const { name, records, files } = await read(content, { corrections, pieceBytes: 100 });
  const request = {
    action_time: '2024-03-01 09:00:05',
    page_id: '/tea',
    method: 'GET',
    status: 200,
    query: 'cups=2',
    user_agent: AGENT,
  };
  expect(files[0].setAside).toEqual([]);
  expect(name).toBe('user_visit_action');
  expect(records).toMatchObject(VISITORS.map((address) => ({ ...request, user_id: `${address} ${AGENT}` })));
  expect(records[0]).toMatchObject(first);
}

async function preview(content, corrections = undefined) {
  const input = { name: 'access.log', content: new Blob([content]), corrections };
  return (await previewInputs([input], { timeZone: 'UTC', pieceBytes: () => 1 << 20 }))[0];
}

test.each(Object.entries(LOGS))('%s', (_, [line, first, head]) => expectRequests(logOf(line, head), first));

test('an array of JSON requests', () =>
  expectRequests(
    json(
      VISITORS.map((a) => JSON.parse(nginxJson(a))),
      null,
      2,
    ),
  ));

test('common and combined lines may be mixed, and others are set aside', async () => {
  const log = [
    '10.0.0.1 - ann lee [01/Mar/2024:09:00:05 +0800] "GET /cart?id=7&x=? HTTP/1.1" 200 512',
    'shop.example:443 ::1 - - [2/Dec/2024:23:59:59 -0500] "POST http://shop.example/pay HTTP/2.0" 302 - "/cart" "Fox \\"9\\"" 0.02',
    '10.0.0.2 - - [01/Mar/2024:09:00:06 +0000] "-" 408 0 "-" "-"',
    '10.0.0.2 - - [01/Mar/2024:09:00:06 +0000] "GET / HTTP/1.1" 200 0 "-" "Fo',
    'restarting',
  ].join('\n');
  for (const pieceBytes of [1, 100, 1000]) {
    const { records } = await readAll(log, { pieceBytes });
    expect(
      records.map(({ line, cells, cause }) => cells?.join('|') ?? `${line}: ${reasonText(cause)}`),
    ).toEqual([
      '10.0.0.1|ann lee|2024-03-01 09:00:05+0800|GET|/cart|id=7&x=?|HTTP/1.1|200|512||||',
      '::1||2024-12-02 23:59:59-0500|POST|/pay||HTTP/2.0|302||/cart|Fox "9"|shop.example|0.02',
      '3: its request names no method and path',
      '4: its referrer or user agent is cut short',
      '5: it is not in the common or the combined log format',
    ]);
  }
});

test("an application's lines among its router's are set aside", async () => {
  const others = ['Listening on port 80', 'level=info msg=started', 'at=info method=GET path="/cut'];
  const log =
    logOf(LOGS["Heroku's router"][0]).repeat(2) +
    others.map((text) => `${ISO} app[web.1]: ${text}\n`).join('');
  const { records } = await readAll(log);
  expect(records.flatMap(({ line, cause }) => (cause ? `${line}: ${reasonText(cause)}` : []))).toEqual([
    '7: it is not a list of key=value',
    '8: its request names no method and path',
    '9: it is not a list of key=value',
  ]);
});

test("rsyslog's repeated messages count as often as they came", async () => {
  const prefix = 'Mar  1 09:00:05 edge nginx: ';
  const log = `${prefix}${combined('::1')}\n${prefix}message repeated 3 times: [ ${combined('::1')}]\n`;
  expect((await read(log)).rows).toHaveLength(4);
});

test('#Fields may change anywhere, however the file is cut', async () => {
  const log = [
    '#Fields: date time c-ip cs-uri-stem',
    ...Array(3).fill('2024-03-01 09:00:05 203.0.113.7 /a'),
    '#Software: restarted',
    '#Fields: date time cs-uri-stem c-ip time-taken',
    ...Array(3).fill('2024-03-01 09:00:06 /b 203.0.113.9 15'),
  ].join('\r\n');
  for (const pieceBytes of [1, 50, 90, 1000]) {
    const { records } = await read(log, { pieceBytes, timeZone: 'Asia/Tokyo' });
    expect(records).toMatchObject([
      ...Array(3).fill({ page_id: '/a', remote_addr: '203.0.113.7', action_time: '2024-03-01 09:00:05' }),
      ...Array(3).fill({ page_id: '/b', remote_addr: '203.0.113.9', time_taken: 15 }),
    ]);
  }
});

describe('the visitor', () => {
  const proxied = logOf(LOGS['a proxy'][0]);

  test('is said to be forwarded, and can be corrected', async () => {
    expect(await preview(proxied)).toMatchObject({
      choices: { visitor: 'forwarded-for' },
      warnings: [expect.stringContaining('first address in X-Forwarded-For')],
    });
    const { records } = await read(proxied, { corrections: { visitor: 'remote-addr' } });
    expect(records.map((row) => row.remote_addr)).toEqual(Array(3).fill('10.0.0.2'));
  });

  test('is not what a few direct clients claim', async () => {
    const log = `${logOf((a) => `${combined(a)} "-"`)}${combined('198.51.100.4')} "8.8.4.4"\n`;
    expect((await read(log)).records.at(-1).remote_addr).toBe('198.51.100.4');
  });

  test('is found if the proxy comes later', async () => {
    const { records } = await read(`${combined('10.0.0.2')}\n`.repeat(1000) + proxied.repeat(5));
    expect(records.at(-1).remote_addr).toBe(VISITORS[2]);
  });

  test('is doubted if all requests come from one private address', async () => {
    const { warnings } = await preview(`${combined('172.17.0.1')}\n`.repeat(30));
    expect(warnings).toEqual([expect.stringContaining('all come from 172.17.0.1')]);
  });
});

describe('other ways to read it', () => {
  test('a plain table has every line, and JSON its own keys', async () => {
    const log = `${logOf(LOGS.ALB[0])}h2 ${elb('::1').replace(/"GET.*?"/, '"- - - "')}\n`;
    expect((await read(log, { table: 't' })).rows).toHaveLength(4);
    expect((await read(logOf(nginxJson), { table: 't' })).types).toHaveProperty('http_user_agent');
  });

  test('a mapping may name `referer`, or the keys of JSON', async () => {
    const referred = logOf(combined).replaceAll('"-"', '"/from"');
    const byReferrer = await read(referred, { corrections: { mapping: { page_id: 'referer' } } });
    expect(byReferrer.records[0].page_id).toBe('/from');
    const mapping = { user_id: 'request.remote_ip', page_id: 'request.uri' };
    const byKeys = await read(logOf(LOGS.Caddy[0]), { corrections: { mapping } });
    expect(byKeys.records[0]).toMatchObject({ user_id: VISITORS[0], page_id: '/tea?cups=2' });
  });

  test('events with their own users are no access log', async () => {
    const log = logOf((ip) => json({ time: ISO, ip, user_id: 7, url: '/tea', method: 'GET' }));
    expect((await read(log)).records[0].user_id).toBe(7);
  });
});

describe('a format string', () => {
  const piped = (a) => `${ISO}|${a}|GET|/tea?cups=2|200|${AGENT}|s1`;

  test.each([
    [
      '$time_iso8601|$remote_addr|$request_method|$uri$is_args$args|$status|$http_user_agent|${cookie_cart}',
      piped,
      { cookie_cart: 's1' },
    ],
    [
      `log_format timed escape=default '$msec $host$request_uri $request_method '\n  '$status $http_user_agent $http_x_forwarded_for';`,
      (a) => `web-1  | 1709283605.000 shop.example/tea?cups=2 GET 200 ${AGENT} ${a}`,
      HOST,
    ],
    [
      String.raw`LogFormat "%v\t%{%d.%m.%Y %T}t.%{msec_frac}t %{%z}t %h \"%m %U%q\" %>s \"%{User-Agent}i\" %D" mine`,
      (a) => `shop.example\t01.03.2024 10:00:05.000 +0100 ${a} "GET /tea?cups=2" 200 "${AGENT}" 90`,
      { ...HOST, request_microseconds: 90 },
    ],
    ['%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-agent}i"', combined, {}],
  ])('%s', (logFormat, line, first) => expectRequests(logOf(line), first, { logFormat }));

  test.each([
    ['combined', 'has no variable'],
    ['%h %t %J', "has %J, which is not one of Apache's directives"],
    ['$remote_addr $request', 'has no time'],
    ['$msec $remote_user$status', 'has nothing between $remote_user and $status'],
    ['$time_iso8601|$remote_addr|$status', /Line 1: it has "GET.* where the format has \$status/],
    ['$time_iso8601|$remote_addr|', 'Line 1: it goes on after the format ends'],
  ])('%s is refused, and stays in the preview', async (logFormat, message) => {
    await expect(read(logOf(piped), { corrections: { logFormat } })).rejects.toThrow(message);
    expect((await preview(logOf(piped), { logFormat })).choices.logFormat).toBe(logFormat);
  });

  test('is asked for, so that no line becomes a header', async () => {
    const log = logOf((a) => `web ${a} ${ISO} ${REQUEST} 200`);
    for (const table of [undefined, 't']) await expect(read(log, { table })).rejects.toThrow('--log-format');
  });

  test('with many free variables does not backtrack', async () => {
    const logFormat = `$msec ${Array.from({ length: 200 }, (_, i) => `$v${i}`).join(' ')} end`;
    await expect(read(`1709283605 ${'a '.repeat(2000)}\n`, { corrections: { logFormat } })).rejects.toThrow(
      'does not fit',
    );
  });
});

test('a damaged line becomes one record, and changes no other', async () => {
  const marks = [
    '"',
    '\\',
    ' ',
    '[',
    ']',
    '{',
    ',',
    ':',
    '-',
    '|',
    '=',
    '\t',
    'é',
    '',
    ' '.repeat(5000),
    '\\'.repeat(5001),
  ];
  const edit = fc.tuple(fc.nat(400), fc.nat(12), fc.constantFrom(...marks));
  const damage = fc.tuple(
    fc.constantFrom(...Object.values(LOGS)),
    fc.array(edit, { minLength: 1, maxLength: 4 }),
  );
  const property = fc.asyncProperty(damage, async ([[line, , head], edits]) => {
    const whole = logOf(line, head) + logOf(line).repeat(3);
    const damaged = edits.reduce((text, [place, cut, mark]) => {
      const at = place % text.length;
      return text.slice(0, at) + mark + text.slice(at + cut);
    }, line(VISITORS[0]));
    const [before, after] = [await readAll(whole), await readAll(`${whole}${damaged}\n`)];
    const requests = ({ records }) => records.slice(0, 12).map(({ cells }) => cells.slice(0, 9));
    expect(after.records).toHaveLength(13);
    expect(requests(after)).toEqual(requests(before));
  });
  await fc.assert(property, { seed: 19, numRuns: 200 });
});
