// The expected rows and types are those that Spark 4 gives for the same files.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Settings, structOf, typeName, type Engine, type FileRequest, type StructType } from '../../engine';
import { query, startImportingEngine } from '../testing';
import { fileReader, UserFiles } from '.';

const folder = mkdtempSync(join(tmpdir(), 'spark-files-'));
let engine: Engine;
let count = 0;

beforeAll(async () => void (engine = await startImportingEngine()));
afterAll(async () => {
  await engine.close();
  rmSync(folder, { recursive: true });
});

function file(content: string | Uint8Array, name = `file-${++count}`): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

async function columns(ddl: string): Promise<Partial<FileRequest>> {
  const { schema } = await engine.session.sql(`SELECT CAST(NULL AS STRUCT<${ddl} >)`);
  return { schema: (schema[0].type as StructType).fields };
}

async function read(format: string, path: string, options = {}, more: Partial<FileRequest> = {}) {
  const request = { format, paths: [path], options, timeZone: 'UTC', ...more };
  const source = await fileReader(engine, new UserFiles(false))(request, {});
  engine.session.defineSource('files', source);
  const rows = await query(engine, 'SELECT * FROM files');
  return { schema: typeName(structOf(source.schema)).slice(7, -1), rows, tasks: source.partitions.length };
}

const HEADER = { header: 'true' };
const INFER = { ...HEADER, inferschema: 'true' };

describe('text', () => {
  test('gives every line once and in order, wherever the splits fall', async () => {
    const path = file('\ufeffé1\r\n\r\nb\rc\n\n d');
    for (const partitions of [1, 2, 3, 7, 100]) {
      const { rows, tasks } = await read('text', path, {}, { partitions });
      expect(rows.flat()).toEqual(['é1', '', 'b', 'c', '', ' d']);
      expect(tasks).toBeGreaterThanOrEqual(Math.min(partitions, 17));
    }
  });

  test('obeys wholetext and lineSep, and does not split gzip', async () => {
    expect((await read('text', file('a\nb\n'), { wholetext: 'true' })).rows).toEqual([['a\nb\n']]);
    expect((await read('text', file('a::b\n::'), { linesep: '::' })).rows).toEqual([['a'], ['b\n']]);
    const packed = await read('text', file(gzipSync('a\nb\n'), 'lines.gz'), {}, { partitions: 4 });
    expect(packed).toMatchObject({ rows: [['a'], ['b']], tasks: 1 });
  });
});

describe('csv', () => {
  test('escapes with a backslash, and keeps stray quotes', async () => {
    const path = file('"x,y","a\\"b","say ""hi"""\n"",, "z" \n\n"ab"cd,"open,b\n');
    expect(await read('csv', path)).toMatchObject({
      schema: '_c0:string,_c1:string,_c2:string',
      rows: [
        ['x,y', 'a"b', '"say ""hi"""'],
        [null, null, ' "z" '],
        ['"ab"cd', 'open,b', null],
      ],
    });
  });

  test('takes a NUL for a character', async () => {
    expect((await read('csv', file('a name\0,another\n'))).rows).toEqual([['a name\0', 'another']]);
  });

  test('names empty and repeated headers', async () => {
    expect((await read('csv', file('id,,ID, y\n'), HEADER)).schema).toBe(
      'id0:string,_c1:string,ID2:string, y:string',
    );
  });

  test('infers types across splits', async () => {
    const path = file(
      'i,l,d,b,day,ts,s,n\n1,1,1,true,2020-01-02,2020-01-02,1,NA\n007,3000000000, 2,FALSE,,2020-01-02 03:04:05,x,\n',
    );
    const settings = new Settings({ 'spark.sql.files.maxPartitionBytes': '30' });
    const { schema, rows, tasks } = await read('csv', path, { ...INFER, nullvalue: 'NA' }, { settings });
    expect(schema).toBe('i:int,l:bigint,d:double,b:boolean,day:date,ts:timestamp,s:string,n:string');
    expect(rows[1]).toEqual([7, 3_000_000_000, 2, false, null, '2020-01-02 03:04:05', 'x', null]);
    expect([rows.length, tasks]).toEqual([2, 4]);
  });

  test('reads records that span lines, in another encoding', async () => {
    const path = file(Buffer.from('#c\r\na;b\r\n"é ""q""\r\nr"; 1/2/2020\r\n', 'latin1'));
    const options = {
      ...INFER,
      delimiter: ';',
      escape: '"',
      multiline: 'true',
      comment: '#',
      encoding: 'ISO-8859-1',
    };
    const { rows } = await read('csv', path, {
      ...options,
      dateformat: 'M/d/yyyy',
      ignoreleadingwhitespace: 'true',
    });
    expect(rows).toEqual([['é "q"\nr', '2020-01-02']]);
  });

  test('keeps, drops or refuses malformed records', async () => {
    const path = file('1,a\n 2,b\n3\n');
    const schema = await columns('n int, s string, _corrupt_record string');
    expect((await read('csv', path, {}, schema)).rows).toEqual([
      [1, 'a', null],
      [null, 'b', ' 2,b'],
      [3, null, '3'],
    ]);
    expect((await read('csv', path, { mode: 'dropMalformed' }, schema)).rows).toEqual([[1, 'a', null]]);
    await expect(read('csv', path, { mode: 'FAILFAST' }, schema)).rejects.toThrow(
      '`n` is no INT in the record  2,b',
    );
  });
});

