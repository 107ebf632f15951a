/** A copy with the key set, or for `undefined` without it. A record that is left empty becomes `undefined`. */
export function withEntry(
  record: Readonly<Record<string, string>> | undefined,
  key: string,
  value: string | undefined,
): Record<string, string> | undefined {
  const entries = Object.entries({ ...record, [key]: value }).filter(
    (entry): entry is [string, string] => entry[1] !== undefined,
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
