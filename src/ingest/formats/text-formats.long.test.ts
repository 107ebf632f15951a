import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { reasonText } from '../../engine';
import { readAll } from './testing';

const cellsOf = (found) =>
  found.records.map((record) => record.cells ?? `${record.line}: ${reasonText(record.cause)}`);

describe('JSON', () => {
  const records = [
    '{"id": 9007199254740993, "user": {"name": "火锅 \\"]}\\\\", "geo": {"city": 7}}, "ids": [12345678901234567890, "a"]}',
    '{"user": null, "id": -1.5, "ok": true, "__proto__": "12345678901234567890"}',
  ];
  const columns = ['id', 'user.name', 'user.geo.city', 'ids', 'ok', '__proto__'];
  const rows = [
    ['9007199254740993', '火锅 "]}\\', '7', '[12345678901234567890,"a"]', null, null],
    ['-1.5', null, null, null, 'true', '12345678901234567890'],
  ];

  test.each([
    ['lines', records.join('\n')],
    ['lines with a mark, CRLF and gaps', `\ufeff${records.join('\r\n\r\n')}\r\n`],
    ['lines in UTF-16', Buffer.from(`\ufeff${records.join('\r')}`, 'utf16le')],
    ['an array', `[${records.join(',')}]`],
    ['an array over many lines', `[\n${records.join(',\n').replaceAll(', ', ',\n  ')}\n]\n`],
    ['one object after another', records.join('\n').replaceAll('{"', '{\n"')],
    ['an envelope', `{"data": [${records.join(',')}]}`],
  ])('flattens %s and keeps every digit', async (_, content) => {
    const found = await readAll(content);
    expect(found.columns).toEqual(columns);
    expect(cellsOf(found)).toEqual(rows);
    expect(found.sample).toEqual(found.records);
  });

  test('makes a row of each nested event', async () => {
    const text = '{"session":4,"events":[{"aid":1,"type":"clicks"},{"aid":2}]}\n{"session":5,"events":7}';
    const found = await readAll(text, { explode: 'events' });
    expect(found.columns).toEqual(['session', 'events.aid', 'events.type']);
    expect(cellsOf(found)).toEqual([
      ['4', '1', 'clicks'],
      ['4', '2', null],
      '2: its "events" is not a list of objects',
    ]);
  });

  test('sets a bad line aside, and reads on', async () => {
    const deep = `{"a":${'['.repeat(100_000)}${']'.repeat(100_000)}}`;
    const long = `{"a":"${'x'.repeat(17 << 20)}"}`;
    const text = ['{"a":1}', '{"a":', '7', deep, long, '{"b.c":1,"b":{"c":2}}', '{"a":"\xff"}', '{"a":2}'];
    expect(cellsOf(await readAll(Buffer.from(text.join('\n'), 'latin1')))).toEqual([
      ['1'],
      '2: it is not valid JSON',
      '3: it is not a JSON object',
      '4: it is nested more than 64 deep, which is the limit',
      '5: it is longer than 16 MiB, which is the limit',
      '6: two of its keys give the same column name',
      '7: it is not UTF-8',
      ['2'],
    ]);
  });

  test('reads what Python and people write for JSON', async () => {
    const found = await readAll('// March\n{"a":NaN,"b":"NaN,}"},\n{"a":-Infinity,}');
    expect(cellsOf(found)).toEqual(['1: it is not valid JSON', [null, 'NaN,}'], ['-Infinity', null]]);
  });

  test('reads a code page, and says so', async () => {
    const found = await readAll(Buffer.from('{"a":"K\xf6ln \x80"}', 'latin1'));
    expect(cellsOf(found)).toEqual([['Köln €']]);
    expect(found.warnings.map((warning) => reasonText(warning))).toEqual([
      'data: it is not UTF-8, and was read as Windows-1252.',
    ]);
  });

  test('sets a bad item of an array aside', async () => {
    const found = await readAll('[{"a":1},\n{"a":x},\nnull,\n{"a":2}]');
    expect(cellsOf(found)).toEqual([['1'], '2: it is not valid JSON', '3: it is not a JSON object', ['2']]);
  });

  test('reports a key that first appears late', async () => {
    const found = await readAll(`${`{"a":"${'x'.repeat(5000)}"}\n`.repeat(300)}{"late":1}`);
    expect([found.columns, found.otherColumns]).toEqual([['a'], ['late']]);
  });

  test.each([
    ['[{"a":1},\n{"a":2,\n{"a":3}', /starts on line 2 is never closed/],
    ['[{"a":1},', /array is never closed/],
    ['[]', /holds no JSON object/],
    [JSON.stringify(Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [i, 1]))), /2000 columns/],
  ])('refuses what it cannot trust (%#)', (text, message) => expect(readAll(text)).rejects.toThrow(message));

  test.each([
    'a,b\n1,2',
    '[1,2,3]\n[4,5,6]',
    '{4f2a},1\n{77b0},2',
    '{"a":1}\t7\n{"a":2}\t8',
    'PAR1,b\n1,2',
    '',
  ])('leaves %j to the reader of delimited text', async (text) =>
    expect(await readAll(text)).toBeUndefined(),
  );

  test('finds the same rows wherever the pieces are cut', async () => {
    const values = fc.array(fc.string({ unit: 'binary', maxLength: 8 }), { minLength: 1, maxLength: 12 });
    const property = fc.asyncProperty(
      values,
      fc.constantFrom('\n', '\r\n', '\n\n'),
      fc.integer({ min: 1, max: 80 }),
      async (all, end, pieceBytes) => {
        const found = await readAll(all.map((a) => JSON.stringify({ a })).join(end), { pieceBytes });
        expect(found.records).toEqual(
          all.map((a, i) => ({ line: 1 + i * (end === '\n\n' ? 2 : 1), cells: [a] })),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test('finds the same rows wherever a read ends', async () => {
    const tail = '{"a":"火\\"\\\\"},\r\n{"a":"]"}]';
    for (let shift = 0; shift < tail.length + 2; shift++) {
      const found = await readAll(`[{"a":"${'x'.repeat((1 << 20) - 10 - shift)}"},${tail}`);
      expect(found.records.slice(1)).toEqual([
        { line: 1, cells: ['火"\\'] },
        { line: 2, cells: [']'] },
      ]);
    }
  });
});
