/**
 * The steps have met something that they cannot do exactly, such as an overflow or a NaN, or not in little memory.
 * DuckDB then runs the task, so its answer or its error is the one that counts. The message is a sentence for users.
 */
export class Declined extends Error {}

export const OVERFLOW = 'A result overflows its type, or the 53 bits that the steps compute with.';
