import { sentenceCase } from '../common/format';
import { ANALYSIS_NAMES } from '../features/analyses/registry';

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

function place({ name }: ShippedNotebook): number {
  const index = ANALYSIS_NAMES.findIndex((analysis) => analysis === name);
  return index < 0 ? ANALYSIS_NAMES.length : index;
}

/** The analyses' notebooks in the course's order, then any others by name. */
export const SHIPPED: readonly ShippedNotebook[] = Object.entries(FILES)
  .map(([path, text]) => {
    const name = path.replace(/^.*\/|\.md$/g, '');
    return { name, label: sentenceCase(name), text };
  })
  .sort((a, b) => place(a) - place(b));
