/** The browser reads the object URL after the click has returned, so it is revoked later. */
const REVOKE_DELAY_MS = 60_000;
const MOST_NAME_BYTES = 150;

export function saveFile(name: string, content: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_DELAY_MS);
}

export function fileName(title: string, extension: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? ['download'];
  const stem = new TextDecoder().decode(new TextEncoder().encode(words.join('-')).slice(0, MOST_NAME_BYTES));
  return `${stem.replace(/[-\uFFFD]+$/, '')}.${extension}`;
}
