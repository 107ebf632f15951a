// Reads `2019-07-17` and `2019-07-17 08:05:09`. The calendar and the time zone are the host's, which is asked once for each day.
import { SPACE } from '../text/ascii';
import { DATE_BYTES } from './shapes';

/** The days since 1970 of the ten bytes there, or NaN if they are no date. */
declare function daysAt(at: usize): f64;
/** When a day starts, in seconds since 1970, or NaN if the clocks change on it. */
declare function midnightOf(days: i32): f64;

const LETTER_T = 0x54;
const SLOT_BITS = 12;

@unmanaged
export class Day {
  /** Its ten bytes. */
  head: u64;
  tail: u32;
  days: i32;
  midnight: f64;
}

let known: usize = 0;

/** Allocates an empty cache of parsed days. */
export function forgetDays(): void {
  const size = offsetof<Day>() << SLOT_BITS;
  known = heap.alloc(size);
  memory.fill(known, 0, size);
}

/** The first byte must not be 0. */
export function readDay(at: usize): Day | null {
  const head = load<u64>(at);
  const tail = u32(load<u16>(at, 8));
  const slot = ((u32(head) ^ (u32(head >> 32) * 0x01000193) ^ (tail << 3)) * 0x9e3779b1) >> (32 - SLOT_BITS);
  const day = changetype<Day>(known + slot * offsetof<Day>());
  if (day.head === head && day.tail === tail) return day;
  const days = daysAt(at);
  if (isNaN(days)) return null;
  day.head = head;
  day.tail = tail;
  day.days = i32(days);
  day.midnight = midnightOf(day.days);
  return day;
}

/** The seconds of the clock that follows a date, or -1. */
export function readClock(date: usize): i32 {
  const between = i32(load<u8>(date + DATE_BYTES));
  // After XOR with `00:0` and `0:00`, a digit's byte is its value and a colon's is 0.
  const first = load<i32>(date + DATE_BYTES, 1) ^ 0x303a3030;
  const second = load<i32>(date + DATE_BYTES, 5) ^ 0x30303a30;
  // Checks all digits at once (SWAR): the addition carries into a byte's high nibble if its digit is above 9, or above 5
  // for tens.
  const unfit =
    ((first | (first + 0x0a000606)) & 0xf0fff0f0) | ((second | (second + 0x060a0006)) & 0xf0f0fff0);
  const hour = 10 * (first & 15) + ((first >> 8) & 15);
  if (unfit !== 0 || hour > 23 || (between !== SPACE && between !== LETTER_T)) return -1;
  const minute = 10 * (first >> 24) + (second & 15);
  return 3600 * hour + 60 * minute + 10 * ((second >> 16) & 15) + (second >> 24);
}
