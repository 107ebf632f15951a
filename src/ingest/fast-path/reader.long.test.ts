import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { rowsOf } from '../../engine';
import { ingestSources, ROWS_SOURCE, surveyPiece } from '../reading/piece-sources';
import { readTables } from '../reading/read-tables';
import { INPUT_TABLES } from '../contract/input-tables';
import { FastPathReader } from './reader';

const DAYS = [
  '2019-07-17',
  '2024-02-29',
  '2024-03-10',
  '2024-11-03',
  '1969-12-31',
  '0001-01-01',
  '9999-12-31',
];
const ODD_CELLS = [
  ...[
    '',
    ' ',
    'null',
    'NULL',
    '\\N',
    '-1',
    '-2',
    '0',
    '00',
    '007',
    '7.0',
    '-1.0',
    'a.0',
    '1e3',
    '2.05E+18',
    'x',
    'NA',
    '(not set)',
    'anonymous',
  ],
  ...[
    '999999999999999',
    '9007199254740993',
    '9223372036854775808',
    '1,2',
    '1,',
    ',1',
    '1,02',
    '[1, 2]',
    '1,null',
  ],
  ...['1.299', '1,299', '12,50', '12.', '.5', '$3.10', '0.1', '1.2.3', '1234567890123.45'],
  ...[' a', 'a ', '\ta', 'a\t', '\u00a0a', 'a\u00a0', '\u3000a', 'a\u3000', '\ufeffa', '手机', 'à', '😀'],
  ...[
    '"',
    '""',
    '""""',
    '"a""b"',
    '"a\\"b"',
    '"a\\"',
    '"a\nb"',
    '"a" ',
    '" a"',
    'a"b',
    '"7"',
    '"null"',
    '"1"2',
  ],
  ...['2023-02-29', '2019-13-01', '2019-7-17', '17.07.2019', '1563350709', '20190717080509', '2019-07-17'],
  ...[
    '24:00:00',
    '08:60:09',
    '08:05:60',
    '8:05:09',
    '08:05:09.5',
    '08:05:09Z',
    '08:05',
    '08:0a:09',
    '08;05:09',
  ].map((clock) => `2019-07-17 ${clock}`),
];
const ODD_BYTES = [0, 1, 9, 10, 13, 32, 34, 44, 45, 46, 47, 48, 54, 57, 58, 59, 92, 124, 127, 0xc2, 0xff];

function randomFile(seed, table) {
  let state = seed;
  const below = (n) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * n);
  const pick = (values) => values[below(values.length)];
  const delimiter = pick([',', ',', ';', '|', '\t', '\x01']);
  const [lineEnd, nothing, quoteAll] = [pick(['\n', '\r\n']), pick(['', 'null', '\\N']), below(4) === 0];
  const textId = pick([undefined, undefined, 'user_id', 'click_product_id']);
  const absent = pick([undefined, undefined, 'date', 'city_id']);
  const names = [
    ...INPUT_TABLES[table].columns.map(({ name }) => name).filter((name) => name !== absent),
    ...pick([[], ['note'], ['shop_id'], ['price', 'quantity'], ['price'], ['quantity']]),
  ];
  names.push(...names.splice(0, pick([0, below(names.length)])));

  const id = () => String(below(10 ** pick([1, 2, 5, 10, 15])));
  const two = (n) => String(below(n)).padStart(2, '0');
  const usual = (name) => {
    if (name === 'date') return pick(DAYS);
    if (name === 'action_time') return `${pick(DAYS)}${pick(' T')}${two(24)}:${two(60)}:${two(60)}`;
    if (name === 'session_id') return `s${id()}`;
    if (name === textId) return `u${id()}`;
    if (name === 'user_id' && table === 'user_info') return id();
    if (below(3) === 0) return name.startsWith('click') ? pick(['-1', nothing]) : nothing;
    if (name === 'price') return `${id().slice(0, 13)}${pick(['', '.00', '.5', `.${two(100)}`])}`;
    if (name === 'quantity') return `${below(9)}${pick(['', '', '.0'])}`;
    if (name === 'age') return String(below(1020));
    if (name.endsWith('_ids')) return Array.from({ length: 1 + below(3) }, id).join(',');
    return name.endsWith('_id') ? id() : pick(['cake', 'rice cooker', '苹果', 'a,b;c|d']);
  };
  const saved = (cell) => (quoteAll || cell.includes(delimiter) ? `"${cell}"` : cell);
  // Some files start with a run of several blocks.
  const rows = below(8) === 0 ? 1400 : 250;
  const lines = [Buffer.from(names.join(delimiter) + lineEnd)];
  for (let row = 0; row < rows; row++) {
    const cells = names.map(usual).map(saved);
    const change = row < rows - 230 ? -1 : below(16);
    if (change === 0 || change === 1) cells[below(cells.length)] = pick([saved, String])(pick(ODD_CELLS));
    const line = Buffer.from(cells.join(delimiter) + lineEnd);
    if (change === 2) line[below(line.length)] = pick(ODD_BYTES.slice(0, below(20) === 0 ? undefined : -2));
    if (change === 3) lines.push(pick([lines[0], pick(lines), Buffer.from(lineEnd)]));
    // The same record, once for each reader.
    if (change === 4) lines.push(Buffer.from(` ${line}`));
    lines.push(line);
  }
  const timeZone = pick(['UTC', 'America/New_York', '+08:00']);
  const corrections = {
    encoding: 'utf-8',
    dateOrder: 'day-first',
    timeZone: pick([timeZone, 'Asia/Shanghai']),
  };
  const input = { name: 'log.csv', table, content: new Blob(lines), corrections };
  return { input, timeZone, pieceBytes: pick([3000, 1 << 20]) };
}

