// The fast path's inner loop. It stops at any record that is not canonical: one with padding, an escaped quote, an id
// such as 007, 7.0 or NA, or another time format. So it never reports a problem. `record-parser.ts` calls it.
import { COMMA, CR, DOT, LF, QUOTE, SPACE, ZERO } from '../text/ascii';
import { byteAt, digested, isBare, isDigit, isMissing, textEnd } from './cells.as';
import { Day, forgetDays, readClock, readDay } from './iso-times.as';
import { isPlaceholder } from './placeholders.as';
import { AGE, AMOUNT, BLOCK_ROWS, DATE, DATE_BYTES, INTEGER_LIST } from './shapes';
import { TEXT, TIME, TIME_BYTES, WINDOW_BYTES } from './shapes';

export { placeholderRoom, setPlaceholders } from './placeholders.as';

/** How far past a record it may read, and past a column's characters it may write. */
const PADDING = 32;
const GAVE_UP: usize = 0;
/** With a point and two decimals, that is as long as `simpleDecimal` takes. */
const AMOUNT_DIGITS: usize = 12;

@unmanaged
class Field {
  /** Its bit in a row's mask of the fields that are not null. It is 0 if no column takes the field. */
  bit: i32;
  shape: i32;
  maxDigits: usize;
  isId: bool;
  minusOneIsMissing: bool;
  keepsText: bool;
  hasPlaceholders: bool;
  /** How many integers or amounts it has had since `define`, and how many of them in the last record, for undoing that record. */
  integers: i32;
  lastIntegers: i32;
  /** For each row of the block, a 64-bit number and where its characters start. */
  numbers: usize;
  offsets: usize;
  characters: usize;
}

let fields: usize = 0;
let fieldCount = 0;
let delimiter = 0;
let required = 0;
let text: usize = 0;
let reached: usize = 0;
/** For each row of the block. */
let presence: usize = 0;
let digests: usize = 0;
let days: usize = 0;
let validity: usize = 0;
/** A dummy target for the output of the fields that have no column. */
let unused: usize = 0;

function fieldAt(index: i32): Field {
  return changetype<Field>(fields + index * offsetof<Field>());
}

/** Resets the parser for a new file, and gives the address of its input buffer. */
export function start(count: i32, delimiterByte: i32, requiredBits: i32): usize {
  heap.reset();
  forgetDays();
  fieldCount = count;
  delimiter = delimiterByte;
  required = requiredBits;
  fields = heap.alloc(count * offsetof<Field>());
  memory.fill(fields, 0, count * offsetof<Field>());
  presence = heap.alloc(4 * BLOCK_ROWS);
  digests = heap.alloc(8 * BLOCK_ROWS);
  days = heap.alloc(4 * BLOCK_ROWS);
  validity = heap.alloc(BLOCK_ROWS / 8 + 1);
  unused = heap.alloc(8 * BLOCK_ROWS);
  text = heap.alloc(WINDOW_BYTES + PADDING);
  return text;
}

export function define(
  index: i32,
  bit: i32,
  shape: i32,
  maxDigits: i32,
  isId: bool,
  minusOneIsMissing: bool,
  keepsText: bool,
  hasPlaceholders: bool,
): void {
  const field = fieldAt(index);
  field.bit = bit;
  field.shape = shape;
  field.maxDigits = maxDigits;
  field.isId = isId;
  field.minusOneIsMissing = minusOneIsMissing;
  field.keepsText = keepsText;
  field.hasPlaceholders = hasPlaceholders;
  field.integers = field.lastIntegers = 0;
  if (field.numbers !== 0) return;
  field.numbers = bit === 0 ? unused : heap.alloc(8 * BLOCK_ROWS);
  field.offsets = bit === 0 ? unused : heap.alloc(4 * BLOCK_ROWS + 4);
  field.characters = bit === 0 ? unused : heap.alloc(WINDOW_BYTES + PADDING);
}

/** Reads records that start in the text from `from` up to `limit`, where a line ends. Gives how many. */
export function parse(from: i32, limit: i32, maxRows: i32, takesQuotes: bool, seed: i32): i32 {
  for (let i = 0; i < fieldCount; i++) store<u32>(fieldAt(i).offsets, 0);
  const firstDigest = (u64(u32(~(seed + fieldCount))) << 32) | u64(u32(seed + fieldCount));
  let rows = 0;
  for (reached = text + from; reached < text + limit && rows < maxRows; rows++) {
    const next = parseRecord(reached, rows, takesQuotes, firstDigest);
    if (next === GAVE_UP) break;
    reached = next;
  }
  return rows;
}

