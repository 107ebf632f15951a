export function bytesText(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];
  const power = Math.max(0, Math.floor((Math.log2(bytes) - 1) / 10));
  return power < units.length
    ? `${(bytes / 1024 ** power).toFixed(1)} ${units[power]}`
    : `${bytes.toExponential(2).toUpperCase()} B`;
}
