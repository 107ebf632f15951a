/**
 * The steps have met something that they cannot do exactly, such as an overflow or a NaN, or not in little memory.
 * DuckDB then runs the task, so its answer or its error is the one that counts.
 */
export class Declined extends Error {}
