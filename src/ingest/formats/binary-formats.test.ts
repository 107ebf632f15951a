import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { gzipSync } from 'node:zlib';
import {
  Int32,
  Table,
  tableToIPC,
  TimestampNanosecond,
  makeData,
  Vector,
  vectorFromArray,
} from 'apache-arrow';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { reasonText, ShufflebookError, toJson, typeName } from '../../engine';
import { formats } from '.';
import { fileWith, fixture, readAll, tarOf, workbookOf, zipOf } from './testing';

const cellsOf = (found) => found.records.map((record) => record.cells);

async function unpacked(bytes, name = 'data', signal = undefined) {
  const members = await formats.unpack(fileWith(bytes, name), signal);
  return members && Promise.all(members.map(async (member) => [member.name, await member.content.text()]));
}

describe('Parquet and Arrow', () => {
  test.each(['types.parquet', 'types.feather', 'types.arrows'])(
    '%s keeps its types and values',
    async (name) => {
      const found = await readAll(fixture(name), { pieceBytes: 1 });
      expect(found.columns.map((column, i) => `${column} ${typeName(found.types[i])}`)).toEqual([
        'id bigint',
        'at timestamp',
        'day date',
        'price decimal(22,2)',
        'tags array<int>',
        'shop struct<name:string,open:boolean>',
        'counts map<bigint,double>',
        'kind string',
      ]);
      expect(
        cellsOf(found).map((row) => row.map((value, i) => toJson(value, found.types[i], 'UTC'))),
      ).toEqual([
        [
          '9007199254740993',
          '2024-03-01 09:00:00.123456',
          '1969-12-31',
          '-12345678901234567890.12',
          [1, null, 3],
          { name: '火锅', open: true },
          { 7: 1.5 },
          'pv',
        ],
        Array(8).fill(null),
      ]);
      expect(found.pieces).toHaveLength(name === 'types.arrows' ? 1 : 2);
    },
  );

  test.each(['types.parquet', 'types.feather', 'types.arrows'])('%s is refused when cut short', (name) =>
    expect(readAll(fixture(name).subarray(0, -40))).rejects.toThrow(/Cannot read data: it is damaged/),
  );

  test('a time without a zone stays one, and is cut to microseconds', async () => {
    const at = new Vector([
      makeData({ type: new TimestampNanosecond(), length: 1, data: BigInt64Array.of(-1n) }),
    ]);
    const found = await readAll(tableToIPC(new Table({ at, n: vectorFromArray([3], new Int32()) }), 'file'));
    expect([found.types.map(typeName), cellsOf(found)]).toEqual([['timestamp_ntz', 'int'], [[-1n, 3]]]);
  });

  test('the rows are the same however row groups fall into pieces', async () => {
    const sizes = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 3000 }));
    const data = Array.from({ length: 30 }, (_, i) => i);
    const property = fc.asyncProperty(sizes, async ([rowGroupSize, pieceBytes]) => {
      const bytes = parquetWriteBuffer({ columnData: [{ name: 'n', data, type: 'INT32' }], rowGroupSize });
      const { records } = await readAll(new Uint8Array(bytes), { pieceBytes });
      expect(records).toEqual(data.map((n) => ({ line: n + 1, cells: [n] })));
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

describe('xlsx', () => {
  const sheets = {
    Empty: '',
    Log: `<row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c><c t="inlineStr"><is><t>a_x000A_b</t></is></c></row>
      <row r="4"><c s="1"><v>45351</v></c><c s="2"><v>45352.375057870369</v></c><c s="3"><v>12</v></c><c s="4"><v>0.5</v></c></row>
      <row><c><f>1+1</f><v>0.10000000000000001</v></c><c t="b"><v>1</v></c><c><v>2.05E+18</v></c><c s="1"/></row>`,
    Days: '<row><c s="1"><v>1</v></c></row>',
  };

  test('reads the first sheet that holds anything, with dates as dates', async () => {
    const found = await readAll(workbookOf(sheets));
    expect(found.records).toEqual([
      { line: 2, cells: ['day', null, '火锅 & co', 'a\nb'] },
      { line: 4, cells: ['2024-02-29', '2024-03-01 09:00:05', '12', '12:00:00'] },
      { line: 5, cells: ['0.1', 'true', '2.05E+18', null] },
    ]);
    expect(found.warnings.map((warning) => reasonText(warning))).toEqual([
      'data: only the sheet Log is read, and not Days.',
    ]);
  });

  test('reads a named sheet, from either first day', async () => {
    expect(cellsOf(await readAll(workbookOf(sheets), { sheet: 'Days' }))).toEqual([['1900-01-01']]);
    const from1904 = workbookOf(sheets, '<workbookPr date1904="1"/>');
    expect(cellsOf(await readAll(from1904, { sheet: 'Days' }))).toEqual([['1904-01-02']]);
    await expect(readAll(from1904, { sheet: 'Dys' })).rejects.toThrow(/no sheet "Dys".*Log, Days/);
  });

  test('is no archive', async () => expect(await unpacked(workbookOf(sheets))).toBeUndefined());
});

describe('archives', () => {
  const members = Buffer.concat(['a,b\n', '', '1,火\n'].map((text) => gzipSync(text)));

  test('gzip gives all its members as one file', async () =>
    expect(await unpacked(members, 'log.csv.gz')).toEqual([['log.csv', 'a,b\n1,火\n']]));

  test('zip gives each file', async () =>
    expect(await unpacked(zipOf({ 'day=1/': '', 'day=1/日志.csv': 'a', b: 'b' }), 'logs.zip')).toEqual([
      ['logs.zip/day=1/日志.csv', 'a'],
      ['logs.zip/b', 'b'],
    ]));

  test('tar gives each file', async () => {
    const tar = tarOf({ './logs/a.csv': '火'.repeat(200), b: '' });
    expect(await unpacked(tar, 't')).toEqual([
      ['t/logs/a.csv', '火'.repeat(200)],
      ['t/b', ''],
    ]);
    await expect(unpacked(tar.subarray(0, 1536))).rejects.toThrow(/cut short/);
  });

  test('an archive on disk is unpacked to disk', async () => {
    const folder = mkdtempSync(`${tmpdir()}/archive-`);
    writeFileSync(`${folder}/a`, members);
    const [{ content, size }] = await formats.unpack({
      name: 'a',
      size: members.length,
      content: { path: `${folder}/a` },
    });
    rmSync(folder, { recursive: true });
    expect([readFileSync(content.path, 'utf8'), size]).toEqual(['a,b\n1,火\n', 10]);
  });

  test('a flipped bit or a missing end is refused', async () => {
    const stored = gzipSync('1,2,3\n', { level: 0 });
    stored[16] ^= 1;
    const zip = zipOf({ a: '1,2,3' });
    zip[33] ^= 1;
    for (const bytes of [
      stored,
      Buffer.concat([stored, members]),
      members.subarray(0, -3),
      zip,
      zip.subarray(0, 50),
    ]) {
      await expect(unpacked(bytes)).rejects.toThrow(/damaged or cut short/);
    }
  });

  test('refuses to unpack past the limit', async () => {
    const zip = Buffer.from(zipOf({ a: 'a' }));
    zip.writeUInt32LE(1 << 30, zip.indexOf('PK\x01\x02') + 24);
    await expect(unpacked(zip)).rejects.toThrow(/more than 500 times/);
    const zeros = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(4 << 20))));
    await expect(unpacked(zeros)).rejects.toThrow(/more than 500 times/);
  });

  test('can be stopped', () =>
    expect(unpacked(members, 'a', AbortSignal.abort())).rejects.toMatchObject({ kind: 'cancelled' }));
});

