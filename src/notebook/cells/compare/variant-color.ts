/** Cool mid-tones, which stand out from the page in both themes. Warm ones are for hot keys and failed tasks. */
const COLORS = [
  '#5f7f9c',
  '#1f9e8f',
  '#8470d0',
  '#3a92dc',
  '#c46aa8',
  '#76a23f',
  '#33aecb',
  '#a05ccc',
  '#3f8f5a',
  '#8a8f99',
];

export function variantColor(index: number): string {
  return COLORS[index % COLORS.length];
}
