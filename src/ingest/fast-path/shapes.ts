// What a field must look like for the fast path. AssemblyScript reads this file too.
export const TEXT = 0;
export const INTEGER = 1;
export const AGE = 2;
export const INTEGER_LIST = 3;
export const DATE = 4;
export const TIME = 5;
export const AMOUNT = 6;

export const DATE_BYTES = 10;
export const TIME_BYTES = 19;
/** The parser holds so much text at a time, and gives at most so many rows. Both stay in the processor's cache. */
export const WINDOW_BYTES = 1 << 17;
export const BLOCK_ROWS = 2048;