test('mangled files are read or refused with a message', async () => {
  const row = '{"a":[1,{"b":"\\""}],"c":{"d":12345678901234567890}}';
  const originals = [
    Buffer.from(`${row}\n${row}\n`),
    Buffer.from(`[${row},\n${row}]`),
    Buffer.from('1.1.1.1 - - [01/Mar/2024:09:00:05 +0800] "GET /a?b HTTP/1.1" 200 5 "-" "x"\n'.repeat(2)),
    Buffer.concat([gzipSync(row), gzipSync(row)]),
    zipOf({ a: row, b: row }),
    tarOf({ a: row }),
  ];
  const sheet = Buffer.from('<row r="1"><c r="B1" s="2"><v>45352.5</v></c><c t="s"><v>1</v></c></row>');
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 2 })), {
    minLength: 1,
    maxLength: 3,
  });
  const outcomes = new Set();
  const property = fc.asyncProperty(
    fc.constantFrom(sheet, ...originals),
    edits,
    async (original, changes) => {
      const mangled = [...original];
      for (const [at, removed, added] of changes) mangled.splice(at % mangled.length, removed, ...added);
      const bytes =
        original === sheet ? workbookOf({ A: Buffer.from(mangled).toString() }) : Uint8Array.from(mangled);
      try {
        outcomes.add((await unpacked(bytes)) ? 'archive' : (await readAll(bytes, { pieceBytes: 40 }))?.kind);
      } catch (error) {
        expect(error).toBeInstanceOf(ShufflebookError);
        outcomes.add(error.kind);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 600 });
  expect(outcomes).toEqual(new Set(['archive', 'json', 'access-log', 'xlsx', 'input', undefined]));
});
