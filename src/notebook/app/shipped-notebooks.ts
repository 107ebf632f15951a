import { ANALYSIS_VIEWS } from '../features/analyses/registry';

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
  const analyses = Object.keys(ANALYSIS_VIEWS);
  const index = analyses.indexOf(name);
  return index < 0 ? analyses.length : index;
}

/** The analyses' notebooks in the course's order, then any others by name. */
export const SHIPPED: readonly ShippedNotebook[] = Object.entries(FILES)
  .map(([path, text]) => {
    const name = path.replace(/^.*\/|\.md$/g, '');
    const label = name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ');
    return { name, label, text };
  })
  .sort((a, b) => place(a) - place(b));
