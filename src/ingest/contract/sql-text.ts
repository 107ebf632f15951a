/** A name as Spark SQL reads it, whatever it holds. */
export function quoteIdentifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function isTableName(name: string): boolean {
  return /^[\p{L}\p{N}_]+$/u.test(name);
}
