import { sentenceCase } from '../common/format';

export interface ShippedNotebook {
  /** Its file's name, which is also its link and the key of what it stores. */
  readonly name: string;
  readonly label: string;
  readonly text: string;
}

const FILES = import.meta.glob<string>('../../../static-data/notebooks/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The analyst's questions first, then the course's analyses in its order. Any others follow by name. */
const ORDER = [
  'overview',
  'trends',
  'funnel',
  'retention',
  'paths',
  'customers',
  'sessions',
  'page-flow',
  'hot-products',
  'ads',
];

function place({ name }: ShippedNotebook): number {
  return ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length;
}

export const SHIPPED: readonly ShippedNotebook[] = Object.entries(FILES)
  .map(([path, text]) => {
    const name = path.replace(/^.*\/|\.md$/g, '');
    return { name, label: sentenceCase(name), text };
  })
  .sort((a, b) => place(a) - place(b));