/** All that reading finds out, down to each piece's counts and digests. */
async function outcome({ input, timeZone, pieceBytes }, keeping) {
  const surveys = [];
  const surveyor = async (pieces) => {
    surveys.push(
      ...(await Promise.all(
        pieces.map((piece) => surveyPiece(keeping ? piece : { ...piece, guess: undefined })),
      )),
    );
    return surveys.slice(-pieces.length);
  };
  const { tables, files, warnings } = await readTables([input], {
    timeZone,
    surveyor,
    pieceBytes: () => pieceBytes,
  });
  const [{ source, duplicates }] = tables;
  const rows = [];
  for (const request of source.partitions) {
    for await (const batch of ingestSources[ROWS_SOURCE](request)) rows.push(...rowsOf(batch));
  }
  const text = (value) => JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}n` : each));
  return {
    surveys: surveys.map((survey) => text({ ...survey, kept: undefined })),
    schema: source.schema,
    rows: rows.map(text),
    files,
    warnings,
    duplicates,
  };
}

afterEach(() => vi.restoreAllMocks());

test.each(['\n', '\r'])(
  'a file of many windows, with lines that end in %j and one longer than a window',
  async (end) => {
    const name = (id) => (id === 7000 ? 'x'.repeat(200_000) : `user ${id}`);
    const lines = Array.from({ length: 20_000 }, (_, id) => `${id},${name(id)},n,${id % 90},p,c,male${end}`);
    const content = new Blob([`user_id,username,name,age,professional,city,sex${end}`, ...lines]);
    const input = { name: 'users.csv', table: 'user_info', content };
    const { rows } = await outcome({ input, timeZone: 'UTC', pieceBytes: 1 << 22 }, true);
    expect(rows).toEqual(
      lines.map((_, id) => JSON.stringify([`${id}n`, name(id), 'n', id % 90, 'p', 'c', 'male'])),
    );
  },
);

test.each([
  ['user_visit_action', 40, 1 / 3],
  ['user_info', 16, 1 / 5],
])(
  'for %s the fast path, in one reading or two, gives the rows, problems, warnings and duplicates of the general reader',
  async (table, numRuns, fastShare) => {
    const totals = { rows: 0, twice: 0, once: 0, setAside: 0, duplicates: 0 };
    await fc.assert(
      fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
        const file = randomFile(seed, table);
        vi.spyOn(FastPathReader, 'of').mockReturnValue(undefined);
        const general = await outcome(file, false).catch((error) => error.message);
        for (const readings of ['once', 'twice']) {
          vi.restoreAllMocks();
          const spy = vi.spyOn(FastPathReader.prototype, 'read');
          expect(await outcome(file, readings === 'once').catch((error) => error.message)).toEqual(general);
          for (const { value } of spy.mock.results) totals[readings] += value;
        }
        totals.rows += general.rows?.length ?? 0;
        totals.setAside += general.files?.[0].linesSetAside ?? 0;
        totals.duplicates += general.duplicates ?? 0;
      }),
      { seed: 10, numRuns },
    );
    expect(totals.rows).toBeGreaterThan(150 * numRuns);
    expect(totals.once).toBeGreaterThan(fastShare * totals.rows);
    expect(totals.twice).toBeGreaterThan(1.1 * totals.once);
    expect(totals.setAside).toBeGreaterThan(5 * numRuns);
    expect(totals.duplicates > 5 * numRuns).toBe(table === 'user_visit_action');
  },
);