describe('json', () => {
  test('infers sorted and nested fields, and keeps corrupt lines', async () => {
    const path = file(
      '{"b":1,"a":{"y":[1,2.5],"x":null},"e":{},"m":1.50}\n\n[{"b":2},{"m":{"k": 1}}]\n{"b":\n',
    );
    expect(await read('json', path)).toMatchObject({
      schema: '_corrupt_record:string,a:struct<x:string,y:array<double>>,b:bigint,m:string',
      rows: [
        [null, { x: null, y: [1, 2.5] }, 1, '1.50'],
        [null, null, 2, null],
        [null, null, null, '{"k": 1}'],
        ['{"b":', null, null, null],
      ],
    });
  });

  test('keeps the fields that fit a given schema', async () => {
    const path = file('[\n{"i":"1","s":{"x":"bad","y":2},"a":[1,"x"],"t":5}\n]');
    const schema = await columns('i int, s struct<x:int,y:int>, a array<int>, t timestamp');
    const { rows } = await read('json', path, { multiline: 'true' }, schema);
    expect(rows).toEqual([[null, { x: null, y: 2 }, null, '1970-01-01 00:00:05']]);
  });
});

test('parquet is split by row groups, and read by name', async () => {
  const data = Array.from({ length: 100 }, (_, i) => i);
  const path = file(
    new Uint8Array(
      parquetWriteBuffer({ columnData: [{ name: 'n', data, type: 'INT32' }], rowGroupSize: 15 }),
    ),
  );
  const { rows } = await read(
    'parquet',
    path,
    {},
    { ...(await columns('z string, N bigint')), partitions: 3 },
  );
  expect(rows).toEqual(data.map((n) => [null, n]));
  await expect(read('parquet', path, {}, await columns('n string'))).rejects.toThrow('`n` is INT');
});

describe('paths', () => {
  test('folders give partition columns, and globs choose files', async () => {
    file('v\n1\n', 'p/y=2020/c=a%20b/1.csv');
    file('v\n2\n3\n', 'p/y=2021/c=__HIVE_DEFAULT_PARTITION__/2.csv');
    file('x', 'p/_SUCCESS');
    expect(await read('csv', relative('.', join(folder, 'p')), INFER)).toMatchObject({
      schema: 'v:int,y:int,c:string',
      rows: [
        [1, 2020, 'a b'],
        [2, 2021, null],
        [3, 2021, null],
      ],
    });
    expect((await read('csv', `file://${folder}/p/y={2021,2022}/*/[0-9].cs?`, HEADER)).rows).toEqual([
      ['2'],
      ['3'],
    ]);
  });

  test.each([
    ['csv', 'no/such.csv', {}, 'PATH_NOT_FOUND'],
    ['csv', 's3a://bucket/a.csv', {}, 'REMOTE_PATH'],
    ['orc', 'a.orc', {}, 'DATA_SOURCE_NOT_FOUND'],
    ['json', 'a.json', { allowcomments: 'true' }, 'UNSUPPORTED_OPTION'],
    ['csv', file('a\n'), { header: 'yes' }, 'INVALID_OPTION'],
    ['csv', file(''), {}, 'UNABLE_TO_INFER_SCHEMA'],
    ['csv', file(Buffer.from('\ufeffa,b\n', 'utf16le')), {}, 'WRONG_ENCODING'],
    ['json', file('{\n"a": 1\n}'), {}, 'QUERY_ONLY_CORRUPT_RECORD_COLUMN'],
    ['text', file(gzipSync('a')), {}, 'BINARY_FILE'],
    ['parquet', file('a,b\n'), {}, 'CANNOT_READ_FILE_FOOTER'],
  ])('refusal %#', async (format, path, options, code) => {
    await expect(read(format, path, options)).rejects.toMatchObject({ code });
  });
});
