// Turns what is nested in an event's cells into columns: objects, lists of keys and values, and lists of items.
import { phrase, type Json, type Reason } from '../../../engine';
import { nameKey } from '../../text/cells';
import { cellText, isObject, parseObject, type FlatRow, type JsonObject } from './flatten';
import { isItemList } from './paths';
import { PRODUCT_COLUMNS, ProductFinder } from './products';

/** Plain data: it goes to the executors. */
export interface Unnesting {
  /** The columns that the file has without it. */
  readonly columns: readonly string[];
  /** Those of them that hold JSON as text. Lists of objects are opened in any column. */
  readonly nested: readonly string[];
  readonly coalesced: readonly Coalesced[];
}

/** A column with the first value that a row has among `from`. */
export interface Coalesced {
  readonly column: string;
  readonly from: readonly string[];
  readonly otherwise?: string;
}

const KEY = /^(key|name|k|index)$/i;
/** GA4 has `string_value` and `int_value`, and OpenTelemetry `stringValue`. */
const VALUE = /^(v|val|\w*value)$/i;
/** GA4's spelling of null in an item. */
const NOT_SET = '(not set)';
const MAX_DEPTH = 16;
const PYTHON_TOKEN = /"(?:[^"\\]|\\.)*"|'((?:[^'\\]|\\.)*)'|None|True|False|nan/g;
const PYTHON_WORDS: Readonly<Record<string, string>> = {
  None: 'null',
  nan: 'null',
  True: 'true',
  False: 'false',
};

/** The object or list in a cell, as JSON or as pandas prints it, or nothing if it holds neither. */
export function nestedValue(cell: string): JsonObject | Json[] | undefined {
  if (cell[0] !== '{' && cell[0] !== '[') return undefined;
  const parsed =
    parseObject(`{"cell":${cell}}`) ?? parseObject(`{"cell":${cell.replace(PYTHON_TOKEN, fromPython)}}`);
  return parsed?.cell as JsonObject | Json[] | undefined;
}

function fromPython(token: string, single: string | undefined): string {
  if (single === undefined) return PYTHON_WORDS[token] ?? token;
  return `"${single.replace(/\\.|"/g, (found) => ({ "\\'": "'", '"': '\\"' })[found] ?? found)}"`;
}

/** Whether unnesting makes columns of a column with this name and value. */
export function opens(name: string, value: Json): boolean {
  if (!Array.isArray(value)) return isObject(value);
  return value.every(isObject) && (isItemList(name) || (value.length > 0 && value.every(isEntry)));
}

export class Unnester {
  readonly #nested: ReadonlySet<string>;
  readonly #finder = new ProductFinder();
  /** A column that is filled here keeps the file's spelling, if the file has it. */
  readonly #spellings: ReadonlyMap<string, string>;
  /** For each column seen, its rank in each of `coalesced`, or null if it is in none. */
  readonly #ranks = new Map<string, number[] | null>();

