/** A name as Spark SQL reads it, whatever it holds. */
export function quoteIdentifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function isTableName(name: string): boolean {
  return /^[\p{L}\p{N}_]+$/u.test(name);
}

/** SQL does not tell names apart by their case. */
export function isNamed(name: string): (column: { readonly name: string }) => boolean {
  const lower = name.toLowerCase();
  return (column) => column.name.toLowerCase() === lower;
}

/** The name, or else the first of `name_2`, `name_3`... that is not among the lower-case names that are `taken`. */
export function freeName(name: string, taken: ReadonlySet<string>): string {
  let free = name;
  for (let n = 2; taken.has(free.toLowerCase()); n++) free = `${name}_${n}`;
  return free;
}
