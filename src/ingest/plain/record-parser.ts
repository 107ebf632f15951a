// The fast path's inner loop. It gives up on whatever would need a decision: padding, an escaped quote, an id such
// as 007 or 7.0, another spelling of time. So it never reports a problem, and has no rule of its own.
import { viewOf } from '../../engine';
import { MAX_AGE } from '../rows/cell-reader';
import { setLong } from '../rows/column-builder';
import { COMMA, DOT, MINUS, QUOTE, SPACE, ZERO } from '../text/ascii';
import { isMissing, SAFE_DIGITS } from '../text/cells';
import { CR, LF } from '../text/encoding';
import { MAX_LINE_BYTES, type RecordScanner } from '../text/records';
import { AGE, DATE, INTEGER, INTEGER_LIST, TEXT, TIME, type Field } from './fields';
import { DATE_BYTES, IsoTimes, TIME_BYTES } from './iso-times';

export const GAVE_UP = -1;
/** How far past a record's end it may look. */
export const LOOKAHEAD = 32;

const ONES = 0x01010101;
const AGE_DIGITS = String(MAX_AGE).length;

export class RecordParser {
  /** The day of the last record's time, as written. */
  day = 0;
  /** The bits of the last record's fields that have a value. Nothing is written for the others. */
  present = 0;
  readonly #required: number;
  readonly #view: DataView;
  readonly #times: IsoTimes;

  constructor(
    private readonly scanner: RecordScanner,
    private readonly fields: readonly Field[],
    private readonly delimiter: number,
    timeZone: string,
  ) {
    const { bytes } = scanner;
    this.#required = fields.reduce((bits, { required, bit }) => (required ? bits | bit : bits), 0);
    this.#view = viewOf(bytes);
    this.#times = new IsoTimes(bytes, this.#view, timeZone);
  }

  /** Reads the record at `from` into the scanner's ranges and the fields' builders. Gives the start of the next. */
  parse(from: number, row: number): number {
    const { fields, delimiter } = this;
    const view = this.#view;
    const times = this.#times;
    const { bytes, starts, ends, quoting } = this.scanner;
    const last = fields.length - 1;
    let at = from;
    let present = 0;
    for (let i = 0; i <= last; i++) {
      let byte = bytes[at];
      if (byte === delimiter && i < last) {
        starts[i] = ends[i] = at++;
        continue;
      }
      const field = fields[i];
      const { shape, numbers } = field;
      let stop = delimiter;
      if (byte === QUOTE) {
        // The first quote is for the scanner to take note of.
        if (!quoting.quotes) return this.#giveUp(present);
        stop = QUOTE;
        byte = bytes[++at];
      }
      const start = at;
      let { bit } = field;
      if (byte === stop || byte < SPACE) {
        // The field is empty, or fails the test of its end.
        bit = 0;
      } else if (shape === DATE) {
        if (!times.date(at)) return this.#giveUp(present);
        at += DATE_BYTES;
        if (numbers !== undefined) numbers[row] = times.days;
      } else if (shape === TIME) {
        if (!times.time(at)) return this.#giveUp(present);
        at += TIME_BYTES;
        this.day = times.days;
        // Exact up to the year 9999, since a million is 15,625 times a power of two.
        if (numbers !== undefined) setLong(numbers, row, times.seconds * 1e6);
      } else if (shape === TEXT || byte < ZERO || byte > ZERO + 9) {
        at = textEnd(view, at, stop);
        if (isMissing(bytes, start, at) || (field.minusOneIsMissing && isMinusOne(bytes, start, at))) bit = 0;
        else if (shape !== TEXT || !isBare(bytes, start, at, field.isId)) return this.#giveUp(present);
      } else if (shape === INTEGER_LIST) {
        let integers = 0;
        for (; ; at++) {
          const first = at;
          while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
          const digits = at - first;
          if (digits === 0 || digits > SAFE_DIGITS || (digits > 1 && bytes[first] === ZERO))
            return this.#giveUp(present);
          integers++;
          if (bytes[at] !== COMMA || stop === COMMA) break;
        }
        field.integers += field.lastIntegers = integers;
      } else {
        let value = byte - ZERO;
        while ((byte = bytes[++at] - ZERO) >= 0 && byte <= 9) value = 10 * value + byte;
        const most = shape === AGE ? AGE_DIGITS : SAFE_DIGITS;
        if (at - start > most || (at - start > 1 && bytes[start] === ZERO)) return this.#giveUp(present);
        if (shape === INTEGER) field.integers += field.lastIntegers = 1;
        if (numbers !== undefined && shape === INTEGER) setLong(numbers, row, value);
        else if (numbers !== undefined) numbers[row] = value;
      }
      starts[i] = start;
      ends[i] = at;
      present |= bit;
      if (bit !== 0 && field.offsets !== undefined)
        field.offsets[row + 1] = copy(view, start, at, field, row);
      if (stop === QUOTE && (bytes[at++] !== QUOTE || at - start > MAX_LINE_BYTES))
        return this.#giveUp(present);
      if (i === last && bytes[at] === CR) at++;
      if (bytes[at++] !== (i === last ? LF : delimiter)) return this.#giveUp(present);
    }
    this.present = present;
    return (present & this.#required) === this.#required ? at : this.#giveUp(present);
  }

  #giveUp(present: number): number {
    for (const field of this.fields) if (present & field.bit) field.integers -= field.lastIntegers;
    return GAVE_UP;
  }
}

/** The first byte that is `stop` or a control character. */
function textEnd(view: DataView, from: number, stop: number): number {
  const stops = Math.imul(stop, ONES);
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    const other = word ^ stops;
    // Taking n from each byte sets the top bit of the first that is below n.
    const found = (((other - ONES) & ~other) | ((word - SPACE * ONES) & ~word)) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & (~found + 1))) >> 3);
  }
}

/** Appends to the field's characters, and gives their new size. */
function copy(view: DataView, start: number, end: number, field: Field, row: number): number {
  let to = field.used;
  const size = (field.used = to + end - start);
  if (size + 3 > field.room) field.makeRoom(size + 3, row);
  const { characters } = field;
  for (let at = start; at < end; at += 4, to += 4) characters.setInt32(to, view.getInt32(at, true), true);
  return size;
}

function isMinusOne(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start === 2 && bytes[start] === MINUS && bytes[start + 1] === ZERO + 1;
}

/** Whether a text has nothing that might be taken off it: a space of any width, a byte-order mark, or an id's `.0`. */
function isBare(bytes: Uint8Array, start: number, end: number, isId: boolean): boolean {
  const first = bytes[start];
  const last = bytes[end - 1];
  if (first === SPACE || first === 0xc2 || first === 0xef || last === SPACE) return false;
  if (first === 0xe3 && bytes[start + 1] === 0x80) return false;
  if (last === ZERO) return !isId || bytes[end - 2] !== DOT;
  return last < 0x80 || (bytes[end - 2] !== 0xc2 && !(last === 0x80 && bytes[end - 2] === 0x80));
}
