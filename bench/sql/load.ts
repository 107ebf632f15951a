// How the DuckDB peers read the files. The types are given, so nothing is sniffed.
import { SEED } from '../workload';

function actionColumns(pageType: string): string {
  return `date: 'DATE', user_id: 'BIGINT', session_id: 'VARCHAR', page_id: '${pageType}',
    action_time: 'TIMESTAMP', search_keyword: 'VARCHAR', click_category_id: 'BIGINT', click_product_id: 'BIGINT',
    order_category_ids: 'VARCHAR', order_product_ids: 'VARCHAR', pay_category_ids: 'VARCHAR',
    pay_product_ids: 'VARCHAR', city_id: 'BIGINT'`;
}

const EVENT_COLUMNS = `${actionColumns('VARCHAR')}, event: 'VARCHAR', price: 'DOUBLE', quantity: 'BIGINT',
  product_name: 'VARCHAR', category_name: 'VARCHAR', brand: 'VARCHAR', device: 'VARCHAR', channel: 'VARCHAR',
  campaign: 'VARCHAR', user_agent: 'VARCHAR'`;

const COLUMNS = {
  user_visit_action: `${actionColumns('BIGINT')}, price: 'DOUBLE', device: 'VARCHAR', referrer: 'VARCHAR'`,
  user_info: `user_id: 'BIGINT', username: 'VARCHAR', name: 'VARCHAR', age: 'INTEGER', professional: 'VARCHAR',
    city: 'VARCHAR', sex: 'VARCHAR'`,
  product_info: `product_id: 'BIGINT', product_name: 'VARCHAR', extend_info: 'VARCHAR'`,
  city_info: `city_id: 'BIGINT', city_name: 'VARCHAR', area: 'VARCHAR'`,
};

/** The tables that the three analyses read. */
export const INPUTS = Object.keys(COLUMNS);

/** The steps of Murmur3, on 32-bit values held in UBIGINTs. Multiplying by 2^32 + 1 lets a shift rotate. */
const MURMUR3 = `
  CREATE MACRO low(x) AS x & 4294967295::UBIGINT;
  CREATE MACRO rotate(x, bits) AS low((x * 4294967297::UBIGINT) >> (32 - bits)::UBIGINT);
  CREATE MACRO absorb(state, word) AS low(
    rotate(xor(state, low(rotate(low(word * 3432918353::UBIGINT), 15) * 461845907::UBIGINT)), 13) * 5 + 3864292196::UBIGINT);
  CREATE MACRO absorb_two(state, words) AS absorb(absorb(state, low(words)), words >> 32);
  CREATE MACRO fold(x, bits) AS xor(x, x >> bits);
  CREATE MACRO finish(state, size) AS
    fold(low(fold(low(fold(xor(state, size), 16) * 2246822507::UBIGINT), 13) * 3266489909::UBIGINT), 16)`;

/** Adds `lot`, which is Spark's `hash(session_id, seed)` for the generator's ids of 32 ASCII characters. */
export function withLot(rows: string): string {
  const words = [0, 1, 2, 3].map(
    (i) => `encode(backwards[${25 - 8 * i}:${32 - 8 * i}])::BIT::UBIGINT AS w${i}`,
  );
  return `
    SELECT * EXCLUDE (backwards, w0, w1, w2, w3, absorbed, seeded, hashed),
      (xor(hashed, 2147483648::UBIGINT)::BIGINT - 2147483648)::INTEGER AS lot
    FROM (SELECT *, finish(seeded, 4) AS hashed
    FROM (SELECT *, absorb(finish(absorbed, 32), ${SEED}::UBIGINT) AS seeded
    FROM (SELECT *, absorb_two(absorb_two(absorb_two(absorb_two(42::UBIGINT, w0), w1), w2), w3) AS absorbed
    FROM (SELECT *, ${words.join(', ')}
    FROM (SELECT *, reverse(session_id) AS backwards FROM (${rows}))))))`;
}

function readCsv(path: string, columns: string): string {
  return `FROM read_csv('${path.replaceAll("'", "''")}', auto_detect = false, header = true, quote = '"', escape = '"', columns = {${columns}})`;
}

/** `folder` ends in a slash, or is empty for files that are registered by name. With `keepLots` the log gets a `lot` column. */
export function loadSql(folder: string, keepLots: boolean): string[] {
  const tables = Object.entries(COLUMNS).map(([table, columns]) => {
    const rows = readCsv(`${folder}${table}.csv`, columns);
    return `CREATE TABLE ${table} AS ${keepLots && table === 'user_visit_action' ? withLot(rows) : rows}`;
  });
  return [MURMUR3, ...tables];
}

export const CREATE_EVENT_LOG = `CREATE TABLE user_visit_action AS ${readCsv('user_visit_action.csv', EVENT_COLUMNS)}`;
