/** FNV-1a and the length. It tells a changed file from the same one, and is no defence against forgery. */
export function digestOf(bytes: Uint8Array): string {
  let digest = 0x811c9dc5;
  for (let at = 0; at < bytes.length; at++) digest = Math.imul(digest ^ bytes[at], 0x01000193);
  return (digest >>> 0).toString(36) + bytes.length.toString(36);
}