function parseRecord(from: usize, row: usize, takesQuotes: bool, firstDigest: u64): usize {
  const last = fieldCount - 1;
  let at = from;
  let present = 0;
  let digest = firstDigest;
  for (let i = 0; i <= last; i++) {
    const field = fieldAt(i);
    const number = field.numbers + 8 * row;
    const offset = field.offsets + 4 * row;
    store<i64>(number, 0);
    store<u32>(offset, load<u32>(offset), 4);
    let byte = byteAt(at);
    if (byte === delimiter && i < last) {
      at++;
      continue;
    }
    let stop = delimiter;
    if (byte === QUOTE) {
      if (!takesQuotes) return giveUp(present);
      stop = QUOTE;
      byte = byteAt(++at);
    }
    // Otherwise the field is empty, or fails the test of its end.
    if (byte !== stop && byte >= SPACE) {
      const start = at;
      const shape = field.shape;
      let bit = field.bit;
      if (shape === DATE || shape === TIME) {
        const day = readDay(at);
        if (!day || (shape === TIME && !storeTime(day, readClock(at), number, row))) return giveUp(present);
        if (shape === DATE) store<i64>(number, day.days);
        at += shape === DATE ? DATE_BYTES : TIME_BYTES;
      } else if (shape === TEXT || !isDigit(byte)) {
        at = textEnd(at, stop);
        if (isMissing(start, at, field.minusOneIsMissing)) bit = 0;
        else if (shape !== TEXT || !isBare(start, at, field.isId)) return giveUp(present);
        else if (field.hasPlaceholders && isPlaceholder(start, at)) return giveUp(present);
      } else {
        at =
          shape === AMOUNT
            ? readAmount(at, field, number)
            : readIntegers(at, field, number, shape === INTEGER_LIST && stop !== COMMA);
        if (at === GAVE_UP) return giveUp(present);
      }
      present |= bit;
      digest = digested(digest, i, start, at);
      if (field.keepsText && bit !== 0) keepText(start, at, field.characters, offset);
    }
    if (stop === QUOTE && byteAt(at++) !== QUOTE) return giveUp(present);
    if (i === last && byteAt(at) === CR) at++;
    if (byteAt(at++) !== (i === last ? LF : delimiter)) return giveUp(present);
  }
  store<i32>(presence + 4 * row, present);
  store<u64>(digests + 8 * row, digest);
  return (present & required) === required ? at : giveUp(present);
}

function storeTime(day: Day, clock: i32, number: usize, row: usize): bool {
  if (clock < 0 || isNaN(day.midnight)) return false;
  store<i64>(number, (i64(day.midnight) + clock) * 1_000_000);
  store<i32>(days + 4 * row, day.days);
  return true;
}

/** One integer, or with `several` a list. Gives where it ends. */
function readIntegers(from: usize, field: Field, number: usize, several: bool): usize {
  let at = from;
  let count = 0;
  for (; ; at++) {
    const first = at;
    let value: i64 = 0;
    for (; isDigit(byteAt(at)); at++) value = 10 * value + byteAt(at) - ZERO;
    const digits = at - first;
    if (digits === 0 || digits > field.maxDigits || (byteAt(first) === ZERO && digits > 1)) return GAVE_UP;
    store<i64>(number, value);
    count++;
    if (!several || byteAt(at) !== COMMA) break;
  }
  if (field.shape !== AGE) field.integers += field.lastIntegers = count;
  return at;
}

/** Digits with at most two decimals, since three might be thousands. Gives where it ends. */
function readAmount(from: usize, field: Field, number: usize): usize {
  let at = from;
  let digits: f64 = 0;
  let scale: f64 = 1;
  for (; isDigit(byteAt(at)); at++) digits = 10 * digits + f64(byteAt(at) - ZERO);
  if (at - from > AMOUNT_DIGITS) return GAVE_UP;
  if (byteAt(at) === DOT && isDigit(byteAt(at + 1))) {
    for (at++; scale < 100 && isDigit(byteAt(at)); at++) {
      digits = 10 * digits + f64(byteAt(at) - ZERO);
      scale *= 10;
    }
  }
  store<f64>(number, digits / scale);
  field.integers += field.lastIntegers = 1;
  return at;
}

function keepText(start: usize, end: usize, characters: usize, offset: usize): void {
  const used = load<u32>(offset);
  store<u32>(offset, used + u32(end - start), 4);
  for (let done: usize = 0; start + done < end; done += 16)
    v128.store(characters + used + done, v128.load(start + done));
}

function giveUp(present: i32): usize {
  for (let i = 0; i < fieldCount; i++) {
    const field = fieldAt(i);
    if (present & field.bit) field.integers -= field.lastIntegers;
  }
  return GAVE_UP;
}

// What the last block gave. The functions that take a number of rows are called once for a block.

export function position(): i32 {
  return i32(reached - text);
}

export function integersOf(index: i32): i32 {
  return fieldAt(index).integers;
}

export function digestsOfRows(): usize {
  return digests;
}

export function daysOfRows(): usize {
  return days;
}

export function charactersOf(index: i32): usize {
  return fieldAt(index).characters;
}

/** Where each row's characters end, counted from `first`. */
export function endsOf(index: i32, rows: i32, first: u32): usize {
  const ends = fieldAt(index).offsets + 4;
  for (let at = ends; at < ends + 4 * rows; at += 4) store<u32>(at, load<u32>(at) + first);
  return ends;
}

export function hasFractions(index: i32, rows: i32): bool {
  const numbers = fieldAt(index).numbers;
  for (let at = numbers; at < numbers + 8 * rows; at += 8)
    if (trunc(load<f64>(at)) !== load<f64>(at)) return true;
  return false;
}

/** Turns amounts into integers. */
export function truncate(index: i32, rows: i32): void {
  const numbers = fieldAt(index).numbers;
  for (let at = numbers; at < numbers + 8 * rows; at += 8) store<i64>(at, i64(load<f64>(at)));
}

/** In 64 bits each if `wide`, and otherwise in 32. */
export function numbersOf(index: i32, rows: i32, wide: bool): usize {
  const numbers = fieldAt(index).numbers;
  for (let row = 0; !wide && row < rows; row++) store<i32>(numbers + 4 * row, load<i32>(numbers + 8 * row));
  return numbers;
}

/** Arrow's bits, from the bit `first` of the first byte. The bits before and after them are set. */
export function validityOf(index: i32, rows: i32, first: i32): usize {
  const bit = fieldAt(index).bit;
  let nulls = 0;
  for (let row = 0; row < rows; row++) {
    const place = (first + row) & 7;
    nulls = (place === 0 ? 0 : nulls) | (i32((load<i32>(presence + 4 * row) & bit) === 0) << place);
    store<u8>(validity + ((first + row) >> 3), ~nulls);
  }
  return validity;
}
