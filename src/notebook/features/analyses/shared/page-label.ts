export function pageLabel(page: string): string {
  return /^-?\d+$/.test(page) ? `Page ${page}` : page;
}
