import { describe, expect, test } from 'vitest';
import { read } from '../testing/read';
import { previewInputs } from './preview';

const log = (...times) => `user,time,page\n${times.map((time) => `7,"${time}",home\n`).join('')}`;
const timesOf = async (content, corrections = undefined) =>
  (await read(content, { table: 'user_visit_action', corrections })).records.map((row) => row.action_time);
const bytes = (text) => Buffer.from(text, 'latin1');
const plain = (content, corrections = undefined) =>
  read(content, { table: 'plain', corrections, pieceBytes: 1 << 16 });

describe('times', () => {
  test('may be mixed within a column', async () => {
    const spellings = [
      '2019-07-17 20:00:00',
      '2019-07-17 20',
      '2019/7/17 20:00',
      '2019.07.17 20:00:00,000',
      '2019-07-18T04:00:00+08:00',
      '2019-07-17T20:00:00Z',
      '2019年7月17日 20时00分00秒',
      '2019年07月17日 下午8:00:00',
      '7/17/2019 8:00:00 PM',
      '17-Jul-2019 20:00',
      'July 17, 2019 8:00 pm',
      'Wed, 17 Jul 2019 20:00:00 GMT',
      '20190717200000',
      '2019071720',
      '1563393600',
      '1563393600.0',
      '1563393600000',
      '1563393600000000',
      '\u00a02019-07-17 20:00:00\u3000',
    ];
    expect(await timesOf(log(...spellings))).toEqual(spellings.map(() => '2019-07-17 20:00:00'));
  });

  test.each([
    ['2019-07-17 12:30 AM', '2019-07-17 00:30:00'],
    ['2019-07-17 12:30 PM', '2019-07-17 12:30:00'],
    ['1563393600.25', '2019-07-17 20:00:00.25'],
    ['1563393600000007', '2019-07-17 20:00:00.000007'],
    ['01.02.2024', '2024-02-01 00:00:00'],
  ])('%s is %s', async (written, meant) => {
    expect(await timesOf(log(written))).toEqual([meant]);
  });

  test.each(['2019-07-17 20:00 CST', '1.56339E+12', '2019-02-30', '17 Foo 2019'])(
    '%s is refused',
    async (time) => {
      await expect(timesOf(log(time))).rejects.toThrow(`Line 2: action_time is "${time}"`);
    },
  );

  test('take the order of day and month from any row', async () => {
    expect((await timesOf(log('01/02/2024', '13/02/2024')))[0]).toBe('2024-02-01 00:00:00');
    expect((await timesOf(log('01/02/2024', '02/13/2024')))[0]).toBe('2024-01-02 00:00:00');
  });

  test.each([[['01/02/2024']], [['13/02/2024', '02/13/2024']], [['19/07/17 8:00']]])(
    '%j is a question',
    async (times) => {
      await expect(timesOf(log(...times))).rejects.toMatchObject({ about: 'dateOrder' });
      await expect(plain(log(...times))).rejects.toMatchObject({ about: 'dateOrder' });
    },
  );

  test('follow the answer', async () => {
    expect(await timesOf(log('01/02/24'), { dateOrder: 'month-first' })).toEqual(['2024-01-02 00:00:00']);
  });
});