  constructor(private readonly rules: Unnesting) {
    this.#nested = new Set(rules.nested);
    this.#spellings = new Map(
      [...PRODUCT_COLUMNS, ...rules.coalesced.map(({ column }) => column)].map((name) => [
        name,
        rules.columns.find((own) => nameKey(own) === nameKey(name)) ?? name,
      ]),
    );
  }

  /** The row with its nested values as columns, or why it cannot be read. */
  unnest(packed: FlatRow): FlatRow | Reason {
    const row: FlatRow = new Map();
    const items: FlatRow[] = [];
    for (const [name, cell] of packed) {
      const declared = this.#nested.has(name);
      const tried =
        cell !== null && (declared ? /^[{[]/.test(cell) : cell === '[]' || cell.startsWith('[{"'));
      const value = tried ? nestedValue(cell) : undefined;
      if (value) spread(row, name, value, items, 0);
      else if (tried && declared) return phrase('its "{name}" is not valid JSON', { name });
      else put(row, name, declared && (cell === '' || cell === 'null') ? null : cell);
    }
    const product = this.#finder.productCells(row, items);
    this.#coalesce(row);
    for (const name of PRODUCT_COLUMNS) this.#fill(row, name, product[name]);
    return row;
  }

  #coalesce(row: FlatRow): void {
    const { coalesced } = this.rules;
    const best = coalesced.map(({ otherwise }) => ({ rank: Infinity, cell: otherwise }));
    row.forEach((cell, name) => {
      if (!cell) return;
      this.#ranksOf(name)?.forEach((rank, i) => {
        if (rank >= 0 && rank < best[i].rank) best[i] = { rank, cell };
      });
    });
    coalesced.forEach(({ column }, i) => this.#fill(row, column, best[i].cell));
  }

  #ranksOf(name: string): number[] | null {
    let ranks = this.#ranks.get(name);
    if (ranks === undefined) {
      const all = this.rules.coalesced.map(({ from }) => from.map(nameKey).indexOf(nameKey(name)));
      this.#ranks.set(name, (ranks = all.some((rank) => rank >= 0) ? all : null));
    }
    return ranks;
  }

  #fill(row: FlatRow, name: string, cell: string | undefined): void {
    const column = this.#spellings.get(name) ?? name;
    if (cell !== undefined && !row.get(column)) row.set(column, cell);
  }
}

/** Of two values for one name, the first that is not null stays. */
function put(row: FlatRow, name: string, cell: string | null): void {
  if (!row.get(name)) row.set(name, cell);
}

function spread(row: FlatRow, name: string, value: Json, items: FlatRow[], depth: number): void {
  const inner = (key: string, each: Json): void => spread(row, `${name}.${key}`, each, items, depth + 1);
  if (Array.isArray(value) && value.length === 0) return put(row, name, null);
  if (depth > MAX_DEPTH)
    return put(row, name, isObject(value) || Array.isArray(value) ? null : cellText(value));
  if (!opens(name, value)) return put(row, name, cellText(value));
  if (isObject(value)) return Object.entries(value).forEach(([key, each]) => inner(key, each));
  const list = value as JsonObject[];
  if (!isItemList(name)) return list.map(entryOf).forEach(([key, each]) => inner(key, each));

  const rows = list.map((item) => itemRow(item, depth));
  if (items.length === 0) rows.forEach((item) => items.push(item));
  // The list stays whole, since a column has room only for what all its items share.
  put(row, name, cellText(value));
  rows[0].forEach((cell, key) => {
    if (cell !== null && rows.every((item) => item.get(key) === cell)) put(row, `${name}.${key}`, cell);
  });
}

function itemRow(item: JsonObject, depth: number): FlatRow {
  const row: FlatRow = new Map();
  for (const [key, value] of Object.entries(item))
    if (value !== NOT_SET) spread(row, key, value, [], depth + 1);
  return row;
}

function isEntry(entry: JsonObject): boolean {
  const keys = Object.keys(entry);
  const key = keys.find((each) => KEY.test(each));
  if (key === undefined || typeof entry[key] === 'object') return false;
  return keys.every((each) => each === key || each === 'type' || VALUE.test(each));
}

function entryOf(entry: JsonObject): [key: string, value: Json] {
  const key = Object.keys(entry).find((each) => KEY.test(each)) ?? '';
  return [cellText(entry[key]) ?? '', valueIn(entry)];
}

/** The one value of a wrapper such as `{"value": {"string_value": null, "int_value": 7}}`. */
function valueIn(wrapper: JsonObject): Json {
  const key = Object.keys(wrapper).find((each) => VALUE.test(each) && wrapper[each] !== null);
  const value = key === undefined ? null : wrapper[key];
  const typed = isObject(value) && Object.keys(value).every((each) => /.value$|^set_timestamp/i.test(each));
  if (!typed) return value;
  return Object.entries(value).find(([each, inner]) => VALUE.test(each) && inner !== null)?.[1] ?? null;
}
