/** The clock of every record. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}
