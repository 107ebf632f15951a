/** Mid-tones, which stand out from the page in both themes. None is the red of a failed task. */
const COLORS = [
  '#2a9d92',
  '#d9922e',
  '#7f78c8',
  '#4b93d4',
  '#c86fa2',
  '#84a646',
  '#a3765a',
  '#7b8794',
  '#3fb8d4',
  '#b5a32a',
  '#a95fd0',
  '#3f8f5a',
];

export function variantColor(index: number): string {
  return COLORS[index % COLORS.length];
}