describe('encodings', () => {
  test.each([
    ['GBK', '\xb1\xb1\xbe\xa9', '北京'],
    ['Windows-1252', 'M\xfcnchen \x80', 'München €'],
  ])('%s is found, however late it shows', async (name, saved, text) => {
    for (const before of [0, 70_000]) {
      const { rows, warnings } = await plain(bytes(`n,city\n${'1,a\n'.repeat(before)}2,${saved}\n`));
      expect([rows.at(-1), warnings]).toEqual([[2, text], [expect.stringContaining(`read as ${name}`)]]);
    }
  });

  test('a character of GBK may end in the byte of a delimiter', async () => {
    expect((await plain(bytes('a|b\n\x96|\xbe\xa9|1\n'), { encoding: 'gb18030' })).rows).toEqual([
      ['東京', 1],
    ]);
  });

  /** Saves text by the table that the decoder has. */
  function saved(text, charset) {
    const decoder = new TextDecoder(charset);
    const codes = new Map();
    const wide = /jis|euc|big5|gb/.test(charset);
    for (let lead = 0xff; lead > 0x80; lead--) {
      const all = wide ? Array.from({ length: 191 }, (_, i) => [lead, 0x40 + i]) : [[lead]];
      for (const code of all) codes.set(decoder.decode(Uint8Array.from(code)), code);
    }
    return Uint8Array.from(
      [...text].flatMap((letter) => (letter < '\x80' ? letter.charCodeAt(0) : codes.get(letter))),
    );
  }

  test.each([
    ['windows-1251', 'главная корзина каталог оплата доставка'],
    ['koi8-r', 'главная корзина каталог оплата доставка'],
    ['iso-8859-7', 'αρχική καλάθι προϊόντα πληρωμή'],
    ['windows-1250', 'główna płatność Łódź Kraków zamówienie wysyłka książki Gdańsk pościel'],
    ['windows-1252', 'München Köln Größe Zubehör Bücher'],
    ['shift_jis', 'ホーム カート 商品一覧 お支払い ソフト 表示 ポット'],
    ['euc-jp', 'ホーム カート 商品一覧 お支払い'],
    ['euc-kr', '홈 장바구니 상품목록 결제'],
    ['big5', '首頁 購物車 商品列表 結帳 台北 綠茶 搜尋 會員中心 功能 訂單查詢'],
    ['gb18030', '首页 购物车 商品列表 结账'],
  ])('%s is told from a few words, in text and in JSON', async (charset, text) => {
    const words = Array(8).fill(text.split(' ')).flat();
    const piped = `n|word\n${words.map((word) => `1|"${word}"\n`).join('')}`;
    const json = words.map((word) => `{"n":1,"word":"${word}"}\n`).join('');
    for (const content of [piped, json]) {
      const { rows, warnings } = await plain(saved(content, charset));
      expect(rows.map((row) => row[1])).toEqual(words);
      expect(warnings).toEqual([expect.stringContaining('it is not UTF-8, and was read as')]);
    }
  });

  test.each([
    [{ charset: 'SJIS' }, '\x83|\x95\\', 'ポ表'],
    [{ charset: 'cp950' }, '\xa5\\\xb7|', '功會'],
    [{ encoding: 'cp1251' }, '\xf7\xe0\xe9', 'чай'],
    [{}, '\x1b$BI=\x1b(B', '表'],
  ])('%j reads characters that hold the bytes of separators and escapes', async (corrections, raw, text) => {
    for (const content of [`a|b\n"${raw}"|1\n`, `{"a":"${raw}","b":1}\n`])
      expect((await plain(bytes(content), corrections)).rows).toEqual([[text, 1]]);
  });

  test('a label that names no encoding is refused', async () => {
    await expect(plain('a,b\n1,2\n', { charset: 'klingon' })).rejects.toThrow('must be an encoding such as');
  });

  test.each([
    ['ORC\x11\0\0\n', /ORC file.*spark.read.orc/],
    ['Obj\x01\x04', /Avro file.*Parquet/],
    ['BZh51AY&SY', /bzip2.*bunzip2/],
    ['\x04"M\x18', /LZ4.*unlz4/],
  ])('%j is refused by name', async (start, message) => {
    await expect(plain(bytes(start))).rejects.toThrow(message);
  });

  test.each(['\xca\xe0\xeb\xf3\xe3\xe0', '\x83N\x83L\x83C'])(
    'one word in another code page is a question',
    async (city) => {
      await expect(plain(bytes(`n,city\n1,${city}\n`))).rejects.toMatchObject({ about: 'encoding' });
    },
  );
});

describe('numbers', () => {
  test.each([
    ['n;x\n1;1,5\n2;1.234,25\n', [1.5, 1234.25]],
    ['n,x\n1,1.5\n2,"1,234.25"\n', [1.5, 1234.25]],
    ['n,x\n1,1.234\n', [1.234]],
    ['n,x\n1,"1,234"\n', ['1,234']],
    ['n,x\n1,192.168.100.200\n', ['192.168.100.200']],
    ['n x\n1 2.5\n', [2.5]],
  ])('%j holds %j', async (content, values) => {
    expect((await plain(content)).rows.map((row) => row[1])).toEqual(values);
  });

  test('follow a decimal mark that is named', async () => {
    expect((await plain('n;x\n1;1.400\n', { decimalMark: ',' })).rows).toEqual([[1, 1400]]);
  });

  test('ids lose the .0 that pandas adds', async () => {
    expect((await read('user,time,page\n7.0,1563393600,a\n')).records[0].user_id).toBe(7);
  });
});

test('quotes may be escaped as Spark does', async () => {
  expect((await read('1,Tea,"{\\"product_status\\":0}"\n')).rows).toEqual([
    [1, 'Tea', '{"product_status":0}'],
  ]);
});

test('a line that is set aside is reported as it was written', async () => {
  const { files } = await plain('a,b\n1,2\n"x ""y"""\r\n3,4\n');
  expect(files[0].setAside).toEqual([{ line: 3, cause: 'it has 1 field, not 2', text: '"x ""y"""' }]);
});

test('a preview shows the choices and questions of each file', async () => {
  const inputs = [
    { name: 'log.csv', content: new Blob(['Visits\nuid;time;event\n7;01/02/2024 8:00;buy\n']) },
    { name: 'paper.pdf', content: new Blob(['%PDF-1.4']) },
  ];
  expect(await previewInputs(inputs, { timeZone: 'UTC', pieceBytes: () => 1000 })).toMatchObject([
    {
      table: 'user_visit_action',
      columns: ['uid', 'time', 'event'],
      rows: [['7', '01/02/2024 8:00', 'buy']],
      choices: {
        encoding: 'utf-8',
        separator: ';',
        headerLine: 2,
        mapping: { user_id: 'uid' },
        events: { buy: 'pay' },
      },
      questions: [{ about: 'dateOrder' }],
    },
    { input: 1, questions: [{ about: 'file' }] },
  ]);
});
