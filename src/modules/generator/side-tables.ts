// user_info, product_info and city_info. They are small beside the logs, so they are made row by row.
import { batchFromRows, type Batch, type Value } from '../../engine';
import { inputSchema, type InputTable } from '../../ingest';
import { PRODUCTS } from './catalogue';
import { Random } from './random';
import { CATEGORIES, categoryOf, CITIES, type Part } from './shop';
import { DEFAULT_CITY } from './skew';
import { userOf } from './users';

function sideRows(table: InputTable, { start, end }: Part, rowAt: (index: number) => Value[]): Batch[] {
  const types = inputSchema(table).map(({ type }) => type);
  const rows = Array.from({ length: end - start }, (_, i) => rowAt(start + i));
  return [batchFromRows(types, rows)];
}

export function userRows(part: Part): Batch[] {
  return sideRows('user_info', part, (index) => {
    // The guests' ids come last. Nothing is known of them.
    if (index >= part.users)
      return [BigInt(part.users - index), 'guest', 'guest', null, null, CITIES[DEFAULT_CITY].name, null];
    const { id, age, professional, cityId, sex } = userOf(part.seed, index + 1);
    return [BigInt(id), `user${id}`, `name${id}`, age, professional, CITIES[cityId].name, sex];
  });
}

export function productRows(part: Part): Batch[] {
  return sideRows('product_info', part, (index) => {
    const id = index + 1;
    const random = new Random(part.seed, 'product', id);
    const name = part.weeks
      ? PRODUCTS[index].name
      : `${random.pick(CATEGORIES[categoryOf(id) - 1].goods)} ${id}`;
    return [BigInt(id), name, JSON.stringify({ product_status: random.chance(0.4) ? 0 : 1 })];
  });
}

export function cityRows(part: Part): Batch[] {
  return sideRows('city_info', part, (id) => [BigInt(id), CITIES[id].name, CITIES[id].area]);
}
